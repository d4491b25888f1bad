package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.cpu.internal.asm.Assembler;
import dev.zloop.cpu.internal.asm.Program;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.part.Part;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a firmware file of any supported format. What it holds counts for more than its name. */
public final class Firmware {
  private static final Pattern S_RECORD = Pattern.compile("[Ss]\\d\\p{XDigit}{8,}+");
  private static final Pattern HEX_RECORD = Pattern.compile(":\\p{XDigit}{10,}+");
  private static final Set<String> ASSEMBLY = Set.of("s", "asm");
  private static final Set<String> S_RECORDS = Set.of("sx", "s19", "s28", "s37", "srec", "mot");
  private static final Set<String> INTEL_HEX = Set.of("hex", "ihex", "ihx");
  private static final Set<String> ELF = Set.of("elf", "abs");

  private Firmware() {}

  /** Reads a file. The part supplies the places and names that assembly source uses. */
  public static Image read(Path file, Part part) {
    return read(file, part, Map.of());
  }

  /** Reads a file; if it is assembly, with {@code defines} as for {@link #assemble}. */
  public static Image read(Path file, Part part, Map<String, Long> defines) {
    return read(file, part, defines, each -> {});
  }

  /** Reads a file, and tells {@code reads} of it and of all that it includes. */
  public static Image read(Path file, Part part, Map<String, Long> defines, Consumer<Path> reads) {
    return FirmwareFile.read(file, reads).image(part, defines);
  }

  static boolean isAssembly(String name) {
    return ASSEMBLY.contains(extension(name));
  }

  private static String extension(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  /** A raw binary. A file with addresses of its own is refused. */
  static Image raw(String name, byte[] bytes, long address) {
    String start = new String(bytes, 0, Math.min(bytes.length, 16), StandardCharsets.ISO_8859_1);
    if (ElfReader.recognises(bytes)
        || S_RECORD.matcher(start).lookingAt()
        || HEX_RECORD.matcher(start).lookingAt()) {
      throw InputException.in(
          name, "not a raw binary: it has addresses of its own, so leave out the @");
    }
    return requireBytes(new Image(name, List.of(new Segment(address, bytes, name)), List.of()));
  }

  /** Only {@linkplain #isAssembly assembly} needs the part. */
  static Image parse(
      String name,
      byte[] bytes,
      @Nullable Part part,
      Map<String, Long> defines,
      Consumer<Path> reads) {
    if (ElfReader.recognises(bytes)) {
      return requireBytes(ElfReader.read(name, bytes));
    }
    String text = InputFile.decode(bytes);
    if (text.isBlank()) {
      throw InputException.in(name, "the file is empty");
    }
    String extension = extension(name);
    List<RecordLine> lines = RecordLine.split(name, text);
    // In assembly a later line could be a word that only looks like a record.
    int searched = ASSEMBLY.contains(extension) ? Math.min(1, lines.size()) : lines.size();
    for (RecordLine line : lines.subList(0, searched)) {
      if (S_RECORD.matcher(line.text()).matches()) {
        return requireBytes(SRecords.read(name, lines));
      }
      if (HEX_RECORD.matcher(line.text()).matches()) {
        return requireBytes(IntelHex.read(name, lines));
      }
    }
    if (text.indexOf('\0') < 0) {
      if (ASSEMBLY.contains(extension)) {
        if (bytes.length > Assembler.FILE_LIMIT_MEBIBYTES << 20) {
          throw InputException.in(
              name, "larger than the limit of " + Assembler.FILE_LIMIT_MEBIBYTES + " MiB");
        }
        return assemble(name, text, Objects.requireNonNull(part), defines, reads);
      }
      if (S_RECORDS.contains(extension)) {
        return requireBytes(SRecords.read(name, lines));
      }
      if (INTEL_HEX.contains(extension)) {
        return requireBytes(IntelHex.read(name, lines));
      }
    }
    throw InputException.in(
        name,
        ELF.contains(extension)
            ? "not an ELF file: it does not start with the bytes 7F 45 4C 46"
            : "not ELF, S-records or Intel HEX; assembly must be text in a file named .s or .asm,"
                + " and a raw binary needs the address of its first byte, as in "
                + name
                + "@0xFF0000");
  }

  /** Assembles source for a part. {@code defines} are further names, which win over the part's. */
  public static Image assemble(String name, String source, Part part, Map<String, Long> defines) {
    return assemble(name, source, part, defines, included -> {});
  }

  private static Image assemble(
      String name, String source, Part part, Map<String, Long> defines, Consumer<Path> reads) {
    Program program = new Assembler(target(part), defines).assemble(name, source, reads);
    List<Segment> segments = new ArrayList<>();
    for (var segment : program.segments()) {
      segments.add(new Segment(segment.address(), segment.bytes(), name));
    }
    List<Symbol> symbols = new ArrayList<>();
    for (Map.Entry<String, Integer> label : program.labels().entrySet()) {
      symbols.add(new Symbol(label.getKey(), label.getValue(), 0, Symbol.Kind.LABEL, false));
    }
    for (Map.Entry<String, Long> constant : program.constants().entrySet()) {
      long value = constant.getValue();
      if (value >= Integer.MIN_VALUE && value < 1L << Integer.SIZE) {
        symbols.add(new Symbol(constant.getKey(), (int) value, 0, Symbol.Kind.CONSTANT, false));
      }
    }
    List<Program.Line> lines = program.lines();
    List<Global> variables = variables(name, program);
    return requireBytes(
        new Image(name, segments, symbols, List.of(), image -> debugInfo(name, lines, variables)));
  }

  private static List<Global> variables(String image, Program program) {
    var unit = new SourceFile(image, image);
    List<Global> variables = new ArrayList<>();
    program
        .labels()
        .forEach(
            (name, address) -> {
              int size = program.sizes().getOrDefault(name, 0);
              if (size > 0) {
                variables.add(new Global(name, Type.untyped(size), address, unit, null, true));
              }
            });
    return variables;
  }

  private static DebugInfo debugInfo(
      String image, List<Program.Line> lines, List<Global> variables) {
    Map<String, SourceFile> files = new HashMap<>();
    List<LineTable.Row> rows = new ArrayList<>();
    for (Program.Line line : lines) {
      SourceFile file = files.computeIfAbsent(line.file(), path -> new SourceFile(path, image));
      rows.add(
          new LineTable.Row(line.start(), line.end(), new SourceLine(file, line.number()), false));
    }
    return new DebugInfo(rows, List.of(), variables, List.of());
  }

  private static Assembler.Target target(Part part) {
    Map<String, Integer> slots = new LinkedHashMap<>();
    for (Map.Entry<String, Integer> vector : part.vectors().entrySet()) {
      slots.put(vector.getKey(), Part.vectorSlot(vector.getValue()));
    }
    return new Assembler.Target(
        part.memory(Region.P_FLASH).orElseThrow().start(),
        part.memory(Region.RAM).orElseThrow().start(),
        part.registers().symbols(),
        slots);
  }

  private static Image requireBytes(Image image) {
    if (image.segments().stream().allMatch(segment -> segment.size() == 0)) {
      throw InputException.in(image.name(), "the image holds no bytes to load");
    }
    return image;
  }
}
