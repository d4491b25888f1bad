package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import java.util.function.Consumer;

/**
 * Notices firmware that takes LOCKIF for the PLL's lock. That flag marks any change of LOCK, so it
 * is usually set already. Only the instruction shows which bit of CPMUIFLG a read is about.
 */
final class StaleLockFlag {
  private static final int LOCKIF = 0x10;
  private static final int UNKNOWN = 0xFF;

  /** Firmware that goes on to wait properly has read CPMUIFLG again by then. */
  private static final long GRACE = Time.micros(50);

  private final Board board;
  private final Places places;
  private final Timer ranOn;
  private final transient Consumer<Diagnostic> warnings;
  private transient boolean explained;
  private int reader;
  private long readAt;

  StaleLockFlag(Board board, Places places, Consumer<Diagnostic> warnings) {
    this.board = board;
    this.places = places;
    this.warnings = warnings;
    ranOn = board.scheduler().timer(this::explain);
    for (Slot slot : board.slots()) {
      Wire<?> reads = slot.outputs().get("readUnlocked");
      if (reads != null && reads.type().equals(PortType.EVENT)) {
        reads.as(PortType.EVENT).onChange(flag -> read(flag != 0));
      }
    }
  }

  private void read(boolean flagIsSet) {
    int tested = testedBits(places.instructionAt(board.space().pc()));
    if (tested == LOCKIF && flagIsSet) {
      reader = board.space().pc();
      readAt = board.scheduler().now();
      ranOn.after(GRACE);
    } else if (tested != 0) {
      ranOn.cancel();
    }
  }

  /** The bits that decide what follows a read: none if it only writes them back. */
  private int testedBits(Instruction read) {
    return switch (read.operation()) {
      case BSET, BCLR -> 0;
      case BRCLR, BRSET ->
          read.operand(1) instanceof Operand.Immediate bit ? 1 << bit.value() : UNKNOWN;
      case BFEXT ->
          read.operand(2) instanceof Operand.BitField field && field.width() == 1
              ? 1 << field.offset()
              : UNKNOWN;
      case LD -> maskOf(places.instructionAt(read.next()));
      default -> UNKNOWN;
    };
  }

  private int maskOf(Instruction afterLoad) {
    return switch (afterLoad.operation()) {
      case OR -> 0;
      case AND, BIT ->
          afterLoad.operand(1) instanceof Operand.Immediate mask ? mask.value() & 0xFF : UNKNOWN;
      case BRCLR, BRSET, BFEXT -> testedBits(afterLoad);
      default -> UNKNOWN;
    };
  }

  private void explain() {
    if (!explained) {
      explained = true;
      warnings.accept(
          Diagnostic.warning(
                  "the firmware found CPMUIFLG.LOCKIF set and ran on, but the PLL is not locked and the"
                      + " clock is not yet the one programmed; LOCKIF marks any change of LOCK, so wait for LOCK")
              .withTime(readAt)
              .withLocation(CodeLocation.of(reader))
              .withFact("register", "CPMUIFLG"));
    }
  }
}
