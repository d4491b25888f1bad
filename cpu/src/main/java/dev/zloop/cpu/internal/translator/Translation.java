package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Sequencer;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.timing.BusTiming;
import org.jspecify.annotations.Nullable;

/** The superclass of generated classes. */
abstract class Translation {
  /** What a generated class is constructed from. */
  record Parts(
      Datapath datapath,
      Context context,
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
  private final Context context;
  private final Entrance[] entrances;
  private final Exit[] exits;
  private final int entryTicks;
  private final long @Nullable [] pathCounts;

  Translation(Parts parts) {
    registers = parts.datapath().registers();
    time = parts.datapath().time();
    bus = parts.datapath().bus();
    sequencer = parts.datapath().sequencer();
    context = parts.context();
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
    context.begin(budget, step == 0 ? 0 : entrances[step].instructions());
    long progress = Progress.starting(step == 0 ? budget : budget + entrances[step].ticks());
    Exit exit = exits[execute(progress, registers.flags, step)];
    time.spend(exit.ticks());
    registers.instructions += exit.instructions();
    if (pathCounts != null) {
      pathCounts[exit.path()]++;
    }
    if (bus.isAbandoned()) {
      context.undoStackPointer();
    }
    if (exit.reason() == Exit.Reason.OUT_OF_TIME && !time.burstContinues()) {
      // The last instruction ran a model or an observer, which has ended the burst.
      registers.pc = exit.pc();
      return Exit.Reason.EDGE;
    }
    registers.instructionAddress = exit.lastAddress();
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

  /** Returns the number of the exit. */
  abstract int execute(long progress, int flags, int step);
}
