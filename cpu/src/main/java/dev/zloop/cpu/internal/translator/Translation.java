package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.timing.BusTiming;
import org.jspecify.annotations.Nullable;

/** The superclass of generated classes, with what their code calls. */
abstract class Translation {
  /** Flags in locals: N and V are sign bits, Z is set when its local is 0, and C is 0 or 1. */
  static final int N_SHIFT = Integer.numberOfLeadingZeros(Flags.N);

  static final int V_SHIFT = Integer.numberOfLeadingZeros(Flags.V);

  /** What a generated class is constructed from. */
  record Parts(
      Datapath datapath,
      Entrance[] entrances,
      Exit[] exits,
      int entryTicks,
      long @Nullable [] pathCounts) {}

  /** What the code at a step takes as spent since the last join, and not yet counted. */
  record Entrance(int ticks, int instructions) {}

  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final Entrance[] entrances;
  private final Exit[] exits;
  private final int entryTicks;
  private final long @Nullable [] pathCounts;

  /** The tick at which the budget of the run in progress is used up. */
  private long endTick;

  private long instructionsBefore;

  Translation(Parts parts) {
    registers = parts.datapath().registers();
    time = parts.datapath().time();
    bus = parts.datapath().bus();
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
    if (exit.reason() == Exit.Reason.OUT_OF_TIME && !time.burstContinues()) {
      // The last instruction reached a register, and its model has ended the burst.
      registers.pc = exit.pc();
      return Exit.Reason.EDGE;
    }
    registers.instructionAddress = exit.last();
    if (exit.pc() == Exit.COMPUTED) {
      time.spend(BusTiming.refill(registers.pc));
    } else {
      registers.pc = exit.pc();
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

  final int readRegister(int budgetLeft, int address, int size) {
    spendDownTo(budgetLeft);
    return bus.readAtItsTime(address, size);
  }

  final void writeRegister(int budgetLeft, int address, int size, int value) {
    spendDownTo(budgetLeft);
    bus.writeAtItsTime(AccessObserver.Kind.WRITE, address, size, value);
  }

  /** Ends the budget with the burst, which a model may have shortened. Returns the ticks lost. */
  final int shortenBudget() {
    if (time.limit() >= endTick) {
      return 0;
    }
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
