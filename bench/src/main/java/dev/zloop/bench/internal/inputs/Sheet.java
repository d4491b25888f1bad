package dev.zloop.bench.internal.inputs;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV file as spreadsheets save it: finds the separator and the heading row, and reads its
 * numbers.
 */
final class Sheet {
  static final int LIMIT_MEBIBYTES = 16;

  private static final int LINES_ABOVE_HEADING = 50;
  private static final int LONGEST_LINE = 10_000;
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern THOUSANDS_COMMA =
      Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}(?!\\d).*");

  /** Such as #N/A or #DIV/0!, which must not pass for a comment. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#[\\p{Lu}¡¿][\\p{Lu}\\d/_.]*[!?]?");

  /** The cells of one line, trimmed, without the empty ones at its end. */
  record Row(long line, List<String> cells) {}

  /** Quotes can join any number of lines into one row, which the parser would hold as a whole. */
  private static final class RowReader extends FilterReader {
    /** Leaves room for what the parser reads ahead. */
    private static final int LONGEST_ROW = 10 * LONGEST_LINE;

    int sinceLastRow;

    RowReader(String text) {
      super(new StringReader(text));
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (sinceLastRow > LONGEST_ROW) {
        throw new IOException("the row does not end");
      }
      int count = super.read(buffer, offset, length);
      sinceLastRow += count;
      return count;
    }
  }

  private final Path file;
  private final String text;
  private final Row heading;
  private char separator;
  private int bodyStart;
  private char decimalMark;

  /**
   * The heading is the first line that some separator splits into cells that {@code isHeading}
   * accepts.
   */
  Sheet(Path file, Predicate<List<String>> isHeading, String headingForm) {
    this.file = file;
    text = InputFile.text(file, LIMIT_MEBIBYTES);
    requireShortLines();
    Row found = null;
    for (int line = 1;
        found == null && line <= LINES_ABOVE_HEADING && bodyStart < text.length();
        line++) {
      int end = lineEnd(bodyStart);
      for (int i = 0; found == null && i < SEPARATORS.length(); i++) {
        separator = SEPARATORS.charAt(i);
        List<String> cells = split(text.substring(bodyStart, end));
        found =
            cells.size() > 1 && !isComment(cells) && isHeading.test(cells)
                ? new Row(line, cells)
                : null;
      }
      bodyStart = Math.min(end + 1, text.length());
    }
    if (found == null) {
      throw InputException.at(file, 1, "no heading row; " + headingForm);
    }
    heading = found;
  }

  Row heading() {
    return heading;
  }

  /** Passes on each row below the heading that is neither blank nor a {@code #} comment. */
  void forEachRow(Consumer<Row> action) {
    long line = heading.line() + 1;
    var body = new RowReader(text.substring(bodyStart));
    try (CSVParser parser = parse(body)) {
      for (CSVRecord record : parser) {
        body.sinceLastRow = 0;
        List<String> cells = cells(record);
        if (!cells.isEmpty() && !isComment(cells)) {
          action.accept(new Row(line, cells));
        }
        line = heading.line() + parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      throw InputException.at(file, line, "a quoted cell is not closed properly");
    }
  }

  /** A cell with its decimal comma, if it has one, turned into a point. */
  String withDecimalPoint(String cell) {
    char mark = cell.indexOf(',') >= 0 ? ',' : cell.indexOf('.') >= 0 ? '.' : 0;
    if (mark == 0) {
      return cell;
    }
    if (decimalMark != 0 && mark != decimalMark) {
      throw new InputException(
          "\""
              + cell
              + "\" has '"
              + mark
              + "' where earlier numbers have '"
              + decimalMark
              + "'; use one decimal mark and no thousands separator");
    }
    if (decimalMark == 0 && separator != ';' && THOUSANDS_COMMA.matcher(cell).matches()) {
      throw new InputException(
          "the comma in \""
              + cell
              + "\" may mark decimals or thousands; use a decimal point and no thousands separator");
    }
    decimalMark = mark;
    return cell.replace(',', '.');
  }

  private void requireShortLines() {
    long line = 1;
    for (int start = 0; start < text.length(); start = lineEnd(start) + 1, line++) {
      if (lineEnd(start) - start > LONGEST_LINE) {
        throw InputException.at(
            file, line, "the line is longer than the limit of 10,000 characters");
      }
    }
  }

  private int lineEnd(int start) {
    int end = text.indexOf('\n', start);
    return end < 0 ? text.length() : end;
  }

  private static boolean isComment(List<String> cells) {
    String first = cells.get(0);
    boolean overflow = cells.size() > 1 && first.matches("#{2,}");
    // sigrok starts its comments with a semicolon, which leaves no empty cell in a table of commas.
    return first.startsWith(";")
        || (first.startsWith("#") && !overflow && !SPREADSHEET_ERROR.matcher(first).matches());
  }

  private List<String> split(String line) {
    try (CSVParser parser = parse(new StringReader(line))) {
      Iterator<CSVRecord> records = parser.iterator();
      return records.hasNext() ? cells(records.next()) : List.of();
    } catch (IOException | UncheckedIOException e) {
      // Its quotes do not fit this separator, so it is no heading with this separator.
      return List.of();
    }
  }

  private CSVParser parse(Reader lines) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(true)
        .get()
        .parse(lines);
  }

  private static List<String> cells(CSVRecord record) {
    List<String> cells = new ArrayList<>();
    record.forEach(cell -> cells.add(cell.strip()));
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }
}
