package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.stack.Depth;
import dev.zloop.ecu.internal.stack.SavedStack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells the firmware's stacks apart by the values that are loaded into S. */
public final class Stacks {
  /** Past this many, a new stack counts as a part of the nearest one above it. */
  public static final int MAX_STACKS = 64;

  private static final int NO_STACK = -1;

  private final transient Chip chip;
  private final StackMark mark = new StackMark(this::lowered);
  private final List<StackUse> all = new ArrayList<>();
  private @Nullable StackUse current;
  private @Nullable SavedStack atMark;

  Stacks(Chip chip) {
    this.chip = chip;
    Cpu cpu = chip.cpu();
    cpu.trackStack(mark);
    if (cpu.get(Register.S) != 0) {
      load(0, cpu.get(Register.S), cpu.pc());
    }
  }

  private void lowered(int stackPointer, int address, boolean byFrame) {
    int pushed =
        byFrame
            ? ActiveHandlers.FRAME_BYTES
            : Depth.pushedBy(chip.diagnosis().places().instructionAt(address));
    atMark = chip.diagnosis().callStacks().save(address, stackPointer + pushed, currentTop());
  }

  /** Whether S has been below {@code bound} and below the high-water mark. */
  boolean hasNewMark(int bound) {
    return current != null && mark.lowest() < Math.min(bound, current.lowest);
  }

  void takeMark(long now, List<Integer> chain) {
    if (current != null) {
      current.lowest = mark.lowest();
      current.reachedBy = mark.setBy();
      current.reachedAt = now;
      current.chain = chain;
      current.calls = atMark;
    }
  }

  /** A task starts by pulling a frame that was made for it, so its top lies above the first S. */
  void sawPointer(int pointer) {
    if (current != null && pointer > current.top) {
      current.top = pointer;
    }
  }

  void load(int before, int after, int address) {
    if (current != null) {
      sawPointer(before);
      current.leftAt = before;
    }
    StackUse next = find(after);
    if (next == null) {
      next = new StackUse(all.size(), after);
      next.reachedBy = address;
      all.add(next);
    }
    current = next;
    mark.restart(next.lowest, next.reachedBy);
  }

  /** A stack that has overflowed overlaps its neighbour, so an exact match comes first. */
  private @Nullable StackUse find(int pointer) {
    StackUse above = null;
    for (int i = 0; i < all.size(); i++) {
      StackUse stack = all.get(i);
      if (stack.leftAt == pointer || stack.top == pointer) {
        return stack;
      }
      if (stack.top > pointer && (above == null || stack.top < above.top)) {
        above = stack;
      }
    }
    if (all.size() == MAX_STACKS) {
      return above == null ? current : above;
    }
    return above != null && above.lowest <= pointer ? above : null;
  }

  /** The number of the stack in use, or -1 before S is first loaded. */
  public int currentNumber() {
    return current == null ? NO_STACK : current.number;
  }

  /** The top of the stack in use, or 0. */
  public int currentTop() {
    return current == null ? 0 : current.top;
  }

  public List<StackUse> all() {
    return Collections.unmodifiableList(all);
  }

  /** The one with the most bytes in use. */
  public Optional<StackUse> deepest() {
    StackUse deepest = null;
    for (StackUse stack : all) {
      deepest = deepest == null || stack.bytes() > deepest.bytes() ? stack : deepest;
    }
    return Optional.ofNullable(deepest);
  }
}
