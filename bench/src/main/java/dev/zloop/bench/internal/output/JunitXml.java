package dev.zloop.bench.internal.output;

import dev.zloop.ecu.run.CheckResult;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes results in the XML format that CI servers read from Ant and Surefire. */
public final class JunitXml {
  /** XML 1.0 has no way to write these, not even as references. */
  private static final Pattern FORBIDDEN =
      Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private JunitXml() {}

  /** One suite. It gives no durations, so that the same run gives the same file. */
  public static String of(String suite, List<CheckResult> results, List<String> messages) {
    var text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      start(xml, 0, "testsuites");
      start(xml, 1, "testsuite");
      xml.writeAttribute("name", clean(suite));
      xml.writeAttribute("tests", Integer.toString(results.size()));
      long failures = results.stream().filter(result -> !result.passed()).count();
      xml.writeAttribute("failures", Long.toString(failures));
      xml.writeAttribute("errors", "0");
      xml.writeAttribute("skipped", "0");
      Map<String, Integer> uses = new HashMap<>();
      for (CheckResult result : results) {
        // CI servers merge cases of one name, which could hide a failure.
        int use = uses.merge(group(result) + "." + result.name(), 1, Integer::sum);
        write(xml, suite, result, use == 1 ? "" : " (" + use + ")");
      }
      start(xml, 2, "system-err");
      xml.writeCharacters(clean(String.join("\n", messages)));
      xml.writeEndElement();
      end(xml, 1);
      end(xml, 0);
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void write(XMLStreamWriter xml, String suite, CheckResult result, String suffix)
      throws XMLStreamException {
    start(xml, 2, "testcase");
    xml.writeAttribute("classname", clean(suite + "." + group(result)));
    xml.writeAttribute("name", clean(result.name()) + suffix);
    xml.writeAttribute("time", "0");
    start(xml, 3, result.passed() ? "system-out" : "failure");
    if (!result.passed()) {
      xml.writeAttribute("message", clean(result.detail().strip().replaceAll("\\s+", " ")));
    }
    String origin = result.origin().isEmpty() ? "" : result.origin() + "\n";
    xml.writeCharacters(clean(origin + result.detail()));
    xml.writeEndElement();
    end(xml, 2);
  }

  /** With the name of the ECU, if it has one. */
  public static String group(CheckResult result) {
    return result.ecu().isEmpty() ? result.group() : result.ecu() + ": " + result.group();
  }

  private static void start(XMLStreamWriter xml, int depth, String name) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(name);
  }

  private static void end(XMLStreamWriter xml, int depth) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeEndElement();
  }

  private static String clean(String text) {
    return FORBIDDEN
        .matcher(text)
        .replaceAll(match -> "\\\\x%02X".formatted(match.group().codePointAt(0)));
  }
}
