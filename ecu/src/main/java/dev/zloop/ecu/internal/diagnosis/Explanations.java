package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Diagnostic.Kind;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.peripherals.internal.mmc.ErrorCode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes the diagnostics of exceptions and sleeps: what happened, where, and what to do about it.
 */
final class Explanations {
  /** How far from SP an access still counts as one to the stack: a little more than a frame. */
  static final int STACK_REACH = 32;

  private final transient Part part;
  private final Board board;
  private final Cpu cpu;
  private final Places places;
  private final ActiveHandlers handlers;
  private final transient Locations locations;

  Explanations(
      Part part,
      Board board,
      Cpu cpu,
      Places places,
      ActiveHandlers handlers,
      Locations locations) {
    this.part = part;
    this.board = board;
    this.cpu = cpu;
    this.places = places;
    this.handlers = handlers;
    this.locations = locations;
  }

  Diagnostic sleep() {
    long now = board.scheduler().now();
    if (!cpu.isAsleep()) {
      return Diagnostic.of(
              Kind.ENDLESS_SLEEP,
              "the CPU has no clock, and nothing will start it: is RESET held low?")
          .withTime(now);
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
    return Diagnostic.of(Kind.ENDLESS_SLEEP, "nothing can end this sleep: " + sleepInstruction())
        .withTime(now)
        .withLocation(locations.culprit(cpu.instructionAddress()))
        .withDetail(reason);
  }

  /** Call this before the tracker has heard of the entry. */
  Diagnostic entry(Kind kind, ExceptionEntry entry, @Nullable Refusal refusal) {
    int vector = entry.vector();
    boolean byInstruction = vector >= Vectors.SPARE && vector <= Vectors.SYS;
    CodeLocation location =
        locations
            .locate(
                byInstruction ? cpu.instructionAddress() : entry.returnAddress(),
                handlers.pointerBefore(entry))
            .withIpl(entry.iplBefore());
    String cause =
        vector == Vectors.SPURIOUS ? "a request was withdrawn before its vector was fetched" : "";
    Diagnostic diagnostic =
        kind == Kind.MACHINE_EXCEPTION && refusal != null
            ? illegalAccess(refusal, entry)
            : Diagnostic.of(kind, cause)
                .withTime(entry.startTime())
                .withLocation(byInstruction ? locations.blame(location) : location);
    return title(kind, vector)
        .map(diagnostic::withTitle)
        .orElse(diagnostic)
        .withFact("vector", vector)
        .withFact("handler", entry.handler());
  }

  private Optional<String> title(Kind kind, int vector) {
    if (kind != Kind.TRAP && kind != Kind.UNHANDLED_EXCEPTION) {
      return Optional.empty();
    }
    return Optional.of(
        switch (vector) {
          case Vectors.SPARE -> "unimplemented opcode (SPARE trap)";
          case Vectors.TRAP -> "unimplemented opcode (TRAP)";
          case Vectors.SYS -> "system call";
          case Vectors.SWI -> "software interrupt";
          default -> "interrupt " + places.vector(vector);
        });
  }

  private Diagnostic illegalAccess(Refusal refusal, ExceptionEntry entry) {
    IllegalAccess access = refusal.access();
    String bytes = Counts.of(access.size(), "byte");
    String what =
        switch (access.kind()) {
          case OPCODE_FETCH -> "opcode fetch from ";
          case VECTOR_FETCH -> "vector fetch from ";
          case LOAD -> "load of " + bytes + " from ";
          case STORE -> "store of " + bytes + " to ";
        };
    boolean fetch = access.kind() == IllegalAccess.Kind.OPCODE_FETCH;
    boolean byCpu = access.master().isEmpty();

    CodeLocation location =
        locations.locateFault(refusal, entry).withIpl(Locations.iplOf(access.ccw()));
    Diagnostic diagnostic =
        Diagnostic.of(
                Kind.MACHINE_EXCEPTION,
                (byCpu ? "" : access.master() + "'s ")
                    + what
                    + access.region()
                    + " at "
                    + Hex.address(access.address())
                    + places
                        .variable(access.address(), access.size())
                        .map(name -> " (" + name + ")")
                        .orElse(""))
            .withTime(refusal.time())
            .withLocation(fetch || !byCpu ? location : locations.blame(location))
            .withFact("access", access.kind())
            .withFact("address", access.address())
            .withFact("size", access.size())
            .withFact("region", access.region())
            .withFact("cause", access.cause())
            .withFact("mmcec", ErrorCode.of(access));
    for (String detail :
        List.of(fetch ? caller(refusal.stackPointer()) : "", errorCode(access), advice(refusal))) {
      diagnostic = detail.isEmpty() ? diagnostic : diagnostic.withDetail(detail);
    }
    return diagnostic;
  }

  private String errorCode(IllegalAccess access) {
    int code = ErrorCode.of(access);
    Integer register = part.registers().symbols().get("MMCEC");
    boolean stale = register != null && board.space().peek(register, 2) != code;
    return "MMCEC = %s (%s)%s"
        .formatted(
            Hex.of(code, 4),
            ErrorCode.describe(code),
            stale ? ", but the register still holds an earlier error" : "");
  }

  private static String advice(Refusal refusal) {
    IllegalAccess access = refusal.access();
    int distance = (refusal.stackPointer() - access.address()) << Byte.SIZE >> Byte.SIZE;
    return switch (access.cause()) {
      case FORBIDDEN ->
          access.kind() != IllegalAccess.Kind.OPCODE_FETCH && Math.abs(distance) < STACK_REACH
              ? "SP is "
                  + Hex.address(refusal.stackPointer())
                  + ": the stack has left RAM, or SP was never set"
              : "";
      case COLLISION ->
          "a flash command is running, and "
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
          "the word has more wrong bits than ECC can correct"
              + (access.region() == Region.RAM
                  ? "; an aligned store of the whole word fixes it"
                  : ", as after programming it twice or a reset during a flash command; erasing fixes it");
    };
  }

  /** After a jump through a bad pointer, this may be a trace even where no caller is found. */
  private String caller(int stackPointer) {
    int top =
        board.space().regionAt(stackPointer) == Region.RAM
            ? board.space().peek(stackPointer, 3)
            : 0;
    return board.space().allows(IllegalAccess.Kind.OPCODE_FETCH, top)
        ? "the top of the stack holds " + places.address(top)
        : "";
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
