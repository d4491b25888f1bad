package dev.zloop.cpu.internal.asm;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Spelling;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads source into a {@link Listing}, following includes, macros, repetitions and conditions. */
final class Preprocessor {
  static final int FILE_LIMIT_MEBIBYTES = 16;
  static final int DEPTH_LIMIT = 100;
  static final int LINE_LIMIT = 250_000;
  static final int CHARACTER_LIMIT = 32 << 20;

  /** What opening a file counts towards {@link #LINE_LIMIT}, since it takes far longer than one. */
  private static final int LINES_PER_FILE = 100;

  /** Its linker directives, and a label that names a constant, a section or a macro. */
  private static final Pattern CODEWARRIOR =
      Pattern.compile(
          "(?i)\\s*(?:(xdef|xrefb?|absentry)\\s+\\w|\\w++(?::\\s*|\\s+)(equ(?=\\s[^,]*$)|section(?=(?:\\s+short)?\\s*$)|macro(?=\\s*$)))");

  private static final Set<String> REPEATERS = Set.of("rept", "irp", "irpc");

  /** Why lines are being left unread. */
  private enum Exit {
    NONE,
    MACRO,
    PROGRAM
  }

  private final Symbols symbols;
  private final Listing listing;
  private final Vectors vectors;
  private final Consumer<Path> reads;
  private final Map<String, Macro> macros = new HashMap<>();
  private Exit exit = Exit.NONE;
  private int depth;
  private int openCalls;
  private int callCount;
  private long linesRead;
  private long charactersRead;

  Preprocessor(Symbols symbols, Listing listing, Vectors vectors, Consumer<Path> reads) {
    this.reads = reads;
    this.symbols = symbols;
    this.listing = listing;
    this.vectors = vectors;
  }

  void read(String file, String source) {
    List<Line> lines = split(file, source, null);
    // Before anything else, since nearly every line of such a file would give an error of its own.
    for (Line line : lines) {
      Matcher sign = CODEWARRIOR.matcher(line.text());
      if (sign.lookingAt()) {
        listing.fault(line.location(), otherDialect(sign.group(sign.group(1) != null ? 1 : 2)));
      }
    }
    read(lines);
  }

  private List<Line> split(String file, String source, Location.@Nullable Via via) {
    List<Line> lines = Line.split(file, source, via, listing);
    spend(lines.size(), 0);
    return lines;
  }

  private void read(List<Line> lines) {
    if (depth > DEPTH_LIMIT) {
      throw Problem.fatal(
          "includes, macros and repetitions nest past the limit of " + DEPTH_LIMIT + " levels");
    }
    depth++;
    var conditions = new Conditions(symbols);
    for (Iterator<Line> rest = lines.iterator(); rest.hasNext() && exit == Exit.NONE; ) {
      Line line = rest.next();
      try {
        spend(0, line.text().length());
        read(line, rest, conditions);
      } catch (Problem problem) {
        listing.fault(line.location(), problem);
      }
    }
    Location unclosed = conditions.unclosed();
    if (unclosed != null && exit == Exit.NONE) {
      listing.fault(unclosed, Problem.fatal("this .if has no .endif"));
    }
    depth--;
  }

  private void read(Line line, Iterator<Line> rest, Conditions conditions) {
    Location location = line.location();
    var cursor = new Cursor(line.text());
    for (String label = cursor.label(); label != null; label = cursor.label()) {
      if (conditions.isActive()) {
        listing.add(new Statement.Definition(symbols.defineLabel(label, location)), location);
      }
    }
    String word = cursor.word();
    boolean isAssignment = !word.isEmpty() && cursor.take("=");
    String name = directiveName(word);
    if ((!isAssignment && conditions.read(name, cursor, location)) || !conditions.isActive()) {
      return;
    }
    if (word.isEmpty()) {
      cursor.expectEnd();
      return;
    }
    var directives = new Directives(symbols, listing, vectors, cursor, location);
    String mnemonic = word.toLowerCase(Locale.ROOT);
    Macro macro = macros.get(mnemonic);
    if (isAssignment) {
      directives.assign(word, true);
    } else if (macro != null) {
      call(macro, cursor.rest(), location);
    } else if (mnemonic.equals("align")) {
      throw otherDialect(word);
    } else {
      Code code = InstructionParser.parse(mnemonic, cursor, symbols);
      if (code != null) {
        listing.add(code, location);
      } else if (!steer(name, cursor, location, rest) && !directives.read(name)) {
        throw unknown(word);
      }
    }
  }

  /** Reads a directive that decides which lines come next; false if the name is not one. */
  private boolean steer(String name, Cursor cursor, Location location, Iterator<Line> rest) {
    switch (name) {
      case "macro" -> define(Macro.parse(cursor, body(rest, Set.of(name), "endm"), location));
      case "purgem" -> {
        if (macros.remove(cursor.name().toLowerCase(Locale.ROOT)) == null) {
          throw new Problem("there is no such macro to purge");
        }
      }
      case "exitm" -> {
        if (openCalls == 0) {
          throw new Problem(".exitm is outside any macro");
        }
        exit = Exit.MACRO;
      }
      case "rept" -> repeat(body(rest, REPEATERS, "endr"), cursor);
      case "irp", "irpc" -> iterate(body(rest, REPEATERS, "endr"), cursor, name.equals("irpc"));
      case "endm" -> throw new Problem(".endm has no .macro");
      case "endr" -> throw new Problem(".endr has no .rept or .irp");
      case "include" -> include(cursor, location);
      case "incbin" -> includeBytes(cursor, location);
      case "end" -> exit = Exit.PROGRAM;
      default -> {
        return false;
      }
    }
    cursor.expectEnd();
    return true;
  }

  /** Takes the lines up to the directive that closes a block. */
  private List<Line> body(Iterator<Line> rest, Set<String> openers, String closer) {
    List<Line> body = new ArrayList<>();
    int open = 1;
    while (rest.hasNext()) {
      Line line = rest.next();
      spend(0, line.text().length());
      var cursor = new Cursor(line.text());
      int labelsEnd = 0;
      while (cursor.label() != null) {
        labelsEnd = cursor.mark();
      }
      String word = cursor.word();
      String name = cursor.take("=") ? "" : directiveName(word);
      open += openers.contains(name) ? 1 : name.equals(closer) ? -1 : 0;
      if (open == 0) {
        if (labelsEnd > 0) {
          body.add(new Line(line.text().substring(0, labelsEnd), line.location()));
        }
        return body;
      }
      body.add(line);
    }
    throw Problem.fatal("this block has no ." + closer);
  }

  private void define(Macro macro) {
    Macro earlier = macros.putIfAbsent(macro.name().toLowerCase(Locale.ROOT), macro);
    if (earlier != null) {
      throw new Problem("macro " + macro.name() + " is already defined at " + earlier.location());
    }
  }

  private void call(Macro macro, String arguments, Location location) {
    Map<String, String> values = macro.bind(arguments);
    values.put("@", Integer.toString(callCount++));
    var via = new Location.Via("in macro " + macro.name() + ", called from", location, true);
    List<Line> lines = expand(macro.body(), values, via);
    openCalls++;
    read(lines);
    openCalls--;
    exit = exit == Exit.MACRO ? Exit.NONE : exit;
  }

  private void repeat(List<Line> body, Cursor cursor) {
    long count = Problem.within("count", constant(cursor), 0, LINE_LIMIT);
    for (long i = 0; i < count && exit == Exit.NONE; i++) {
      spend(Math.max(1, body.size()), 0);
      read(body);
    }
  }

  private void iterate(List<Line> body, Cursor cursor, boolean byCharacter) {
    String parameter = cursor.name();
    cursor.take(",");
    String list = cursor.rest();
    List<String> values =
        byCharacter ? Arrays.asList(Macro.unquoted(list).split("")) : Macro.split(list);
    for (String value : values.isEmpty() ? List.of("") : values) {
      read(expand(body, Map.of(parameter, Macro.unquoted(value)), null));
    }
  }

  private List<Line> expand(
      List<Line> body, Map<String, String> values, Location.@Nullable Via via) {
    spend(Math.max(1, body.size()), values.size());
    List<Line> lines = new ArrayList<>(body.size());
    for (Line line : body) {
      Location from = line.location();
      String text = Macro.substitute(line.text(), values);
      spend(0, text.length());
      lines.add(new Line(text, via == null ? from : new Location(from.file(), from.line(), via)));
    }
    return lines;
  }

  private void include(Cursor cursor, Location location) {
    Path file = find(cursor.fileName(), location);
    var via = new Location.Via("included from", location, false);
    read(split(file.toString(), InputFile.decode(load(file)), via));
  }

  private void includeBytes(Cursor cursor, Location location) {
    byte[] bytes = load(find(cursor.fileName(), location));
    long skip = cursor.take(",") ? Problem.within("skip", constant(cursor), 0, bytes.length) : 0;
    long most = bytes.length - skip;
    long count = cursor.take(",") ? Problem.within("count", constant(cursor), 0, most) : most;
    byte[] part = Arrays.copyOfRange(bytes, (int) skip, (int) (skip + count));
    listing.add(new Statement.Bytes(part), location);
  }

  /** Looks beside the file that names it, then in the working folder. */
  private Path find(String name, Location from) {
    try {
      Path beside = Path.of(from.file()).resolveSibling(name);
      for (Path place : List.of(beside, Path.of(name))) {
        reads.accept(place);
        if (Files.exists(place)) {
          return place;
        }
      }
      return beside;
    } catch (InvalidPathException e) {
      throw Problem.fatal(Problem.quoted(name) + " cannot be the name of a file");
    }
  }

  private byte[] load(Path file) {
    try {
      byte[] bytes = InputFile.bytes(file, FILE_LIMIT_MEBIBYTES);
      spend(LINES_PER_FILE, bytes.length);
      return bytes;
    } catch (InputException e) {
      throw Problem.fatal(String.valueOf(e.getMessage()));
    }
  }

  private void spend(int lines, int characters) {
    linesRead += lines;
    charactersRead += characters;
    if (linesRead > LINE_LIMIT || charactersRead > CHARACTER_LIMIT) {
      throw Problem.fatal(
          "the program expands past the limit of "
              + (linesRead > LINE_LIMIT ? LINE_LIMIT + " lines" : "32 MiB of text"));
    }
  }

  private long constant(Cursor cursor) {
    return symbols.valueNow(ExpressionParser.parse(cursor, symbols));
  }

  /** GNU as for this CPU takes a directive with or without its dot. */
  private static String directiveName(String word) {
    return (word.startsWith(".") ? word.substring(1) : word).toLowerCase(Locale.ROOT);
  }

  private static Problem otherDialect(String word) {
    return Problem.fatal(
        Problem.quoted(word)
            + (word.equalsIgnoreCase("align")
                ? " counts bytes in CodeWarrior's assembler and powers of two in GNU's; write .balign or .p2align. If this is CodeWarrior's dialect,"
                : " is CodeWarrior's dialect, and zloop assembles GNU's;")
            + " build it with CodeWarrior and load its .elf or .sx");
  }

  private Problem unknown(String word) {
    if (word.startsWith(".")) {
      return new Problem(
          "unknown directive " + Problem.quoted(word) + Spelling.hint(word, Directives.COMMON));
    }
    List<String> names = new ArrayList<>(macros.keySet());
    names.addAll(InstructionParser.mnemonics());
    int dot = word.indexOf('.');
    String hint = Spelling.hint(dot < 0 ? word : word.substring(0, dot), names);
    return new Problem(
        "unknown instruction "
            + Problem.quoted(word)
            + (hint.isEmpty() ? "; a label needs a colon after it" : hint));
  }
}
