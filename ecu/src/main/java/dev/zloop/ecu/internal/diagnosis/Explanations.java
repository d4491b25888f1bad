package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.peripherals.internal.mmc.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The words for exceptions and sleeps: what happened, where, and what to do about it. */
final class Explanations {
  /** How far from SP an access still counts as one to the stack: a little more than a frame. */
  static final int STACK_REACH = 32;

  private final transient Part part;
  private final Board board;
  private final Cpu cpu;
  private final Places places;
  private final ActiveHandlers handlers;

  Explanations(Part part, Board board, Cpu cpu, Places places, ActiveHandlers handlers) {
    this.part = part;
    this.board = board;
    this.cpu = cpu;
    this.places = places;
    this.handlers = handlers;
  }

  String sleep() {
    if (!cpu.isAsleep()) {
      return "the CPU has no clock, and nothing will start it: is RESET held low?";
    }
    int level = board.input("CPU.level").as(PortType.INTEGER).get();
    String pending =
        level == 0 ? "" : places.vector(board.input("CPU.vector").as(PortType.INTEGER).get());
    String reason;
    if ((cpu.ccw() & Ccw.I) != 0) {
      reason =
          "I is set, so only XIRQ or a reset can wake the CPU"
              + (level == 0 ? "" : ", although " + pending + " is pending")
              + "; clear I with CLI first";
    } else if (level != 0) {
      reason = pending + " is pending, but its level " + level + " is not above the IPL";
    } else {
      reason =
          "no enabled interrupt source will fire"
              + (sleepInstruction().equals("STOP") ? " while the bus clock is stopped" : "")
              + "; check its enable bit, and that its priority level is not 0";
    }
    return "nothing can end this sleep: "
        + sleepInstruction()
        + "\n"
        + culprit(cpu.instructionAddress(), cpu.ccw())
        + "\n  "
        + reason;
  }

  String culprit(int address, int ccw) {
    return "  by  " + places.text(places.instructionAt(address)) + "  at " + context(address, ccw);
  }

  private String context(int address, int ccw) {
    return places.address(address)
        + ", IPL "
        + ((ccw & Ccw.IPL) >> Ccw.IPL_SHIFT)
        + handlers.describe(places);
  }

  private String machineException(ExceptionEntry entry, @Nullable Refusal refusal) {
    if (refusal == null) {
      return "machine exception at "
          + Time.format(entry.startTime())
          + "\n  before "
          + context(entry.returnAddress(), cpu.ccw());
    }
    IllegalAccess access = refusal.access();
    String bytes = Counts.of(access.size(), "byte");
    String what =
        switch (access.kind()) {
          case OPCODE_FETCH -> "opcode fetch from ";
          case VECTOR_FETCH -> "vector fetch from ";
          case LOAD -> "load of " + bytes + " from ";
          case STORE -> "store of " + bytes + " to ";
        };
    var text =
        new StringBuilder(
            "machine exception at "
                + Time.format(refusal.time())
                + ": "
                + what
                + access.region()
                + " at "
                + places.address(access.address()));
    if (access.kind() == IllegalAccess.Kind.OPCODE_FETCH) {
      text.append("\n  execution reached ")
          .append(context(access.pc(), access.ccw()))
          .append(caller(refusal.stackPointer()));
    } else {
      text.append('\n').append(culprit(access.pc(), access.ccw()));
    }
    int code = ErrorCode.of(access);
    text.append("\n  MMCEC = ")
        .append(Hex.of(code, 4))
        .append(" (")
        .append(ErrorCode.describe(code))
        .append(')');
    Integer register = part.registers().symbols().get("MMCEC");
    if (register != null && board.space().peek(register, 2) != code) {
      text.append(", but the register still holds an earlier error");
    }
    text.append(reason(access));
    int distance = (refusal.stackPointer() - access.address()) << Byte.SIZE >> Byte.SIZE;
    if (access.cause() == IllegalAccess.Cause.FORBIDDEN
        && access.kind() != IllegalAccess.Kind.OPCODE_FETCH
        && Math.abs(distance) < STACK_REACH) {
      text.append("\n  SP is ")
          .append(Hex.address(refusal.stackPointer()))
          .append(": the stack has left RAM, or SP was never set");
    }
    return text.toString();
  }

  private static String reason(IllegalAccess access) {
    return switch (access.cause()) {
      case FORBIDDEN -> "";
      case COLLISION ->
          "\n  a flash command is running, and "
              + access.region()
              + " cannot be read until FSTAT.CCIF is set again; "
              + switch (access.kind()) {
                case OPCODE_FETCH ->
                    "launch the command and wait for it in code that runs from RAM";
                case VECTOR_FETCH ->
                    "mask interrupts meanwhile, or move the vectors and handlers to RAM";
                case LOAD, STORE -> "wait for CCIF first";
              };
      case UNCORRECTABLE_ECC ->
          "\n  the word has more wrong bits than ECC can correct"
              + (access.region() == Region.RAM
                  ? "; an aligned store of the whole word mends it"
                  : ", as after programming it twice or a reset during a flash command; erasing mends it");
    };
  }

  /**
   * After a call through a bad pointer, the return address on the stack is the only trace of it.
   */
  private String caller(int stackPointer) {
    int top =
        board.space().regionAt(stackPointer) == Region.RAM
            ? board.space().peek(stackPointer, 3)
            : 0;
    return board.space().allows(IllegalAccess.Kind.OPCODE_FETCH, top)
        ? "\n  the top of the stack holds " + places.address(top)
        : "";
  }

  private String softwareException(String cause, ExceptionEntry entry) {
    return cause
        + " at "
        + Time.format(entry.startTime())
        + "\n"
        + culprit(cpu.instructionAddress(), entry.iplBefore() << Ccw.IPL_SHIFT);
  }

  String entry(ExceptionEntry entry, @Nullable Refusal refusal) {
    return switch (entry.vector()) {
      case Vectors.MACHINE_EXCEPTION -> machineException(entry, refusal);
      case Vectors.SPARE -> softwareException("unimplemented opcode (SPARE trap)", entry);
      case Vectors.TRAP -> softwareException("unimplemented opcode (TRAP)", entry);
      case Vectors.SYS -> softwareException("system call", entry);
      case Vectors.SWI ->
          softwareException(
              places.isErased(cpu.instructionAddress())
                  ? "execution ran into erased memory, whose 0xFF is SWI,"
                  : "software interrupt",
              entry);
      default ->
          (entry.vector() == Vectors.SPURIOUS
                  ? "spurious interrupt"
                  : "interrupt " + places.vector(entry.vector()))
              + " at "
              + Time.format(entry.startTime())
              + (entry.vector() == Vectors.SPURIOUS
                  ? ": a request was withdrawn before its vector was fetched"
                  : "")
              + "\n  before "
              + context(entry.returnAddress(), entry.iplBefore() << Ccw.IPL_SHIFT);
    };
  }

  String vectorWithSlot(ExceptionEntry entry) {
    int base = board.input("CPU.vectorBase").as(PortType.INTEGER).get();
    return "vector "
        + entry.vector()
        + " ("
        + places.vector(entry.vector())
        + ") at "
        + Hex.address(Vectors.slot(base, entry.vector()));
  }

  String sleepInstruction() {
    return board.output("CPU.stopped").as(PortType.LEVEL).get() ? "STOP" : "WAI";
  }
}
