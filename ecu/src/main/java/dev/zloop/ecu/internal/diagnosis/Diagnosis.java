package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Diagnostic.Kind;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.IgnoredWrites;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.place.MemoryAccess;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches the CPU and explains what goes wrong. The chip carries on wherever the firmware has a way
 * to; only what it cannot come back from is a <em>crash</em>, which halts the run.
 */
public final class Diagnosis {
  /** The handler address that an erased vector holds. */
  public static final int ERASED = 0xFFFFFF;

  private final Board board;
  private final Cpu cpu;
  private final Places places;
  private final ActiveHandlers handlers;
  private final transient CallStacks callStacks;
  private final transient Locations locations;
  private final Explanations explanations;
  private final transient Consumer<Diagnostic> messages;
  private final IncidentLog incidents;
  private final transient UnmodelledRegisters unmodelled;

  /** The access that the coming machine exception is about. */
  private @Nullable Refusal refusal;

  /** The address of an RTI that ended the machine exception's handler since the last reset. */
  private OptionalInt returnedFromMachineException = OptionalInt.empty();

  private @Nullable Diagnostic crash;

  public Diagnosis(
      Part part,
      Board board,
      Cpu cpu,
      Supplier<LoadedImages> images,
      MemoryAccess memory,
      Consumer<Diagnostic> messages) {
    this.board = board;
    this.cpu = cpu;
    this.messages = messages;
    places = new Places(part, board.space(), images);
    handlers = new ActiveHandlers(cpu, board.scheduler(), places);
    callStacks = new CallStacks(cpu, board.space(), images, memory, places, handlers);
    locations = new Locations(cpu, places, handlers, callStacks);
    explanations = new Explanations(part, board, cpu, places, handlers, locations);
    incidents = new IncidentLog(messages);
    unmodelled = new UnmodelledRegisters(part, board, cpu);
    board.space().onUnmodelled(unmodelled);
    new StaleLockFlag(board, places, this::warn);
    board
        .output("BUS.illegalAccess")
        .as(PortType.ILLEGAL_ACCESS)
        .watch(
            access -> {
              if (refusal == null) {
                refusal = new Refusal(access, now(), cpu.get(Register.S));
              }
            });
    cpu.addObserver(new Watcher());
  }

  public Places places() {
    return places;
  }

  public IncidentLog incidents() {
    return incidents;
  }

  public CallStacks callStacks() {
    return callStacks;
  }

  public ActiveHandlers handlers() {
    return handlers;
  }

  /**
   * An address in the code that is running now, with its line and call stack. It loads the debug
   * information.
   */
  public CodeLocation locate(int address) {
    return locations.locate(address);
  }

  /** The crash that halted the CPU, given once. */
  public Optional<Diagnostic> takeCrash() {
    Optional<Diagnostic> taken = Optional.ofNullable(crash);
    crash = null;
    return taken;
  }

  /** Passes on a warning of the board's, which knows only the address. */
  public void warn(Diagnostic warning) {
    Diagnostic located =
        warning
            .location()
            .map(at -> warning.withLocation(locations.locateAccess(at.address())))
            .orElse(warning);
    messages.accept(
        warning.facts().get(IgnoredWrites.FIRST_WRITE) instanceof Integer first
            ? located.withDetail("the first write was at PC " + places.code(first))
            : located);
  }

  /** Warns if a debugger's read of this address does not give the chip's value. */
  public void inspected(int address) {
    unmodelled.inspected(address);
  }

  /** Where the firmware is, and what it is waiting for if that can be told. */
  public String whereabouts() {
    return position() + locate(cpu.pc()).callStackText();
  }

  /** The same in one line, with no call stack, so that it loads no debug information. */
  public String position() {
    return "PC " + locations.outline(cpu.pc()) + activity().map(text -> ", " + text).orElse("");
  }

  private Optional<String> activity() {
    if (cpu.isAsleep()) {
      return Optional.of("asleep in " + explanations.sleepInstruction());
    }
    return unmodelled
        .awaited()
        .map(
            name ->
                "waiting on "
                    + name
                    + ", which is not modelled; --unmodelled "
                    + name
                    + "=VALUE, or the bench file's \"unmodelled\", sets what it reads as");
  }

  /** Whether the CPU is asleep or has no clock, and nothing is scheduled that could change that. */
  public boolean isDormant() {
    return isIdle() && board.scheduler().nextEventTime() == Time.NEVER;
  }

  /** Whether the CPU is asleep or has no clock. */
  public boolean isIdle() {
    return cpu.isAsleep() || !cpu.isClockRunning();
  }

  /** Why a {@linkplain #isDormant dormant} CPU stays so. */
  public Diagnostic explainSleep() {
    return explanations.sleep();
  }

  /** Explains a halt at BGND in special mode. */
  public Diagnostic explainBackground() {
    return byInstruction(Kind.BGND, cpu.instructionAddress(), "the CPU waits for the debugger");
  }

  /** Call this before the reset takes effect. */
  public void resetRequested(ResetCause cause) {
    String reason =
        switch (cause) {
          case POWER_ON, PIN -> null;
          case COP_TIMEOUT ->
              "the watchdog was not serviced in time; write 0x55 and then 0xAA to CPMUARMCOP";
          case COP_WRONG_VALUE ->
              "CPMUARMCOP was written with neither 0x55 nor 0xAA, as for a software reset";
          case COP_TOO_EARLY ->
              "the watchdog was serviced before its window, the last quarter of its period";
          case OSCILLATOR_MONITOR -> "the oscillator is enabled but has no clock";
        };
    if (reason != null) {
      Kind kind = cause == ResetCause.OSCILLATOR_MONITOR ? Kind.OSCILLATOR_RESET : Kind.COP_RESET;
      boolean byWrite = kind == Kind.COP_RESET && cause != ResetCause.COP_TIMEOUT;
      incidents.add(
          kind,
          byWrite ? cpu.instructionAddress() : -1,
          () ->
              (byWrite
                      ? byInstruction(kind, cpu.instructionAddress(), reason)
                      : meanwhile(kind, reason))
                  .withFact("cause", cause));
    }
  }

  private Diagnostic byInstruction(Kind kind, int address, String message) {
    return Diagnostic.of(kind, message).withTime(now()).withLocation(locations.culprit(address));
  }

  private Diagnostic meanwhile(Kind kind, String message) {
    Diagnostic diagnostic =
        Diagnostic.of(kind, message).withTime(now()).withLocation(locate(cpu.pc()));
    return activity().map(diagnostic::withDetail).orElse(diagnostic);
  }

  private long now() {
    return board.scheduler().now();
  }

  private Kind kindOf(ExceptionEntry entry) {
    return switch (entry.vector()) {
      case Vectors.MACHINE_EXCEPTION -> Kind.MACHINE_EXCEPTION;
      case Vectors.SPARE, Vectors.TRAP -> Kind.TRAP;
      case Vectors.SPURIOUS -> Kind.SPURIOUS_INTERRUPT;
      case Vectors.SWI ->
          places.isErased(cpu.instructionAddress()) ? Kind.ERASED_FLASH : Kind.UNHANDLED_EXCEPTION;
      default -> Kind.UNHANDLED_EXCEPTION;
    };
  }

  /** Why the firmware cannot go on from this entry, if it cannot. */
  private @Nullable String deadEnd(ExceptionEntry entry) {
    if (entry.handler() == ERASED) {
      return explanations.vectorWithSlot(entry) + " is erased, so there is no handler to run";
    }
    if (entry.vector() != Vectors.MACHINE_EXCEPTION) {
      return null;
    }
    if (!board.space().allows(IllegalAccess.Kind.OPCODE_FETCH, entry.handler())) {
      return explanations.vectorWithSlot(entry)
          + " leads to "
          + Hex.address(entry.handler())
          + ", where no code can run";
    }
    if (refusal != null && refusal.access().pc() == entry.handler() && !isCollision()) {
      return "that is the handler's own first instruction, so the exception would repeat for ever";
    }
    if (returnedFromMachineException.isPresent()) {
      return "the handler ended an earlier one with RTI at "
          + places.address(returnedFromMachineException.getAsInt())
          + ", but a machine exception stacks nothing to return to";
    }
    return null;
  }

  /** A collision ends with the flash command, however often the exception repeats until then. */
  private boolean isCollision() {
    return refusal != null && refusal.access().cause() == IllegalAccess.Cause.COLLISION;
  }

  private void crash(Diagnostic explanation) {
    crash = crash == null ? explanation : crash;
    cpu.requestHalt();
  }

  private final class Watcher extends ActiveHandlers.Follower {
    Watcher() {
      handlers.super();
    }

    @Override
    public void started(int startAddress) {
      refusal = null;
      returnedFromMachineException = OptionalInt.empty();

      super.started(startAddress);
      if (startAddress == ERASED) {
        crash(Diagnostic.of(Kind.NO_RESET_VECTOR, "the reset vector is erased").withTime(now()));
      }
    }

    @Override
    public void exceptionEntered(ExceptionEntry entry) {
      if (entry.vector() < Vectors.XIRQ || entry.handler() == ERASED) {
        explain(entry);
      }
      super.exceptionEntered(entry);
    }

    private void explain(ExceptionEntry entry) {
      Kind kind = kindOf(entry);
      boolean isIncident = kind != Kind.UNHANDLED_EXCEPTION;
      String deadEnd = deadEnd(entry);
      if (deadEnd != null) {
        crash(explanations.entry(kind, entry, refusal).withDetail(deadEnd));
        if (isIncident) {
          incidents.count(kind);
        }
      } else if (isIncident && !(isCollision() && handlers.isInMachineException())) {
        incidents.add(
            kind,
            cpu.instructionAddress(),
            () ->
                explanations
                    .entry(kind, entry, refusal)
                    .withDetail("the handler at " + places.address(entry.handler()) + " runs"));
      }
      if (kind == Kind.MACHINE_EXCEPTION) {
        refusal = null;
      }
    }

    @Override
    public void handlerLeft(int returnAddress, int iplBefore, int iplAfter) {
      // A handler may build a frame of its own, and then it returns to code.
      if (handlers.isInMachineException()
          && (places.isErased(returnAddress)
              || refusal != null
              || !board.space().allows(IllegalAccess.Kind.OPCODE_FETCH, returnAddress))) {
        returnedFromMachineException = OptionalInt.of(cpu.instructionAddress());
      }
      super.handlerLeft(returnAddress, iplBefore, iplAfter);
    }

    @Override
    public void background(Instruction instruction) {
      if (!board.specialMode()) {
        note(
            Kind.BGND,
            instruction,
            "with no debugger it does nothing; it marks an unhandled interrupt, or is a zero byte run as code");
      }
    }

    @Override
    public void dividedByZero(Instruction instruction) {
      note(
          Kind.DIVISION_BY_ZERO,
          instruction,
          "the chip's result is undefined; here the register keeps its value");
    }

    @Override
    public void undefinedInstruction(Instruction instruction) {
      note(
          Kind.UNDEFINED_INSTRUCTION,
          instruction,
          "the manual does not say what it does; here it does nothing");
    }

    private void note(Kind kind, Instruction instruction, String meaning) {
      int address = instruction.address();
      incidents.add(kind, address, () -> byInstruction(kind, address, meaning));
    }
  }
}
