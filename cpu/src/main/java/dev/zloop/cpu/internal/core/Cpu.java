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
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.translator.Translator;
import dev.zloop.cpu.internal.translator.Tuning;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The S12Z CPU, which also drives the scheduler. It knows the rest of the chip only by ports.
 *
 * <ul>
 *   <li>Inputs: {@code clock} (two ticks per bus cycle); {@code level} and {@code vector} of the
 *       winning interrupt; {@code vectorBase}; {@code xirq}; {@code machineException}, whose rising
 *       edge is latched.
 *   <li>Outputs: {@code acknowledge}, with the vector number, at each vector fetch; {@code ipl};
 *       {@code waiting} during WAI; {@code stopped} during STOP.
 * </ul>
 *
 * <p>A <em>boundary</em> is the end of an instruction or of an exception sequence. How a run is cut
 * into calls of {@link #run} and {@link #step} never changes what happens.
 */
public final class Cpu implements Peripheral, AddressSpace.Initiator {
  private static final int NO_ADDRESS = -1;

  private final Scheduler scheduler;
  private final AddressSpace space;
  private final Timeline time;
  private final RegisterFile registers;
  private final DataBus bus;
  private final Observers observers = new Observers();
  private final ExceptionSequencer sequencer;
  private @Nullable Halt pendingHalt;

  /** The breakpoint that the last run stopped at, until the CPU moves on. */
  private int reportedBreakpoint = NO_ADDRESS;

  /** The address whose watchers have been told, until the CPU moves on. */
  private int announced = NO_ADDRESS;

  private final transient Set<Integer> breakpoints = new HashSet<>();
  private final transient Map<Integer, Runnable> watches = new HashMap<>();
  private transient boolean running;
  private transient Engine engine = Engine.TRANSLATOR;
  private transient @Nullable Interpreter interpreter;
  private transient @Nullable Translator translator;
  private transient @Nullable InstructionTracer tracer;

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
    space.setInitiator(this);
  }

  /** May be called at any time. The reset vector is fetched when the CPU next runs. */
  @Override
  public void reset(ResetCause cause) {
    if (cause == ResetCause.POWER_ON) {
      registers.set(Register.S, 0);
    }
    moveOn();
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

  /** Stops runs before the instruction at this address. Running again executes it. */
  public void addBreakpoint(int address) {
    breakpoints.add(address & ADDRESS_MASK);
    interpreter().setBreakpoint(address & ADDRESS_MASK, true);
  }

  public void removeBreakpoint(int address) {
    int place = address & ADDRESS_MASK;
    breakpoints.remove(place);
    interpreter().setBreakpoint(place, watches.containsKey(place));
  }

  /**
   * Runs {@code watcher} whenever the instruction at this address is about to execute. An exception
   * that it causes is taken before that instruction.
   */
  public void watch(int address, Runnable watcher) {
    watches.merge(
        address & ADDRESS_MASK,
        watcher,
        (first, second) ->
            () -> {
              first.run();
              second.run();
            });
    interpreter().setBreakpoint(address & ADDRESS_MASK, true);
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

  /** Sets the tracer, or removes it if null. The CPU is several times slower while it has one. */
  public void setTracer(@Nullable InstructionTracer tracer) {
    this.tracer = tracer;
    time.endBurst();
  }

  /** Sets the observer of loads and stores, or removes it if null. It forces the interpreter. */
  public void setAccessObserver(@Nullable AccessObserver observer) {
    bus.setObserver(observer);
    time.endBurst();
  }

  /**
   * Keeps {@code mark} at the lowest S from now on, or stops if it is null. Observers may read and
   * restart the mark whenever they are called.
   */
  public void trackStack(@Nullable StackMark mark) {
    if (mark != registers.stackMark) {
      registers.stackMark = mark;
      interpreter().forgetCode();
    }
  }

  public Engine engine() {
    return engine;
  }

  /** May be called at any time. The default is the translator. */
  public void setEngine(Engine engine) {
    this.engine = engine;
    time.endBurst();
  }

  /** Starts the translator afresh with other settings. Call it between runs. */
  public void tune(Tuning tuning) {
    translator = new Translator(datapath(), space, interpreter(), tuning);
  }

  public Translator.Statistics translatorStatistics() {
    return translator().statistics();
  }

  @Override
  public void guardsChanged() {
    bus.guardsChanged();
  }

  /** Where every reset leads instead of the reset vector; empty to use the vector. */
  public void setStartAddress(OptionalInt address) {
    sequencer.setStartAddress(
        address.isPresent() ? OptionalInt.of(address.getAsInt() & ADDRESS_MASK) : address);
  }

  /** A register's value, zero-extended. */
  public int get(Register register) {
    return registers.get(register);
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

  /** Between runs, the next instruction. */
  public int pc() {
    return registers.pc;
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

  public boolean isClockRunning() {
    return time.isClockRunning();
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
    return translator == null ? 0 : translator.waitsUntil();
  }

  private Halt advance(long endTime, boolean stepping) {
    if (running) {
      throw new IllegalStateException("the CPU cannot be run from inside its own run");
    }
    if (translator != null) {
      translator.forgetWait();
    }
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
          moveOn();
        } else if (tellsWatcher()) {
          progressed = false;
        } else if (!stepping && hitsBreakpoint()) {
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

  private void moveOn() {
    reportedBreakpoint = NO_ADDRESS;
    announced = NO_ADDRESS;
  }

  private boolean tellsWatcher() {
    Runnable watcher =
        watches.isEmpty() || announced == registers.pc ? null : watches.get(registers.pc);
    if (watcher == null) {
      return false;
    }
    announced = registers.pc;
    watcher.run();
    return true;
  }

  private boolean hitsBreakpoint() {
    if (reportedBreakpoint == registers.pc
        || !interpreter().isAtBreakpoint()
        || !breakpoints.contains(registers.pc)) {
      return false;
    }
    reportedBreakpoint = registers.pc;
    return true;
  }

  private void execute(long endTime, boolean stepping) {
    moveOn();
    time.startBurst(endTime);
    if (stepping || sequencer.isInterruptDelayed()) {
      time.allowOneInstruction();
    }
    if (tracer != null) {
      trace(tracer);
      interpreter().runBurst();
    } else if (engine == Engine.INTERPRETER || bus.observer() != null) {
      interpreter().runBurst();
    } else {
      translator().runBurst();
    }
  }

  private void trace(InstructionTracer listener) {
    time.endBurst();
    Instruction instruction = interpreter().nextInstruction();
    if (instruction != null) {
      listener.executing(instruction, scheduler.now());
    }
  }

  private void halt(Halt reason) {
    if (pendingHalt == null) {
      pendingHalt = reason;
    }
    time.endBurst();
  }

  private Translator translator() {
    if (translator == null) {
      tune(Tuning.DEFAULT);
    }
    return Objects.requireNonNull(translator);
  }

  private Datapath datapath() {
    return new Datapath(registers, time, bus, sequencer);
  }

  private Interpreter interpreter() {
    if (interpreter == null) {
      interpreter = new Interpreter(datapath(), space);
    }
    return interpreter;
  }
}
