package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.interrupts.measure.TimelineListeners;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.HashMap;
import java.util.Map;

/**
 * Warns when a read-modify-write of a flag register writes back a 1 that it did not mean, and so
 * clears a flag that was requesting an interrupt.
 */
public final class FlagAccidents implements TimelineListeners.FlagListener, TimelineListener {
  /** A compiler puts the load, the OR and the store of {@code FLAGS |= 1} this close together. */
  private static final int LONGEST_SEQUENCE = 4;

  private static final int ALL_BITS = 0xFF;
  private static final int MAX_REMEMBERED = 1024;

  private final transient Chip chip;
  private final transient Names names;
  private final transient Findings findings;

  /** By the addresses of a read and a write, the bits of a byte that the code means to clear. */
  private final transient Map<Long, Integer> meant = new HashMap<>();

  private String lastRead = "";

  /** One access can read two flag registers. */
  private String readBefore = "";

  private int readBy;

  public FlagAccidents(Chip chip, Names names, Findings findings) {
    this.chip = chip;
    this.names = names;
    this.findings = findings;
  }

  /** A bootloader may have changed the code. */
  @Override
  public void reset(long time) {
    meant.clear();
  }

  @Override
  public void read(String register) {
    int reader = chip.cpu().instructionAddress();
    if (reader != readBy || !register.equals(lastRead)) {
      readBefore = reader == readBy ? lastRead : "";
    }
    lastRead = register;
    readBy = reader;
  }

  @Override
  public void cleared(int vector, String register, int bits) {
    int writer = chip.cpu().instructionAddress();
    int distance = writer - readBy;
    if (distance < 0
        || distance > LONGEST_SEQUENCE * Instruction.MAX_LENGTH
        || !(register.equals(lastRead) || register.equals(readBefore))) {
      return;
    }
    if (meant.size() == MAX_REMEMBERED) {
      meant.clear();
    }
    int intended =
        meant.computeIfAbsent((long) readBy << Integer.SIZE | writer, key -> intention(writer));
    if ((folded(bits) & ~intended) != 0) {
      String name = names.vector(vector);
      findings.add(
          Finding.Kind.WARNING,
          identity(name, writer),
          chip.now(),
          () ->
              "a read-modify-write of %s cleared a flag of %s, whose event is lost; store only the bit that is to be cleared\n  by  %s"
                  .formatted(register, name, names.instruction(writer)));
    }
  }

  /** Of the warning that this instruction has cleared a flag of that vector. */
  public static String identity(String vector, int writer) {
    return "flag-cleared-by-accident:" + vector + ":" + Hex.address(writer);
  }

  private int intention(int writer) {
    int intended = ALL_BITS;
    int address = readBy;
    for (int i = 0; i <= LONGEST_SEQUENCE; i++) {
      Instruction instruction = chip.diagnosis().places().instructionAt(address);
      Operation operation = instruction.operation();
      boolean last = address == writer;
      boolean setsBit = operation == Operation.BSET || operation == Operation.BTGL;
      if (operation == Operation.BCLR && last) {
        return 0;
      }
      if (last && operation != Operation.ST && !setsBit) {
        return ALL_BITS;
      }
      if ((setsBit || operation == Operation.OR)
          && instruction.operand(1) instanceof Operand.Immediate constant) {
        intended = folded(setsBit ? 1 << constant.value() : constant.value());
      }
      if (last) {
        return intended;
      }
      if (operation.hasTarget()) {
        break;
      }
      address = instruction.next();
    }
    return ALL_BITS;
  }

  /** An access need not be as wide as the register, so bits are compared within their bytes. */
  private static int folded(int bits) {
    int halves = bits | bits >>> Short.SIZE;
    return (halves | halves >>> Byte.SIZE) & ALL_BITS;
  }
}
