package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.RegisterHandle;
import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Sequencer;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.BusTiming;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The superclass of generated classes, with what their code calls. */
abstract class Translation {
  /** Flags in locals: N and V are sign bits, Z is set when its local is 0, and C is 0 or 1. */
  static final int N_SHIFT = Integer.numberOfLeadingZeros(Flags.N);

  static final int V_SHIFT = Integer.numberOfLeadingZeros(Flags.V);

  private static final Register[] REGISTERS = Register.values();
  private static final int STACK_POINTER = Register.S.ordinal();

  // An access is described by one constant, to keep generated code short.
  private static final int WRITE_BIT = 8;
  private static final int SIZE_MASK = WRITE_BIT - 1;
  private static final int PC_SHIFT = 4;

  /** What a generated class is constructed from. */
  record Parts(
      Datapath datapath,
      AddressSpace space,
      Entrance[] entrances,
      Exit[] exits,
      int entryTicks,
      long @Nullable [] pathCounts) {}

  /** What the code at a step takes as spent since the last join, and not yet counted. */
  record Entrance(int ticks, int instructions) {}

  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final Sequencer sequencer;
  private final AddressSpace space;
  private final Entrance[] entrances;
  private final Exit[] exits;
  private final int entryTicks;
  private final long @Nullable [] pathCounts;

  /** The tick at which the budget of the run in progress is used up. */
  private long endTick;

  private long instructionsBefore;

  /** S as a reset within the last instruction has left it. */
  private int stackPointerAfterReset;

  Translation(Parts parts) {
    registers = parts.datapath().registers();
    time = parts.datapath().time();
    bus = parts.datapath().bus();
    sequencer = parts.datapath().sequencer();
    space = parts.space();
    entrances = parts.entrances();
    exits = parts.exits();
    entryTicks = parts.entryTicks();
    pathCounts = parts.pathCounts();
  }

  /** Executes only instructions that start less than {@code budget} ticks from now. */
  final Exit.Reason run(int step, int budget) {
    if (budget <= entryTicks) {
      return Exit.Reason.OUT_OF_TIME;
    }
    endTick = time.ticks() + budget;
    instructionsBefore = registers.instructions;
    if (step != 0) {
      budget += entrances[step].ticks();
      instructionsBefore -= entrances[step].instructions() + step;
    }
    Exit exit = exits[execute(budget, registers.flags, step)];
    time.spend(exit.ticks());
    registers.instructions += exit.instructions();
    if (pathCounts != null) {
      pathCounts[exit.path()]++;
    }
    if (bus.isAbandoned()) {
      // A reset is repeated once the instruction has ended, but for what it did to S.
      registers.cells()[STACK_POINTER] = stackPointerAfterReset;
    }
    if (exit.reason() == Exit.Reason.OUT_OF_TIME && !time.burstContinues()) {
      // The last instruction ran a model or an observer, which has ended the burst.
      registers.pc = exit.pc();
      return Exit.Reason.EDGE;
    }
    registers.instructionAddress = exit.last().address();
    if (exit.pc() == Exit.COMPUTED) {
      time.spend(BusTiming.refill(registers.pc));
    } else {
      registers.pc = exit.pc();
    }
    if (exit.reason() == Exit.Reason.SEQUENCE) {
      sequencer.execute(exit.last());
    }
    return exit.reason();
  }

  /** Ends by storing the registers and calling {@link #leave}, and returns the exit's number. */
  abstract int execute(int budget, int flags, int step);

  final void leave(int budgetLeft, int instructions, int flags, int computedPc) {
    spendDownTo(budgetLeft);
    registers.instructions = instructionsBefore + instructions;
    registers.flags = flags;
    registers.pc = computedPc;
  }

  final void publish(int instructions, int flags, int address) {
    registers.instructions = instructionsBefore + instructions;
    registers.flags = flags;
    registers.pc = address;
    registers.instructionAddress = address;
  }

  /** {@code handle} is that of the address {@code expected}, which a pointer need not give. */
  final int readRegister(
      int budgetLeft, RegisterHandle handle, int expected, int address, int size) {
    spendDownTo(budgetLeft);
    time.catchUp(BusTiming.READ);
    int value = 0;
    if (!bus.isAbandoned()) {
      value = address == expected ? handle.read() : space.read(address, size);
    }
    return value;
  }

  final void tellOfRead(int address, int size, int value) {
    bus.tell(AccessObserver.Kind.READ, address, size, value);
  }

  final void writeRegister(
      int budgetLeft,
      RegisterHandle handle,
      int expected,
      int address,
      int size,
      int value,
      boolean watched) {
    spendDownTo(budgetLeft);
    time.catchUp(BusTiming.WRITE);
    if (bus.isAbandoned()) {
      return;
    }
    if (watched) {
      bus.tell(AccessObserver.Kind.WRITE, address, size, value);
    }
    if (address == expected) {
      handle.write(value);
    } else {
      space.write(address, size, value);
    }
  }

  /** Writes a part of the CCR, by its ordinal, at the end of an instruction. Returns NZVC. */
  final int writeControl(int budgetLeft, int part, int value, int next) {
    spendDownTo(budgetLeft);
    long limit = time.limit();
    int before = registers.control();
    registers.write(REGISTERS[part], value);
    if (registers.control() != before && time.ticks() < limit) {
      registers.pc = next;
      time.resumeBurst(limit);
      sequencer.controlChanged();
    }
    return registers.flags;
  }

  static int describeAccess(int instructionAddress, boolean write, int size) {
    return instructionAddress << PC_SHIFT | (write ? WRITE_BIT : 0) | size;
  }

  /** Tells the {@link VariableObserver} of an access to memory, if that matters to it. */
  final void observe(int budgetLeft, int instructions, int stackPointer, int address, int access) {
    VariableObserver observer = bus.variableObserver();
    if (observer != null && bus.isVariable(address, stackPointer)) {
      spendDownTo(budgetLeft);
      registers.instructions = instructionsBefore + instructions;
      registers.instructionAddress = access >>> PC_SHIFT;
      registers.pc = access >>> PC_SHIFT;
      registers.cells()[STACK_POINTER] = stackPointer;
      observer.accessed(
          (access & WRITE_BIT) != 0, address, access & SIZE_MASK, access >>> PC_SHIFT);
    }
  }

  final void returned(int instructionAddress, int target) {
    Objects.requireNonNull(bus.variableObserver()).returned(instructionAddress, target);
  }

  /** Ends the budget with the burst, which a model may have shortened. Returns the ticks lost. */
  final int shortenBudget() {
    time.noticeNewEvents();
    return time.limit() >= endTick ? 0 : cutBudget();
  }

  private int cutBudget() {
    stackPointerAfterReset = registers.cells()[STACK_POINTER];
    int lost = (int) (endTick - Math.max(time.limit(), time.ticks()));
    endTick -= lost;
    return lost;
  }

  private void spendDownTo(int budgetLeft) {
    time.skip(endTick - budgetLeft - time.ticks());
  }

  final long readPlain(int address, int size) {
    return bus.readPlain(address, size);
  }

  final int control() {
    return registers.control();
  }

  static int pack(int negative, int zero, int overflow, int carry) {
    return negative >>> N_SHIFT & Flags.N
        | Flags.zero(zero)
        | overflow >>> V_SHIFT & Flags.V
        | carry;
  }
}
