package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.part.Part;
import java.util.ArrayList;
import java.util.List;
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
  private final ActiveHandlers handlers = new ActiveHandlers();
  private final Explanations explanations;
  private final transient Consumer<String> messages;
  private final transient IncidentLog incidents;
  private final transient UnmodelledRegisters unmodelled;
  private final transient List<HandlerListener> listeners = new ArrayList<>();

  /** The access that the coming machine exception is about. */
  private @Nullable Refusal refusal;

  /** The address of an RTI that ended the machine exception's handler since the last reset. */
  private OptionalInt returnedFromMachineException = OptionalInt.empty();

  private @Nullable String crash;

  /** Hears of handlers by the names of their vectors. */
  public interface HandlerListener {
    void entered(String vector, ExceptionEntry entry);

    void left(String vector, int iplAfter);

    default void reset(int startAddress) {}
  }

  public Diagnosis(
      Part part, Board board, Cpu cpu, Supplier<LoadedImages> images, Consumer<String> messages) {
    this.board = board;
    this.cpu = cpu;
    this.messages = messages;
    places = new Places(part, board.space(), images);
    explanations = new Explanations(part, board, cpu, places, handlers);
    incidents = new IncidentLog(messages);
    unmodelled = new UnmodelledRegisters(part, board, cpu);
    board.space().onUnmodelled(unmodelled);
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

  public void addListener(HandlerListener listener) {
    listeners.add(listener);
  }

  /** The explanation of the crash that halted the CPU, given once. */
  public Optional<String> takeCrash() {
    Optional<String> taken = Optional.ofNullable(crash);
    crash = null;
    return taken;
  }

  public void warn(Board.Warning warning) {
    messages.accept(
        "warning at "
            + Time.format(warning.time())
            + ", PC "
            + places.address(warning.pc())
            + ": "
            + warning.message());
  }

  /** Warns if a debugger's read of this address does not give the chip's value. */
  public void inspected(int address) {
    unmodelled.inspected(address);
  }

  /** Where the firmware is, and what it is waiting for if that can be told. */
  public String whereabouts() {
    return "PC "
        + places.address(cpu.pc())
        + handlers.describe(places)
        + (cpu.isAsleep() ? ", asleep in " + explanations.sleepInstruction() : "")
        + unmodelled
            .awaited()
            .map(
                name ->
                    ", waiting on "
                        + name
                        + ", which is not modelled; --unmodelled "
                        + name
                        + "=VALUE, or the bench file's \"unmodelled\", sets what it reads as")
            .orElse("");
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
  public String explainSleep() {
    return explanations.sleep();
  }

  /** Explains a halt at BGND in special mode. */
  public String explainBackground() {
    return "BGND at "
        + Time.format(now())
        + ": the CPU waits for the debugger\n"
        + explanations.culprit(cpu.instructionAddress(), cpu.ccw());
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
      boolean cop = cause != ResetCause.OSCILLATOR_MONITOR;
      boolean byWrite = cop && cause != ResetCause.COP_TIMEOUT;
      incidents.add(
          cop ? Incident.COP_RESET : Incident.OSCILLATOR_RESET,
          byWrite ? cpu.instructionAddress() : -1,
          () ->
              (cop ? "COP" : "oscillator monitor")
                  + " reset at "
                  + Time.format(now())
                  + ": "
                  + reason
                  + "\n"
                  + (byWrite
                      ? explanations.culprit(cpu.instructionAddress(), cpu.ccw())
                      : "  " + whereabouts()));
    }
  }

  private long now() {
    return board.scheduler().now();
  }

  private @Nullable Incident incidentOf(ExceptionEntry entry) {
    return switch (entry.vector()) {
      case Vectors.MACHINE_EXCEPTION -> Incident.MACHINE_EXCEPTION;
      case Vectors.SPARE, Vectors.TRAP -> Incident.TRAP;
      case Vectors.SPURIOUS -> Incident.SPURIOUS_INTERRUPT;
      case Vectors.SWI -> places.isErased(cpu.instructionAddress()) ? Incident.ERASED_FLASH : null;
      default -> null;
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

  private void crash(String explanation) {
    crash = crash == null ? explanation : crash;
    cpu.requestHalt();
  }

  private final class Watcher implements CpuObserver {
    @Override
    public void started(int startAddress) {
      handlers.clear();
      refusal = null;
      returnedFromMachineException = OptionalInt.empty();
      listeners.forEach(listener -> listener.reset(startAddress));
      if (startAddress == ERASED) {
        crash("reset at " + Time.format(now()) + ": the reset vector is erased");
      }
    }

    @Override
    public void exceptionEntered(ExceptionEntry entry) {
      Incident incident = incidentOf(entry);
      String deadEnd = deadEnd(entry);
      if (deadEnd != null) {
        crash(explanations.entry(entry, refusal) + "\n  " + deadEnd);
        if (incident != null) {
          incidents.count(incident);
        }
      } else if (incident != null && !(isCollision() && handlers.isInMachineException())) {
        incidents.add(
            incident,
            cpu.instructionAddress(),
            () ->
                explanations.entry(entry, refusal)
                    + "\n  the handler at "
                    + places.address(entry.handler())
                    + " runs");
      }
      if (entry.vector() == Vectors.MACHINE_EXCEPTION) {
        refusal = null;
        handlers.clear();
      }
      handlers.enter(entry.vector());
      for (int i = 0; i < listeners.size(); i++) {
        listeners.get(i).entered(places.vector(entry.vector()), entry);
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
      for (int i = 0; i < listeners.size(); i++) {
        OptionalInt vector = handlers.innermost();
        listeners
            .get(i)
            .left(vector.isPresent() ? places.vector(vector.getAsInt()) : "no handler", iplAfter);
      }
      handlers.leave();
    }

    @Override
    public void background(Instruction instruction) {
      if (!board.specialMode()) {
        note(
            Incident.BGND,
            instruction,
            "BGND",
            "with no debugger it does nothing; it marks an unhandled interrupt, or is a zero byte run as code");
      }
    }

    @Override
    public void dividedByZero(Instruction instruction) {
      note(
          Incident.DIVISION_BY_ZERO,
          instruction,
          "division by zero",
          "the chip's result is undefined; here the register keeps its value");
    }

    @Override
    public void undefinedInstruction(Instruction instruction) {
      note(
          Incident.UNDEFINED_INSTRUCTION,
          instruction,
          "undefined instruction",
          "the manual does not say what it does; here it does nothing");
    }

    private void note(Incident incident, Instruction instruction, String what, String meaning) {
      incidents.add(
          incident,
          instruction.address(),
          () ->
              what
                  + " at "
                  + Time.format(now())
                  + ": "
                  + meaning
                  + "\n"
                  + explanations.culprit(instruction.address(), cpu.ccw()));
    }
  }
}
