package dev.zloop.cpu.internal.asm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.isa.Disassembler;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Mode;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares the decoder and the disassembler with GNU objdump. */
class ObjdumpTest {
  /** Where objdump 2.40 departs from the manual. docs/verification.md lists the same. */
  private enum ObjdumpError {
    BIT_NUMBER_MODULO_8,
    SHIFT_EXTENSION_NOT_COUNTED,
    CLB_RESERVED_BITS,
    LOOP_NEVER_MISNAMED,
    NO_SPARE,
    RESERVED_REGISTER_CODE
  }

  /** Each sample lies between two NOPs and then zeros, which put objdump back in step. */
  private static final int SLOT = 32;

  private static final byte NOP = 0x01;
  private static final Pattern SEPARATOR = Pattern.compile(",? ");
  private static final Pattern NUMBER = Pattern.compile("(?<!\\w)-?(0x\\p{XDigit}+|\\d+)");

  @TempDir Path folder;

  private final Disassembler disassembler = new Disassembler();
  private final List<String> differences = new ArrayList<>();
  private final Map<ObjdumpError, Integer> excused = new EnumMap<>(ObjdumpError.class);
  private int compared;

  @Test
  void decodingAgreesInLengthAndOperandsApartFromListedErrors() {
    Binutils binutils = Binutils.find();

    int samples = Samples.inBatches(batch -> compare(batch, objdump(binutils, batch)));

    System.out.println("objdump: " + compared + " encodings, apart from " + excused);
    assertThat(differences.stream().limit(20)).isEmpty();
    assertThat(compared).isEqualTo(samples).isGreaterThan(500_000);
  }

  private String objdump(Binutils binutils, List<byte[]> batch) {
    byte[] image = new byte[batch.size() * SLOT];
    for (int i = 0; i < batch.size(); i++) {
      byte[] sample = batch.get(i);
      image[i * SLOT] = NOP;
      System.arraycopy(sample, 0, image, i * SLOT + 1, sample.length);
      image[i * SLOT + 1 + sample.length] = NOP;
    }
    try {
      Path file = Files.write(folder.resolve("samples.bin"), image);
      return binutils.run("objdump", "-D", "-bbinary", "-ms12z", "--insn-width=16", file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void compare(List<byte[]> batch, String listing) {
    for (String line : listing.split("\n")) {
      String[] columns = line.split("\t");
      if (columns.length == 3) {
        int address = Integer.parseInt(columns[0].replace(':', ' ').strip(), 16);
        if (address % SLOT == 1) {
          byte[] bytes = batch.get(address / SLOT);
          Instruction ours = Samples.decode(bytes, address);
          int length = (columns[1].strip().length() + 1) / 3;
          String text = columns[2].strip();
          if (!agrees(ours, ours.length(), disassembler.text(ours), length, text)
              && !isExcused(ours, bytes, length, text)) {
            differences.add(line + " but ours is " + ours);
          }
          compared++;
        }
      }
    }
  }

  /** Whether objdump's answer is exactly what one of its known errors would make of ours. */
  private boolean isExcused(Instruction ours, byte[] bytes, int length, String text) {
    Operation operation = ours.operation();
    String expected = disassembler.text(ours);
    int expectedLength = ours.length();
    ObjdumpError error;
    if (operation.isBitOperation()
        && !operation.hasTarget()
        && ours.operand(0).mode() == Mode.REGISTER) {
      error = ObjdumpError.BIT_NUMBER_MODULO_8;
      int number = ((Operand.Immediate) ours.operand(1)).value();
      expected = expected.replace("#" + number, "#" + number % 8);
    } else if (operation.isShift()
        && (ours.operands().size() == 2 || ours.operand(1).mode() == Mode.REGISTER)) {
      error = ObjdumpError.SHIFT_EXTENSION_NOT_COUNTED;
      expectedLength = 3;
    } else if (operation == Operation.CLB && (bytes[2] & 0x88) != 0) {
      error = ObjdumpError.CLB_RESERVED_BITS;
      expected = text.startsWith("clb ") ? text : expected;
    } else if (operation == Operation.TBRN || operation == Operation.DBRN) {
      error = ObjdumpError.LOOP_NEVER_MISNAMED;
      expected = text.split("[. ]")[0] + expected.substring("tbrn".length());
    } else if (operation == Operation.SPARE) {
      error = ObjdumpError.NO_SPARE;
      expected = "!!invalid!!";
    } else if (operation == Operation.RESERVED) {
      error = ObjdumpError.RESERVED_REGISTER_CODE;
      expected = text.matches(".*(illegal|invalid| p\\b).*") ? text : expected;
      expectedLength = text.equals("!!invalid!!") ? 1 : 2;
    } else {
      return false;
    }
    excused.merge(error, 1, Integer::sum);
    return agrees(ours, expectedLength, expected, length, text);
  }

  private static boolean agrees(
      Instruction ours, int ourLength, String ourText, int length, String text) {
    String[] expected = SEPARATOR.split(ourText);
    // Objdump writes a field width of 32 as it is encoded.
    String[] actual = SEPARATOR.split(text.replace("#0:", "#32:"));
    if (length != ourLength || expected.length != actual.length) {
      return false;
    }
    for (int i = 0; i < expected.length; i++) {
      long mask =
          i > 0 && i <= ours.operands().size() && ours.operand(i - 1) instanceof Operand.Immediate n
              ? (1L << 8 * n.size()) - 1
              : AddressSpace.ADDRESS_MASK;
      if (!expected[i].equals(actual[i])
          && !unsigned(expected[i], mask).equals(unsigned(actual[i], mask))) {
        return false;
      }
    }
    return true;
  }

  /** Rewrites numbers so that radix and signedness make no difference. */
  private static String unsigned(String operand, long mask) {
    return NUMBER.matcher(operand).replaceAll(n -> Long.toString(Long.decode(n.group()) & mask));
  }
}
