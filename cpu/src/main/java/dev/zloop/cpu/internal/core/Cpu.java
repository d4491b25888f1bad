package dev.zloop.cpu.internal.core;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.datapath.Observers;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.datapath.Watchpoint;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.translator.Translator;
import dev.zloop.cpu.internal.translator.Tuning;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The S12Z CPU, which also drives the scheduler. It knows the rest of the chip only by ports.
 *
 * <ul>
 *   <li>Inputs: {@code clock} (two ticks per bus cycle); {@code level} and {@code vector} of the
 *       winning interrupt; {@code vectorBase}; {@code xirq}; {@code machineException}, whose rising
 *       edge is latched.
 *   <li>Outputs: {@code acknowledge}, with the vector number, at each vector fetch; {@code ipl};
 *       {@code waiting} during WAI; {@code stopped} during STOP; {@code xirqEnabled} once X has
 *       been cleared.
 * </ul>
 *
 * <p>A <em>boundary</em> is the end of an instruction or of an exception sequence. How a run is cut
 * into calls of {@link #run} and {@link #step} never changes what happens.
 */
public final class Cpu implements Peripheral, AddressSpace.Initiator {
  /** For {@link #haltAtInstruction}. */
  public static final long NO_LIMIT = Long.MAX_VALUE;

  private final Scheduler scheduler;
  private final AddressSpace space;
  private final Timeline time;
  private final RegisterFile registers;
  private final DataBus bus;
  private final Observers<CpuObserver> observers = new Observers<>(new CpuObserver[0]);
  private final Breakpoints breakpoints;
  private final transient Engines engines;
  private final ExceptionSequencer sequencer;
  private @Nullable Halt pendingHalt;

  private List<Watchpoint.Hit> watchpointHits = List.of();

  private transient long instructionLimit = NO_LIMIT;
  private transient boolean running;

  /** Declares the ports and becomes the initiator of {@code space}. The CPU starts in reset. */
  public Cpu(PeripheralContext ports, Scheduler scheduler, AddressSpace space) {
    this.scheduler = scheduler;
    this.space = space;
    time = new Timeline(scheduler);
    registers = new RegisterFile(time);
    bus = new DataBus(space, time, registers);
    ports.input("clock", PortType.CLOCK).onChange(time::setClock);
    sequencer =
        new ExceptionSequencer(ports, registers, time, bus, observers, () -> halt(Halt.BACKGROUND));
    engines = new Engines(new Datapath(registers, time, bus, sequencer), space, scheduler);
    breakpoints = new Breakpoints(engines::interpreter);
    space.setInitiator(this);
  }

  /** May be called at any time. The reset vector is fetched when the CPU next runs. */
  @Override
  public void reset(ResetCause cause) {
    if (cause == ResetCause.POWER_ON) {
      registers.set(Register.S, 0);
    }
    breakpoints.moveOn();
    bus.setAbandoned(running);
    sequencer.reset();
  }

  /**
   * Runs instructions and events until the first boundary at or after {@code endTime}, or exactly
   * {@code endTime} while asleep, or another {@link Halt}. The scheduler is then at the CPU's time.
   */
  public Halt run(long endTime) {
    return advance(endTime, false);
  }

  /**
   * Does one thing, ignoring any breakpoint: an instruction, the entry to a handler or, while the
   * CPU sleeps, the next events. Leaving reset does not count.
   */
  public Halt step() {
    return advance(Time.NEVER, true);
  }

  /** Ends the run at the next boundary. Only the simulation's thread may call this. */
  public void requestHalt() {
    halt(Halt.REQUESTED);
  }

  /**
   * Halts a run, once, at the first boundary at which {@link #instructions} is at least {@code
   * count}. That is before any exception that follows the instruction. It replaces an earlier
   * count.
   */
  public void haltAtInstruction(long count) {
    instructionLimit = count;
    time.endBurst();
  }

  /**
   * Stops runs before the instruction at this address. Running again executes it. A breakpoint
   * stays until it has been removed as often as it was added.
   */
  public void addBreakpoint(int address) {
    breakpoints.add(address & ADDRESS_MASK);
  }

  public void removeBreakpoint(int address) {
    breakpoints.remove(address & ADDRESS_MASK);
  }

  /** Makes the next run stop at a breakpoint on the PC, even if the last one did. */
  public void rearmBreakpoint() {
    breakpoints.rearm();
  }

  /** Stops runs at the boundary after an access. Watchpoints are counted as breakpoints are. */
  public void addWatchpoint(Watchpoint watchpoint) {
    bus.setWatchpoints(bus.watchpoints().with(watchpoint));
  }

  public void removeWatchpoint(Watchpoint watchpoint) {
    bus.setWatchpoints(bus.watchpoints().without(watchpoint));
  }

  /** The accesses that caused the last {@link Halt#WATCHPOINT}, in order. */
  public List<Watchpoint.Hit> watchpointHits() {
    return watchpointHits;
  }

  /**
   * Runs {@code watcher} whenever the instruction at this address is about to execute. An exception
   * that it causes is taken before that instruction.
   */
  public void watch(int address, Runnable watcher) {
    breakpoints.addHook(address & ADDRESS_MASK, watcher);
  }

  /** Makes a request that is gone by the vector fetch. It waits for I and the IPL to let it in. */
  public void requestSpurious() {
    sequencer.requestSpurious();
  }

  public void addObserver(CpuObserver observer) {
    observers.add(observer);
  }

  public void removeObserver(CpuObserver observer) {
    observers.remove(observer);
  }

  /** The CPU is several times slower while it has a tracer. */
  public void addTracer(InstructionTracer tracer) {
    engines.tracers.add(tracer);
    time.endBurst();
  }

  public void removeTracer(InstructionTracer tracer) {
    engines.tracers.remove(tracer);
  }

  /** An observer of loads and stores forces the interpreter. */
  public void addAccessObserver(AccessObserver observer) {
    bus.addObserver(observer);
    time.endBurst();
  }

  /** A CPU has at most one, which stays. */
  public void observeVariables(VariableObserver observer) {
    bus.setVariableObserver(observer);
  }

  public void removeAccessObserver(AccessObserver observer) {
    bus.removeObserver(observer);
    time.endBurst();
  }

  /**
   * Keeps {@code mark} at the lowest S from now on, or stops if it is null. Observers may read and
   * restart the mark whenever they are called.
   */
  public void trackStack(@Nullable StackMark mark) {
    if (mark != registers.stackMark) {
      registers.stackMark = mark;
      bus.changeVersion();
      engines.interpreter().forgetCode();
    }
  }

  /** The counts of executions from the first call on, which must come between runs. */
  public ExecutionCounts countExecutions() {
    if (registers.counts == null) {
      registers.counts = new ExecutionCounts();
      bus.changeVersion();
      engines.interpreter().forgetCode();
    }
    return registers.counts;
  }

  public Engine engine() {
    return engines.chosen;
  }

  /** May be called at any time. The default is the translator. */
  public void setEngine(Engine engine) {
    engines.chosen = engine;
    time.endBurst();
  }

  /** Starts the translator afresh with other settings. Call it between runs. */
  public void tune(Tuning tuning) {
    engines.tune(tuning);
  }

  /** Gives {@code listings} the text of each translation that is made from now on. */
  public void listTranslations(Consumer<String> listings) {
    engines.translator().listTo(listings);
  }

  public Translator.Statistics translatorStatistics() {
    return engines.translator().statistics();
  }

  @Override
  public void guardsChanged() {
    bus.guardsChanged();
  }

  @Override
  public void handlesStale() {
    bus.changeVersion();
  }

  /** Where every reset leads instead of the reset vector; empty to use the vector. */
  public void setStartAddress(OptionalInt address) {
    sequencer.setStartAddress(
        address.isPresent() ? OptionalInt.of(address.getAsInt() & ADDRESS_MASK) : address);
  }

  /** A register's value, zero-extended. */
  public int get(Register register) {
    return register == Register.PC ? pc() : registers.get(register);
  }

  /**
   * Sets a register between runs as a debugger does, whatever the privilege. Setting the PC of a
   * CPU in reset takes the place of the reset sequence.
   */
  public void set(Register register, int value) {
    registers.set(register, value);
    if (register == Register.PC) {
      sequencer.skipResetVector();
    }
  }

  /** Between runs, the next instruction. In reset, that is where the reset will lead. */
  public int pc() {
    return sequencer.isInReset() ? sequencer.peekStartAddress(space) : registers.pc;
  }

  /** The instruction being executed or, at a boundary, the last that the CPU came to. */
  @Override
  public int instructionAddress() {
    return registers.instructionAddress;
  }

  @Override
  public int ccw() {
    return registers.get(Register.CCW);
  }

  /** The instructions executed so far. Resets do not clear this count. */
  public long instructions() {
    return registers.instructions;
  }

  /** The core clock's ticks so far, two per bus cycle. They go on during WAI and through resets. */
  public long ticks() {
    return time.elapsed();
  }

  /** The time that the CPU has come to, which within a burst is ahead of the scheduler's. */
  public long now() {
    return isClockRunning()
        ? Math.max(scheduler.now(), time.timeOf(time.ticks()))
        : scheduler.now();
  }

  public boolean isClockRunning() {
    return time.isClockRunning();
  }

  /** Whether the reset vector is still to be fetched. */
  public boolean isInReset() {
    return sequencer.isInReset();
  }

  /** S without the frame that WAI and STOP stack in advance. */
  public int programStackPointer() {
    return get(Register.S) + (sequencer.hasStackedForSleep() ? StackFrame.BYTES : 0);
  }

  /** Whether the CPU is in WAI or STOP. */
  public boolean isAsleep() {
    return sequencer.isAsleep();
  }

  /**
   * Just after a run, the time before which the CPU only goes round a loop that waits, unless an
   * event that is scheduled later comes first. It is not in the future if no such loop is known.
   */
  public long waitsUntil() {
    return engines.waitsUntil();
  }

  private Halt advance(long endTime, boolean stepping) {
    if (running) {
      throw new IllegalStateException("the CPU cannot be run from inside its own run");
    }
    engines.forgetWait();
    running = true;
    try {
      return dispatch(endTime, stepping);
    } finally {
      running = false;
    }
  }

  /** The operation dispatcher of figure 4-1. */
  private Halt dispatch(long endTime, boolean stepping) {
    boolean progressed = false;
    while (true) {
      settle();
      Halt halt = pendingHalt;
      if (halt != null) {
        pendingHalt = null;
        return halt;
      }
      if (bus.hasHits()) {
        watchpointHits = bus.takeHits();
        if (!watchpointHits.isEmpty()) {
          return Halt.WATCHPOINT;
        }
      }
      if (registers.instructions >= instructionLimit) {
        instructionLimit = NO_LIMIT;
        return Halt.INSTRUCTION_COUNT;
      }
      if (stepping && progressed) {
        return Halt.STEPPED;
      }
      if (scheduler.now() >= endTime) {
        return Halt.TIME;
      }
      if (sequencer.isAsleep() || !time.isClockRunning()) {
        long until = Math.min(scheduler.nextEventTime(), endTime);
        if (until == Time.NEVER) {
          return Halt.ASLEEP_FOR_EVER;
        }
        scheduler.advanceTo(until);
        progressed = true;
      } else if (!sequencer.leaveReset()) {
        progressed = true;
        if (sequencer.takeException()) {
          breakpoints.moveOn();
        } else if (breakpoints.runHooks(registers.pc)) {
          progressed = false;
        } else if (!stepping && breakpoints.halts(registers.pc)) {
          return Halt.BREAKPOINT;
        } else {
          execute(endTime, stepping);
        }
      }
    }
  }

  /** Brings the scheduler to the boundary, and lets the CPU and the chip react to each other. */
  private void settle() {
    while (true) {
      boolean arrived = time.catchUp();
      // An instruction that a reset has overtaken goes on to change registers.
      if (bus.isAbandoned()) {
        bus.setAbandoned(false);
        sequencer.reset();
      } else if (!arrived || !sequencer.updateOutputs()) {
        return;
      }
    }
  }

  private void execute(long endTime, boolean stepping) {
    breakpoints.moveOn();
    time.startBurst(endTime);
    if (stepping || sequencer.isInterruptDelayed()) {
      time.allowInstructions(1);
    } else if (instructionLimit != NO_LIMIT) {
      time.allowInstructions(instructionLimit - registers.instructions);
    }
    engines.runBurst();
  }

  private void halt(Halt reason) {
    if (pendingHalt == null) {
      pendingHalt = reason;
    }
    time.endBurst();
  }
}
