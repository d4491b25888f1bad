package dev.zloop.ecu.internal.coverage;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Cobertura's XML, version 04, with a package for each folder and a class for each file. */
final class Cobertura {
  private final XMLStreamWriter xml;
  private int depth;

  private Cobertura(XMLStreamWriter xml) {
    this.xml = xml;
  }

  static String text(SortedMap<String, FileCoverage> files) {
    var text = new StringWriter();
    try {
      new Cobertura(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text)).write(files);
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private void write(SortedMap<String, FileCoverage> files) throws XMLStreamException {
    String root = commonFolder(files);
    Map<String, Map<String, FileCoverage>> folders = new TreeMap<>();
    files.forEach(
        (path, file) -> {
          String name = path.substring(root.length());
          folders.computeIfAbsent(folderOf(name), unused -> new TreeMap<>()).put(name, file);
        });
    xml.writeStartDocument("UTF-8", "1.0");
    open("coverage");
    Share lines = lineShare(files.values());
    Share branches = branchShare(files.values());
    rates(lines, branches);
    attributes("lines-covered", lines.covered(), "lines-valid", lines.total());
    attributes("branches-covered", branches.covered(), "branches-valid", branches.total());
    // With no time of day, the same run gives the same file.
    attributes("version", "zloop", "timestamp", 0);
    open("sources");
    open("source");
    xml.writeCharacters(
        root.length() > 1
            ? legal(root.substring(0, root.length() - 1))
            : root.isEmpty() ? "." : root);
    xml.writeEndElement();
    depth--;
    close();
    open("packages");
    for (var folder : folders.entrySet()) {
      writePackage(folder.getKey(), folder.getValue());
    }
    close();
    close();
    xml.flush();
  }

  private void writePackage(String folder, Map<String, FileCoverage> files)
      throws XMLStreamException {
    open("package");
    attributes(
        "name",
        folder.isEmpty() ? "." : folder.substring(0, folder.length() - 1).replace('/', '.'));
    rates(lineShare(files.values()), branchShare(files.values()));
    open("classes");
    for (var file : files.entrySet()) {
      open("class");
      attributes("name", file.getKey().substring(folder.length()), "filename", file.getKey());
      writeClass(file.getValue());
      close();
    }
    close();
    close();
  }

  private void writeClass(FileCoverage file) throws XMLStreamException {
    rates(file.lineShare(), file.branchShare());
    open("methods");
    for (var function : file.functions.entrySet()) {
      int first = function.getValue().line();
      int last = function.getValue().lastLine();
      open("method");
      attributes("name", function.getKey(), "signature", "");
      rates(file.lineShare(first, last), file.branchShare(first, last));
      writeLines(file, first, last);
      close();
    }
    close();
    writeLines(file, 0, Integer.MAX_VALUE);
  }

  private void writeLines(FileCoverage file, int first, int last) throws XMLStreamException {
    open("lines");
    for (var line : file.lines.subMap(first, true, last, true).entrySet()) {
      Share ways = file.branchShare(line.getKey(), line.getKey());
      indent();
      xml.writeEmptyElement("line");
      attributes("number", line.getKey(), "hits", line.getValue(), "branch", ways.total() > 0);
      if (ways.total() > 0) {
        long percent = 100 * ways.covered() / ways.total();
        attributes(
            "condition-coverage", percent + "% (" + ways.covered() + "/" + ways.total() + ")");
      }
    }
    close();
  }

  private void rates(Share lines, Share branches) throws XMLStreamException {
    attributes("line-rate", rate(lines), "branch-rate", rate(branches), "complexity", 0);
  }

  private void attributes(Object... namesAndValues) throws XMLStreamException {
    for (int i = 0; i < namesAndValues.length; i += 2) {
      xml.writeAttribute(namesAndValues[i].toString(), legal(namesAndValues[i + 1].toString()));
    }
  }

  private void open(String element) throws XMLStreamException {
    indent();
    xml.writeStartElement(element);
    depth++;
  }

  private void close() throws XMLStreamException {
    depth--;
    indent();
    xml.writeEndElement();
  }

  private void indent() throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
  }

  /** XML cannot hold these, even escaped. */
  private static String legal(String text) {
    return text.replaceAll("[\\p{Cntrl}\\p{Cs}\\uFFFE\\uFFFF]", "?");
  }

  private static String rate(Share share) {
    return String.format(Locale.ROOT, "%.4f", share.rate());
  }

  private static Share lineShare(Collection<FileCoverage> files) {
    return files.stream().map(FileCoverage::lineShare).reduce(Share.NONE, Share::plus);
  }

  private static Share branchShare(Collection<FileCoverage> files) {
    return files.stream().map(FileCoverage::branchShare).reduce(Share.NONE, Share::plus);
  }

  /** The working folder if it holds every file, since CI servers match paths from there. */
  private static String commonFolder(SortedMap<String, FileCoverage> files) {
    String root = Path.of("").toAbsolutePath().toString().replace('\\', '/') + "/";
    if (files.isEmpty()
        || (files.firstKey().startsWith(root) && files.lastKey().startsWith(root))) {
      return root;
    }
    root = folderOf(files.firstKey());
    while (!files.lastKey().startsWith(root)) {
      root = folderOf(root.substring(0, root.length() - 1));
    }
    return root;
  }

  /** Up to and including the last slash. */
  private static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
