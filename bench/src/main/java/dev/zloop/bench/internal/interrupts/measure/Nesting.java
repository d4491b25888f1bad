package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.List;

/** Follows the CPU into and out of handlers, also where the way out is not the way in. */
final class Nesting implements CpuObserver {
  /** Handlers that never return would pile up for ever, so at this depth all are given up. */
  private static final int MAX_DEPTH = 256;

  private static final int FRAME_BYTES = 29;

  private final transient Chip chip;
  private final transient Cpu cpu;
  private final transient Measurements measurements;
  private final transient Stacks stacks;

  /** The first {@link #depth} are active, outermost first; the rest wait to be used again. */
  private final List<Activation> handlers = new ArrayList<>();

  private int depth;

  Nesting(Chip chip, Measurements measurements) {
    this.chip = chip;
    this.cpu = chip.cpu();
    this.measurements = measurements;
    this.stacks = measurements.stacks();
  }

  int depth() {
    return depth;
  }

  Activation at(int wantedDepth) {
    return handlers.get(wantedDepth - 1);
  }

  List<Integer> chain() {
    Integer[] vectors = new Integer[depth];
    for (int i = 0; i < depth; i++) {
      vectors[i] = handlers.get(i).vector;
    }
    return List.of(vectors);
  }

  void restart() {
    handlers.forEach(handler -> handler.counted = false);
  }

  /** Credits the active handlers with a new high-water mark, if it lies below {@code bound}. */
  void markStack(int bound) {
    if (stacks.hasNewMark(bound)) {
      stacks.takeMark(chip.now(), chain());
    }
  }

  @Override
  public void started(int startAddress) {
    markStack(Integer.MAX_VALUE);
    endDownTo(0, chip.now(), false);
    measurements.masking().leftReset();
    measurements.findSources();
    for (TimelineListener listener : measurements.listeners().listeners()) {
      listener.reset(chip.now());
    }
  }

  @Override
  public void exceptionEntered(ExceptionEntry entry) {
    long now = chip.now();
    int vector = entry.vector() & (Requests.VECTORS - 1);
    int frame = cpu.get(Register.S);
    boolean fatal = vector == Vectors.MACHINE_EXCEPTION;
    markStack(fatal ? Integer.MAX_VALUE : frame);
    if (fatal || depth == MAX_DEPTH) {
      endDownTo(0, entry.startTime(), false);
    } else {
      stacks.sawPointer(frame + FRAME_BYTES);
      endUnwound(frame, entry.startTime());
    }

    VectorFigures figures = measurements.counting(vector);
    for (int outer = 1; outer <= depth; outer++) {
      figures.preemptionsOf(at(outer).vector).add(1, now);
    }
    if (depth == handlers.size()) {
      handlers.add(new Activation());
    }
    Activation handler = handlers.get(depth++);
    handler.vector = vector;
    handler.level = entry.iplAfter();
    handler.depth = depth;
    handler.address = entry.handler();
    handler.requested = measurements.requests().served(entry.startTime());
    handler.began = entry.startTime();
    handler.entered = now;
    handler.nested = 0;
    handler.frame = frame;
    handler.returnAddress = entry.returnAddress();
    handler.stack = stacks.currentNumber();
    handler.counted = true;

    figures.level = handler.level;
    figures.entries.add(1, now);
    figures.latency.add(now - handler.requested, now);
    figures.latencies.add(now - handler.requested);
    measurements.reachedDepth(depth, now);
    markStack(Integer.MAX_VALUE);
    for (TimelineListener listener : measurements.listeners().listeners()) {
      listener.entered(now, handler);
    }
  }

  /** A new frame on top of a handler's own shows that it has left by a jump. */
  private void endUnwound(int frame, long time) {
    while (depth > 0 && at(depth).stack == stacks.currentNumber() && at(depth).frame <= frame) {
      endDownTo(depth - 1, time, true);
    }
  }

  @Override
  public void handlerLeft(int returnAddress, int iplBefore, int iplAfter) {
    int pointer = cpu.get(Register.S);
    markStack(Integer.MAX_VALUE);
    stacks.sawPointer(pointer);
    if (depth > 0) {
      endDownTo(depthAfterReturn(pointer - FRAME_BYTES, iplAfter), chip.now(), true);
    }
  }

  private int depthAfterReturn(int frame, int ipl) {
    for (int owner = depth; owner > 0; owner--) {
      if (at(owner).frame == frame) {
        return owner - 1;
      }
    }
    // The frame is another task's, so only handlers that its IPL still covers can be going on.
    int remaining = depth - 1;
    while (remaining > 0 && (ipl == 0 || at(remaining).level > ipl)) {
      remaining--;
    }
    return remaining;
  }

  @Override
  public void masksChanged(int before, int after, int address) {
    long now = chip.now();
    measurements.masking().changed(before, after, address, now);
    for (TimelineListener listener : measurements.listeners().listeners()) {
      listener.masksChanged(now, after, address);
    }
    if (depth > 0 && (after & (Ccw.I | Ccw.IPL)) == 0 && hasLeftWithoutReturn(address)) {
      markStack(Integer.MAX_VALUE);
      endDownTo(0, now, true);
    }
  }

  /** Whether code that has dropped every mask is a task, or the main program starting over. */
  private boolean hasLeftWithoutReturn(int address) {
    Activation outermost = at(1);
    int pointer = cpu.get(Register.S);
    // The usual case is the handler's own RTI, which needs no decoding.
    if (pointer - FRAME_BYTES == at(depth).frame && cpu.pc() == at(depth).returnAddress) {
      return false;
    }
    boolean elsewhere = outermost.stack != stacks.currentNumber() || pointer > outermost.frame;
    return (elsewhere || outermost.vector == Vectors.MACHINE_EXCEPTION)
        && chip.diagnosis().places().instructionAt(address).operation() != Operation.RTI;
  }

  @Override
  public void stackPointerLoaded(int before, int after, int address) {
    markStack(Integer.MAX_VALUE);
    stacks.load(before, after, address);
  }

  private void endDownTo(int remaining, long time, boolean completed) {
    while (depth > remaining) {
      Activation handler = at(depth);
      handler.ended = time;
      long total = time - handler.began;
      if (handler.counted) {
        VectorFigures figures = measurements.counting(handler.vector);
        figures.busy += total - handler.nested;
        if (completed) {
          figures.response.add(time - handler.requested, time);
          figures.total.add(total, time);
          figures.own.add(total - handler.nested, time);
        } else {
          figures.cutShort = figures.cutShort.or(time - handler.requested, time);
        }
      }
      for (TimelineListener listener : measurements.listeners().listeners()) {
        listener.left(chip.now(), handler, completed);
      }
      measurements.requests().handlerEnded(handler.vector, time);
      if (--depth > 0) {
        at(depth).nested += total;
      }
    }
  }
}
