package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.stack.Depth;
import dev.zloop.ecu.internal.stack.SavedStack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Pairs each access with an earlier one by the same handler or task, and notes which levels could
 * have come between the two and which handlers did.
 */
public final class RaceDetector implements VariableObserver, TimelineListener {

  /** The pieces of a value are accessed within this many accesses of each other. */
  private static final int PIECE_DISTANCE = 4;

  private static final int NO_GUARD = -1;
  private static final int MAX_WINDOWS = 1 << 14;

  /** What could have come into a window, over all the times that it was run through. */
  private static final class Exposure {
    int levels;
    long disabled = -1;

    /** The address of a variable by which the code notices a handler. */
    int guard = NO_GUARD;

    long time;
    @Nullable SavedStack calls;
  }

  private final transient Chip chip;
  private final transient Cpu cpu;
  private final transient Measurements measured;
  private final transient Findings findings;
  private final transient DataFlow flow;

  private final DisabledSources sources;
  private final RaceJudge judge;
  private final Openings openings;
  private final List<Recent> ofHandlers = new ArrayList<>();
  private final List<Recent> ofTasks = new ArrayList<>();
  private final Map<Window, Exposure> windows = new LinkedHashMap<>();
  private final @Nullable Footprint[] footprints = new Footprint[Vectors.COUNT];
  private int task;
  private long disabled;

  public RaceDetector(Chip chip, Measurements measured, Names names, Findings findings) {
    this.chip = chip;
    this.cpu = chip.cpu();
    this.measured = measured;
    this.findings = findings;
    flow = new DataFlow(chip.diagnosis().places());
    judge = new RaceJudge(chip, names, findings, flow);
    openings = new Openings(cpu.ccw(), cpu.instructions());
    sources = new DisabledSources(chip, measured.requests());
  }

  @Override
  public void masksChanged(long time, int ccw, int address) {
    openings.masksChanged(ccw, cpu.instructions());
  }

  @Override
  public void entered(long time, Activation handler) {
    recent(ofHandlers, handler.depth()).clear();
    if (handler.isAsynchronous()) {
      int level = handler.vector() == Vectors.XIRQ ? Openings.XIRQ_LEVEL : handler.level();
      Footprint footprint =
          Objects.requireNonNullElseGet(footprints[handler.vector()], Footprint::new);
      footprints[handler.vector()] = footprint;
      footprint.levels |= 1 << level;
    }
  }

  /** What runs after a reset may be another program, with other variables at these addresses. */
  @Override
  public void reset(long time) {
    conclude();
    windows.clear();
    Arrays.fill(footprints, null);
    ofTasks.clear();
    judge.clear();
    flow.forget();
    sources.forget();
  }

  @Override
  public int stackTop() {
    return measured.stacks().currentTop();
  }

  @Override
  public int iterationsToHear(int accesses) {
    // One access that is repeated pushes no other out of the recent ones.
    return (accesses == 1 ? 0 : Recent.SIZE / accesses) + 2;
  }

  @Override
  public void returned(int pc, int target) {
    flow.returned(pc, target);
  }

  @Override
  public void accessed(boolean write, int address, int size, int pc) {
    disabled = sources.disabled();
    int depth = measured.depth();
    if (depth == 0) {
      task = measured.stacks().currentNumber() + 1;
    }
    Recent recent = recentAt(depth);
    if (write) {
      pairWithRead(recent, address, size, pc);
    }
    if (address >= AddressSpace.REGISTER_SPACE) {
      // A memset clears neighbours together that have nothing to do with each other.
      if (!write || depth > 0) {
        judge.accessed(address, size);
      }
      pairWithPiece(recent, address, size, pc, write);
    } else if (write) {
      sources.writing(address, size);
    }
    recent.add(address, size, pc, write, cpu.instructions(), disabled);
    intrude(depth, address, size, pc, write);
  }

  private void pairWithRead(Recent recent, int address, int size, int pc) {
    for (int age = 0; age < recent.count(); age++) {
      int index = recent.at(age);
      if (recent.overlaps(index, address, size)) {
        int shared = recent.near(index, address, size) & recent.own(index);
        if (!recent.isWrite[index]
            && recent.instruction[index] != cpu.instructions()
            && flow.feeds(recent.pc[index], pc)) {
          boolean hit = (recent.disturbed[index] & shared) != 0;
          open(Window.Hazard.LOST_UPDATE, recent, index, new Window.Piece(address, size, pc), hit);
        }
        return;
      }
    }
  }

  private void pairWithPiece(Recent recent, int address, int size, int pc, boolean write) {
    for (int age = 0; age < Math.min(PIECE_DISTANCE, recent.count()); age++) {
      int index = recent.at(age);
      if (recent.isWrite[index] != write) {
        continue;
      }
      int bytes = recent.near(index, address, size);
      if ((bytes & recent.own(index)) != 0) {
        return;
      }
      int start = recent.address[index];
      if (start + recent.size[index] == address || address + size == start) {
        int disturbed = recent.disturbed[index];
        // A loop that reads one piece after the other and starts again pairs them only once.
        if (recent.instruction[index] != cpu.instructions()
            && recent.pc[index] <= pc
            && !isSecondLook(recent, age, address)) {
          open(
              write ? Window.Hazard.TORN_WRITE : Window.Hazard.TORN_READ,
              recent,
              index,
              new Window.Piece(address, size, pc),
              (disturbed & bytes) != 0 && (disturbed & recent.own(index)) != 0);
        }
        return;
      }
    }
  }

  /** Whether this is the read with which a retry loop checks its first piece. */
  private boolean isSecondLook(Recent recent, int age, int address) {
    int before = recent.at(age + 1);
    return age + 1 < recent.count()
        && recent.address[before] == address
        && flow.retries(recent.pc[before], recent.pc[recent.at(age)]);
  }

  private void open(
      Window.Hazard hazard, Recent recent, int index, Window.Piece second, boolean hit) {
    int levels = openings.between(recent.instruction[index], cpu.instructions());
    if (levels == 0 && !hit) {
      return;
    }
    int depth = measured.depth();
    var window =
        new Window(
            hazard,
            depth == 0 ? Window.MAIN : measured.active(depth).vector(),
            new Window.Piece(recent.address[index], recent.size[index], recent.pc[index]),
            second);
    int guard = hazard == Window.Hazard.TORN_READ ? guard(recent, index, second.pc()) : NO_GUARD;
    if (hit && (guard == NO_GUARD || (recent.disturbed[guard] & recent.own(guard)) == 0)) {
      judge.observed(
          window,
          () -> calls(second.pc()),
          recent.intruder[index],
          footprints[recent.intruder[index]],
          recent.intruderPc[index]);
    }
    Exposure exposure = windows.get(window);
    if (exposure == null) {
      if (windows.size() == MAX_WINDOWS) {
        warnOfLimit();
        return;
      }
      exposure = new Exposure();
      exposure.time = cpu.now();
      exposure.calls = calls(second.pc());
      windows.put(window, exposure);
    }
    exposure.levels |= levels;
    exposure.guard = guard == NO_GUARD ? NO_GUARD : recent.address[guard];
    exposure.disabled &= recent.disabled[index] & disabled;
  }

  /**
   * An access just before the pieces whose variable is tested just after them, as a sequence number
   * is.
   */
  private int guard(Recent recent, int first, int secondReader) {
    int tested = flow.testedAfter(secondReader);
    boolean isEarlier = false;
    for (int age = 0; tested >= 0 && age < Math.min(2 * PIECE_DISTANCE, recent.count()); age++) {
      int index = recent.at(age);
      if (isEarlier && recent.address[index] == tested && tested != recent.address[first]) {
        return index;
      }
      isEarlier |= index == first;
    }
    return NO_GUARD;
  }

  /** Null within an instruction that moves S, which may have done so by now or not. */
  private @Nullable SavedStack calls(int pc) {
    return Depth.pushedBy(chip.diagnosis().places().instructionAt(pc)) != 0
        ? null
        : chip.diagnosis()
            .callStacks()
            .save(pc, cpu.get(Register.S), measured.stacks().currentTop());
  }

  private void warnOfLimit() {
    findings.add(
        Finding.Kind.WARNING,
        "race-limit",
        cpu.now(),
        () -> "more than " + MAX_WINDOWS + " pairs of accesses; possible races may be missed");
  }

  /** A software exception works for whoever raised it, so it intrudes only as part of a handler. */
  private void intrude(int depth, int address, int size, int pc, boolean write) {
    int owner = depth;
    while (owner > 0 && !measured.active(owner).isAsynchronous()) {
      owner--;
    }
    if (owner == 0) {
      return;
    }
    int vector = measured.active(owner).vector();
    Footprint footprint = footprints[vector];
    if (footprint != null && footprint.isNew(address, size, write)) {
      footprint.add(address, size, write, new Footprint.Accessor(pc, calls(pc)));
    }
    for (int outer = 0; outer < owner; outer++) {
      recentAt(outer).disturb(address, size, write, vector, pc);
    }
  }

  private Recent recentAt(int depth) {
    return depth == 0 ? recent(ofTasks, task) : recent(ofHandlers, depth);
  }

  private static Recent recent(List<Recent> all, int index) {
    while (all.size() <= index) {
      all.add(new Recent());
    }
    return all.get(index);
  }

  /** Reports the races that the masks, the levels and the enable bits have left possible. */
  public void conclude() {
    for (int vector = 0; vector < footprints.length; vector++) {
      Footprint footprint = footprints[vector];
      if (footprint != null) {
        conclude(vector, footprint);
      }
    }
  }

  private void conclude(int vector, Footprint footprint) {
    windows.forEach(
        (window, exposure) -> {
          if (vector != window.victim()
              && (exposure.guard == NO_GUARD || footprint.isNew(exposure.guard, 1, true))
              && (exposure.levels & footprint.levels) != 0
              && !sources.includes(exposure.disabled, vector)) {
            judge.possible(window, exposure.calls, vector, footprint, exposure.time);
          }
        });
  }
}
