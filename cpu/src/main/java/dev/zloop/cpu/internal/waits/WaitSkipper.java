package dev.zloop.cpu.internal.waits;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Skips loops that only wait. Now and then it watches the interpreter go round. If an {@link
 * Iteration} leaves everything as it was, every further one is the same until the burst ends, and
 * only its time and its instructions are counted. If it leaves everything but some counters, a
 * {@link CountingLoop} says for how long that holds. The shape of the loop does not matter: it may
 * call subroutines.
 */
public final class WaitSkipper {
  // A probe that fails puts the next a quarter further off, so busy code is seldom watched.
  private static final long MIN_INTERVAL = 64;
  private static final long MAX_INTERVAL = 16_000_000;

  // Probes that are close together look only for iterations as long as the last one found.
  private static final long THOROUGH_INTERVAL = 1 << 14;
  private static final int MAX_ITERATION = 1024;
  private static final int ITERATION_MARGIN = 16;

  /** Fewer instructions than this take less time than a probe does. */
  private static final int MIN_SKIP = 32;

  /** The same for a loop that counts in registers or memory, which costs more to prove. */
  private static final int MIN_COUNTING_SKIP = 4096;

  private final Datapath datapath;
  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final AddressSpace space;
  private final Interpreter interpreter;
  private final Iteration iteration;

  /** The address of each instruction of the iteration. */
  private final int[] route = new int[MAX_ITERATION + ITERATION_MARGIN];

  private int length;
  private long startTick;
  private @Nullable CountingLoop counting;
  private long interval = MIN_INTERVAL;
  private long lastProbe;
  private int lastLength;
  private long skipped;
  private long waitsUntil;

  public WaitSkipper(Datapath datapath, AddressSpace space, Interpreter interpreter) {
    this.datapath = datapath;
    registers = datapath.registers();
    time = datapath.time();
    bus = datapath.bus();
    this.space = space;
    this.interpreter = interpreter;
    iteration = new Iteration(datapath, space);
  }

  /** The instructions that were counted without being executed. */
  public long skipped() {
    return skipped;
  }

  /**
   * The time before which the last iteration found repeats unless something disturbs it; else past.
   */
  public long waitsUntil() {
    return waitsUntil;
  }

  public void forgetWait() {
    waitsUntil = 0;
  }

  /** The tick at which {@link #probe} is next due. */
  public long nextProbe() {
    // Restoring a snapshot takes the ticks back.
    lastProbe = Math.min(lastProbe, time.ticks());
    return lastProbe + interval;
  }

  /** Executes at least one instruction. */
  public void probe() {
    boolean found;
    bus.addObserver(iteration);
    try {
      found =
          findLoop(interval >= THOROUGH_INTERVAL ? MAX_ITERATION : lastLength + ITERATION_MARGIN);
    } finally {
      bus.removeObserver(iteration);
    }
    boolean isCheap = counting == null || iteration.hasReadRegister();
    if (found && skip() >= (isCheap ? MIN_SKIP : MIN_COUNTING_SKIP)) {
      lastLength = Math.min(length, MAX_ITERATION);
      interval = MIN_INTERVAL;
    } else {
      interval = Math.min(interval + interval / 4, MAX_INTERVAL);
    }
    counting = null;
    lastProbe = time.ticks();
  }

  /** Runs until an iteration has shown that it repeats, and returns whether one has. */
  private boolean findLoop(int longest) {
    begin();
    boolean mayMove = true;
    boolean mayCount = true;
    while (length < longest) {
      if (!step()) {
        return false;
      }
      if (mayMove && registers.pc == iteration.counterReader() && registers.pc != route[0]) {
        // From there, no count of an earlier iteration is still in use.
        mayMove = false;
        mayCount = true;
        begin();
      } else if (registers.pc == route[0] && iteration.hasSameStack()) {
        if (counting != null && counting.repeats()) {
          return true;
        }
        counting = null;
        if (iteration.hasChangedNothing() && !(mayCount && iteration.hasReadCounter())) {
          return true;
        }
        if (mayCount) {
          mayCount = false;
          var next = new CountingLoop(datapath, space, iteration.changes());
          begin();
          counting = next;
        }
      }
    }
    return false;
  }

  private void begin() {
    iteration.begin();
    length = 0;
    startTick = time.ticks();
    counting = null;
  }

  private boolean step() {
    boolean guarded = bus.hasGuards() && space.isGuarded(registers.pc, Instruction.MAX_LENGTH);
    route[length++] = registers.pc;
    Instruction instruction = counting == null ? null : interpreter.decodedAt(registers.pc);
    iteration.beforeInstruction();
    interpreter.step();
    iteration.afterInstruction();
    if (guarded || iteration.isDisturbed() || !time.burstContinues()) {
      return false;
    }
    if (counting != null
        && (instruction == null || !counting.follow(instruction, iteration.lastAccesses()))) {
      counting = null;
    }
    return true;
  }

  /** Returns the instructions skipped. */
  private long skip() {
    long ticks = time.ticks() - startTick;
    long until =
        Math.min(
            iteration.steadyUntil(),
            counting == null ? iteration.counterSteadyUntil() : counting.until());
    long most = counting == null ? Long.MAX_VALUE : counting.iterations();
    waitsUntil = Math.min(until, time.nextEventTime());
    if (most < Long.MAX_VALUE) {
      waitsUntil = Math.min(waitsUntil, time.timeOf(time.ticks() + most * ticks));
    }
    long end = Math.min(time.limit(), time.firstTickAt(until));
    // With nothing to wait for, the run is as endless as it is in the interpreter.
    boolean endless = end == Long.MAX_VALUE && most == Long.MAX_VALUE;
    long iterations = endless ? 0 : Math.min(most, (end - 1 - time.ticks()) / ticks);
    // The last is executed, and brings up to date whatever each iteration overwrites.
    iterations -= counting != null || iteration.hasWrittenRegister() ? 1 : 0;
    int forObserver = iteration.repeatsForObserver();
    iterations -= forObserver;
    if (iterations * length < MIN_SKIP) {
      return 0;
    }
    for (int left = forObserver * length; left > 0; left--) {
      interpreter.step();
      if (!time.burstContinues()) {
        return 0;
      }
    }
    time.skip(iterations * ticks);
    registers.instructions += iterations * length;
    skipped += iterations * length;
    if (counting != null) {
      counting.advance(iterations);
    }
    if (registers.counts != null) {
      count(registers.counts, iterations);
    }
    return iterations * length;
  }

  private void count(ExecutionCounts counts, long iterations) {
    for (int i = 0; i < length; i++) {
      Instruction instruction = Objects.requireNonNull(interpreter.decodedAt(route[i]));
      counts.counterOf(instruction).add(iterations, route[(i + 1) % length] != instruction.next());
    }
  }
}
