package dev.zloop.cpu.internal.core;

import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Observers;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Sequencer;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.BusTiming;
import dev.zloop.cpu.internal.timing.InstructionTiming;
import dev.zloop.cpu.internal.timing.SequenceTiming;
import java.util.OptionalInt;

/** Chapter 7: reset, the ways into a handler, and the way out. */
final class ExceptionSequencer implements Sequencer {
  /** In place of a vector number: whichever interrupt wins at the vector fetch. */
  private static final int WINNER = -1;

  /** The ways into a handler, which differ in their time and in whether they stack a frame. */
  private enum Route {
    STACKING(SequenceTiming.EXCEPTION),
    CHAINED(SequenceTiming.CHAINED_RETURN - SequenceTiming.RETURN),
    FROM_SLEEP(SequenceTiming.WAKE_TO_HANDLER),
    MACHINE_EXCEPTION(SequenceTiming.MACHINE_EXCEPTION);

    final int ticks;

    Route(int ticks) {
      this.ticks = ticks;
    }
  }

  private static final int MASKS = Ccw.I | Ccw.X | Ccw.IPL;

  private final PeripheralContext chip;
  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final StackFrame frame;
  private final InterruptLines lines;
  private final Sleep sleep;
  private final Observers<CpuObserver> observers;
  private final Runnable enterBackgroundMode;
  private boolean inReset = true;
  private int reportedControl = Ccw.AFTER_RESET;
  private OptionalInt startAddress = OptionalInt.empty();

  ExceptionSequencer(
      PeripheralContext chip,
      RegisterFile registers,
      Timeline time,
      DataBus bus,
      Observers<CpuObserver> observers,
      Runnable enterBackgroundMode) {
    this.chip = chip;
    this.registers = registers;
    this.time = time;
    this.bus = bus;
    this.observers = observers;
    this.enterBackgroundMode = enterBackgroundMode;
    frame = new StackFrame(registers, bus);
    lines = new InterruptLines(chip, registers, time);
    sleep = new Sleep(chip, time);
  }

  void reset() {
    inReset = true;
    registers.reset();
    lines.clearMachineException();
    lines.setPhantom(false);
    lines.disableXirq();
    lines.publishIpl();
    sleep.end();
    time.endBurst();
  }

  void setStartAddress(OptionalInt address) {
    startAddress = address;
  }

  /** Makes the CPU go on from its PC, rather than from the reset vector. */
  void skipResetVector() {
    inReset = false;
  }

  boolean isInReset() {
    return inReset;
  }

  /** Where {@link #leaveReset} would lead now. */
  int peekStartAddress(AddressSpace space) {
    return startAddress.orElse(space.peek(lines.slotOf(Vectors.RESET) + 1, DataBus.POINTER_BYTES));
  }

  void requestSpurious() {
    lines.setPhantom(true);
    time.endBurst();
  }

  boolean hasStackedForSleep() {
    return sleep.hasStackedFrame();
  }

  boolean isAsleep() {
    return sleep.isAsleep();
  }

  /** Whether an interrupt waits only for the instruction after a CLI. */
  boolean isInterruptDelayed() {
    return registers.isUnmaskingDelayed() && lines.hasMaskable();
  }

  /** Brings the outputs up to date at a boundary, and returns whether any changed. */
  boolean updateOutputs() {
    reportMasks(registers.instructionAddress);
    return lines.publishIpl() || lines.publishXirqEnabled() || sleep.update(lines);
  }

  /** Fetches the reset vector if that is due, and returns whether it was. */
  boolean leaveReset() {
    if (!inReset) {
      return false;
    }
    inReset = false;
    time.spend(SequenceTiming.RESET);
    time.catchUp();
    registers.pc =
        startAddress.isPresent()
            ? startAddress.getAsInt()
            : bus.readVector(lines.slotOf(Vectors.RESET));
    registers.instructionAddress = registers.pc;
    lines.acknowledge(Vectors.RESET);
    time.spend(BusTiming.refill(registers.pc));
    if (isObserved()) {
      for (CpuObserver observer : observers.all()) {
        observer.started(registers.pc);
      }
    }
    return true;
  }

  /** Runs the sequence that is due before the next instruction, and returns whether one was. */
  boolean takeException() {
    boolean waking = sleep.isWaking();
    if (waking) {
      sleep.end();
    }
    if (lines.hasMachineException()) {
      lines.clearMachineException();
      enter(Route.MACHINE_EXCEPTION, Vectors.MACHINE_EXCEPTION);
    } else if (waking && sleep.continues()) {
      frame.discard();
      time.spend(SequenceTiming.WAKE_AND_CONTINUE);
    } else if (waking) {
      enter(Route.FROM_SLEEP, WINNER);
    } else if (lines.hasInterrupt()) {
      enter(Route.STACKING, WINNER);
    } else {
      return false;
    }
    return true;
  }

  @Override
  public void execute(Instruction instruction) {
    registers.pc = instruction.next();
    time.endBurst();
    switch (instruction.operation()) {
      case SPARE -> enter(Route.STACKING, Vectors.SPARE);
      case TRAP -> enter(Route.STACKING, Vectors.TRAP);
      case SWI -> enter(Route.STACKING, Vectors.SWI);
      case SYS -> enter(Route.STACKING, Vectors.SYS);
      case RTI -> returnFromHandler();
      case WAI -> fallAsleep(instruction, false);
      case STOP -> fallAsleep(instruction, true);
      case BGND -> background(instruction);
      default -> {
        if (isObserved()) {
          for (CpuObserver observer : observers.all()) {
            observer.undefinedInstruction(instruction);
          }
        }
      }
    }
  }

  @Override
  public void controlChanged() {
    time.catchUp();
    if (updateOutputs() || lines.hasMaskable() || lines.hasXirq()) {
      time.endBurst();
    }
    time.noticeNewEvents();
  }

  @Override
  public void dividedByZero(Instruction instruction) {
    time.endBurst();
    if (isObserved()) {
      for (CpuObserver observer : observers.all()) {
        observer.dividedByZero(instruction);
      }
    }
  }

  @Override
  public void stackPointerLoaded(int before) {
    if (isObserved()) {
      for (CpuObserver observer : observers.all()) {
        observer.stackPointerLoaded(
            before, registers.get(Register.S), registers.instructionAddress);
      }
    }
    time.endBurst();
  }

  /** Every change of a control bit ends its burst, so this is reached at that very boundary. */
  private void reportMasks(int address) {
    int before = reportedControl;
    if (((before ^ registers.control()) & MASKS) != 0 && !bus.isAbandoned()) {
      reportedControl = registers.control();
      for (CpuObserver observer : observers.all()) {
        observer.masksChanged(before, reportedControl, address);
      }
    }
  }

  private void enter(Route route, int requested) {
    time.catchUp();
    long startTime = chip.now();
    int returnAddress = registers.pc;
    int iplBefore = registers.ipl();
    time.spend(SequenceTiming.VECTOR_FETCH);
    time.catchUp();
    if (bus.isAbandoned()) {
      return;
    }

    int vector = requested;
    int level = iplBefore;
    if (requested == WINNER && lines.hasXirq()) {
      vector = Vectors.XIRQ;
    } else if (requested == WINNER && lines.hasWinner()) {
      vector = lines.vector();
      level = lines.level();
    } else if (requested == WINNER) {
      vector = Vectors.SPURIOUS;
      lines.setPhantom(false);
    }
    int handler = bus.readVector(lines.slotOf(vector));
    lines.acknowledge(vector);

    time.spend(route.ticks - SequenceTiming.VECTOR_FETCH);
    if (route == Route.STACKING) {
      frame.push();
    } else {
      time.spend(BusTiming.refill(handler));
    }
    boolean masksXirq = vector == Vectors.XIRQ || vector == Vectors.MACHINE_EXCEPTION;
    int kept = (registers.control() | registers.flags) & ~(Ccw.U | Ccw.IPL);
    registers.set(Register.CCW, kept | level << Ccw.IPL_SHIFT | Ccw.I | (masksXirq ? Ccw.X : 0));
    registers.pc = handler;
    time.catchUp();
    reportMasks(handler);
    if (isObserved()) {
      var entry =
          new ExceptionEntry(
              vector, handler, returnAddress, iplBefore, level, route == Route.CHAINED, startTime);
      for (CpuObserver observer : observers.all()) {
        observer.exceptionEntered(entry);
      }
    }
  }

  private void returnFromHandler() {
    int iplBefore = registers.ipl();
    time.spend(SequenceTiming.RETURN);
    frame.pull();
    time.catchUp();
    lines.publishIpl();
    reportMasks(registers.instructionAddress);
    if (isObserved()) {
      for (CpuObserver observer : observers.all()) {
        observer.handlerLeft(registers.pc, iplBefore, registers.ipl());
      }
    }
    if (lines.hasInterrupt() && !lines.hasMachineException()) {
      frame.reclaim();
      enter(Route.CHAINED, WINNER);
    } else {
      time.spend(BusTiming.refill(registers.pc));
    }
  }

  private void fallAsleep(Instruction instruction, boolean stop) {
    if (registers.isSet(Ccw.U) || (stop && registers.isSet(Ccw.S))) {
      return;
    }
    time.spend(SequenceTiming.ENTER_SLEEP - InstructionTiming.ticks(instruction));
    frame.push();
    sleep.enter(stop);
  }

  private void background(Instruction instruction) {
    if (chip.specialMode()) {
      time.spend(BusTiming.refill(registers.pc));
      enterBackgroundMode.run();
    }
    if (isObserved()) {
      for (CpuObserver observer : observers.all()) {
        observer.background(instruction);
      }
    }
  }

  /**
   * Brings the scheduler to the CPU's time, and tells whether there is news for an observer. The
   * first part does not depend on observers, so that adding one cannot change a run.
   */
  private boolean isObserved() {
    time.catchUp();
    return !observers.isEmpty() && !bus.isAbandoned();
  }
}
