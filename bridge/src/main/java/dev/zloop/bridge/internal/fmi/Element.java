package dev.zloop.bridge.internal.fmi;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An XML element without its text. A DOM of a large description would not fit a small heap. */
record Element(String tag, Map<String, String> attributes, List<Element> children) {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_NODES = 1_000_000;

  static Element parse(byte[] xml) throws SAXException, IOException, ParserConfigurationException {
    var factory = SAXParserFactory.newDefaultInstance();
    factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    var parser = factory.newSAXParser();
    // The JDK's own limit differs between versions.
    parser.setProperty("jdk.xml.maxElementDepth", 0);
    var builder = new Builder();
    parser.parse(new ByteArrayInputStream(xml), builder);
    return builder.document.children.get(0);
  }

  /** Empty if it is absent. */
  String attribute(String key) {
    return attributes.getOrDefault(key, "");
  }

  List<Element> children(String wanted) {
    return children.stream().filter(child -> child.tag.equals(wanted)).toList();
  }

  /** What is inside the children that have this tag. */
  List<Element> section(String wanted) {
    return children(wanted).stream().flatMap(each -> each.children.stream()).toList();
  }

  private static final class Builder extends DefaultHandler {
    private final Element document = new Element("", Map.of(), new ArrayList<>());
    private final Deque<Element> open = new ArrayDeque<>(List.of(document));
    private @Nullable Locator place;
    private int nodes;

    @Override
    public void setDocumentLocator(Locator locator) {
      place = locator;
    }

    @Override
    public void startElement(String space, String localName, String tag, Attributes given)
        throws SAXException {
      if (open.size() > MAX_DEPTH) {
        throw new SAXParseException("elements are nested more than " + MAX_DEPTH + " deep", place);
      }
      nodes += 1 + given.getLength();
      if (nodes > MAX_NODES) {
        throw new SAXParseException(
            "more than the limit of " + MAX_NODES + " elements and attributes", place);
      }
      Map<String, String> attributes = new HashMap<>();
      for (int index = 0; index < given.getLength(); index++) {
        attributes.put(given.getQName(index), given.getValue(index));
      }
      open.push(new Element(tag, Map.copyOf(attributes), new ArrayList<>()));
    }

    @Override
    public void endElement(String space, String localName, String tag) {
      Element done = open.pop();
      open.element().children.add(new Element(tag, done.attributes, List.copyOf(done.children)));
    }
  }
}
