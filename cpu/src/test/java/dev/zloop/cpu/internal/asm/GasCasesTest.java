package dev.zloop.cpu.internal.asm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.zloop.bus.InputException;
import dev.zloop.cpu.internal.isa.Instruction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the test cases of GNU as. Its output is linked at address 0, and each line is assembled here
 * at the address it has there, so that labels agree even where our encodings are shorter.
 */
class GasCasesTest {
  private static final Assembler.Target TARGET = new Assembler.Target(0, 0, Map.of(), Map.of());
  private static final long EXTERNAL_ADDRESS = 0x123;
  private static final Pattern ERROR_LINE = Pattern.compile("(?m)^.*?:(\\d+): ");

  /**
   * The lines where ld 2.40 loses or misplaces the constant added to an external symbol, with the
   * right bytes for a symbol at 0x123.
   */
  private static final Map<String, String> MISLINKED =
      Map.of(
          "bra-expression-undef.s at 2", "20812b",
          "bra-expression-undef.s at 6", "02c0bc8131",
          "bra-expression-undef.s at 12", "0b068135",
          "mov-imm-reloc.s at 5", "0d012560",
          "mov-imm-reloc.s at 9", "0f0000012460");

  @TempDir Path folder;

  private final List<String> differences = new ArrayList<>();
  private final Map<String, Integer> tally = new TreeMap<>();

  @Test
  void everyCaseGivesTheSameBytesOrAnEquivalentThatIsNoLonger() throws IOException {
    Binutils binutils = Binutils.find();
    List<Path> cases;
    try (Stream<Path> files = Files.list(binutils.cases())) {
      cases = files.filter(file -> file.toString().endsWith(".s")).sorted().toList();
    }

    for (Path file : cases) {
      String name = file.getFileName().toString().replace(".s", "");
      if (name.equals("reg-prefix")) {
        // Needs the option -mreg-prefix, without which a label cannot be called d0.
        assertThatThrownBy(() -> new Assembler(TARGET).assemble(file))
            .hasMessageContaining("\"d0\" is a register");
        count("cases needing an option");
      } else if (Files.readString(file.resolveSibling(name + ".d")).contains("#error_output")) {
        assertSameLinesFail(file, file.resolveSibling(name + ".l"));
        count("cases refused");
      } else {
        compare(binutils, file);
        count("cases assembled");
      }
    }

    System.out.println("gas: " + tally);
    assertThat(differences).isEmpty();
    assertThat(cases).hasSizeGreaterThan(100);
    assertThat(tally.get("lines identical")).isGreaterThan(700);
  }

  private static void assertSameLinesFail(Path file, Path expected) throws IOException {
    Throwable error = catchThrowable(() -> new Assembler(TARGET).assemble(file));
    assertThat(error).as("%s", file).isInstanceOf(InputException.class);
    assertThat(errorLines(error.getMessage())).isEqualTo(errorLines(Files.readString(expected)));
  }

  private static List<String> errorLines(String messages) {
    return ERROR_LINE.matcher(messages).results().map(match -> match.group(1)).distinct().toList();
  }

  private void compare(Binutils binutils, Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    var marked = new StringBuilder();
    for (int i = 0; i <= lines.size(); i++) {
      marked.append("line_" + i + ":\n" + (i < lines.size() ? lines.get(i) : "") + "\n");
    }
    Path object = folder.resolve("case.o");
    Path source = Files.writeString(folder.resolve("case.s"), marked);
    binutils.run("as", "-mdollar-hex", source, "-o", object);
    int[] addresses = new int[lines.size() + 1];
    Map<String, Long> externals = new HashMap<>();
    for (String symbol : binutils.run("objdump", "-t", object).split("\n")) {
      String name = symbol.substring(symbol.lastIndexOf(' ') + 1);
      if (symbol.contains("*UND*")) {
        externals.put(name, EXTERNAL_ADDRESS);
      } else if (name.startsWith("line_")) {
        addresses[Integer.parseInt(name.substring(5))] = Integer.parseInt(symbol, 0, 8, 16);
      }
    }
    byte[] theirs = link(binutils, object, externals);

    var assembler = new Assembler(TARGET, externals);
    assertThat(assembler.assemble(file).segments()).as("%s unchanged", file).hasSize(1);
    var placed = new StringBuilder();
    for (int i = 0; i < lines.size(); i++) {
      placed.append(".org " + addresses[i] + "\n" + lines.get(i) + "\n");
    }
    byte[] ours = new byte[theirs.length];
    for (Segment segment : assembler.assemble(file.toString(), placed.toString()).segments()) {
      System.arraycopy(segment.bytes(), 0, ours, segment.address(), segment.bytes().length);
    }
    for (int i = 0; i < lines.size(); i++) {
      if (addresses[i + 1] > addresses[i]) {
        compareLine(
            file.getFileName() + " at " + addresses[i],
            Arrays.copyOfRange(ours, addresses[i], addresses[i + 1]),
            Arrays.copyOfRange(theirs, addresses[i], addresses[i + 1]),
            addresses[i]);
      }
    }
  }

  private byte[] link(Binutils binutils, Path object, Map<String, Long> externals)
      throws IOException {
    Path linked = folder.resolve("case.elf");
    Path binary = folder.resolve("case.bin");
    var script = new StringBuilder("SECTIONS { .text 0 : { *(.text) } }\n");
    externals.forEach((name, value) -> script.append(name + " = " + value + ";\n"));
    binutils.run("ld", "-T", Files.writeString(folder.resolve("ld"), script), object, "-o", linked);
    binutils.run("objcopy", "-Obinary", "-j.text", linked, binary);
    return Files.readAllBytes(binary);
  }

  private void compareLine(String line, byte[] ours, byte[] theirs, int address) {
    if (Arrays.equals(ours, theirs)) {
      count("lines identical");
      return;
    }
    if (HexFormat.of().formatHex(ours).equals(MISLINKED.get(line))) {
      count("lines that ld gets wrong");
      return;
    }
    Instruction our = Samples.decode(Arrays.copyOf(ours, Instruction.MAX_LENGTH), address);
    Instruction their = Samples.decode(Arrays.copyOf(theirs, Instruction.MAX_LENGTH), address);
    if (their.length() == theirs.length
        && our.length() <= their.length()
        && Meaning.of(our).equals(Meaning.of(their))) {
      count(our.length() < their.length() ? "lines shorter" : "lines equivalent and as long");
    } else {
      HexFormat hex = HexFormat.of();
      differences.add(line + " gave " + hex.formatHex(ours) + " for " + hex.formatHex(theirs));
    }
  }

  private void count(String what) {
    tally.merge(what, 1, Integer::sum);
  }
}
