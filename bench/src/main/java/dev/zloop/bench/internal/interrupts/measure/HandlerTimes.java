package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import java.util.ArrayList;
import java.util.List;

/** Times the handlers that the chip's tracker reports, and credits them with the stack they use. */
final class HandlerTimes implements ActiveHandlers.Listener, CpuObserver {
  private final transient Chip chip;
  private final transient ActiveHandlers handlers;
  private final transient Measurements measurements;
  private final transient Stacks stacks;

  /** The times of the handler at each depth. */
  private final List<Activation> activations = new ArrayList<>();

  /** During an entry, the new frame, whose bytes do not count for the handlers that end. */
  private int markBound = Integer.MAX_VALUE;

  HandlerTimes(Chip chip, Measurements measurements) {
    this.chip = chip;
    this.handlers = chip.diagnosis().handlers();
    this.measurements = measurements;
    this.stacks = measurements.stacks();
  }

  int depth() {
    return handlers.depth();
  }

  /** A handler that began before the measurements did gets its entry here, uncounted. */
  Activation at(int depth) {
    while (activations.size() < depth) {
      activations.add(new Activation(handlers.at(activations.size() + 1)));
    }
    return activations.get(depth - 1);
  }

  List<Integer> chain() {
    Integer[] vectors = new Integer[depth()];
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] = at(i + 1).vector();
    }
    return List.of(vectors);
  }

  void restart() {
    activations.forEach(handler -> handler.counted = false);
  }

  /** Credits the active handlers with a new high-water mark, if there is one. */
  void markStack() {
    if (stacks.hasNewMark(markBound)) {
      stacks.takeMark(chip.now(), chain());
    }
  }

  @Override
  public void reset(int startAddress) {
    markStack();
    measurements.masking().leftReset();
    measurements.findSources();
    for (TimelineListener listener : measurements.listeners().all()) {
      listener.reset(chip.now());
    }
  }

  @Override
  public void entering(ExceptionEntry entry) {
    if (entry.vector() != Vectors.MACHINE_EXCEPTION) {
      markBound = chip.cpu().get(Register.S);
      stacks.sawPointer(markBound + ActiveHandlers.FRAME_BYTES);
    }
    markStack();
  }

  @Override
  public void entered(ActiveHandler active, ExceptionEntry entry) {
    long now = chip.now();
    Activation handler = at(active.depth());
    handler.requested = measurements.requests().served(entry.startTime());
    handler.nested = 0;
    handler.counted = true;

    VectorFigures figures = measurements.counting(handler.vector());
    for (int outer = 1; outer < active.depth(); outer++) {
      figures.preemptionsOf(at(outer).vector()).add(1, now);
    }
    figures.level = handler.level();
    figures.entries.add(1, now);
    figures.latency.add(now - handler.requested, now);
    figures.latencies.add(now - handler.requested);
    measurements.reachedDepth(active.depth(), now);
    markBound = Integer.MAX_VALUE;
    markStack();
    for (TimelineListener listener : measurements.listeners().all()) {
      listener.entered(now, handler);
    }
  }

  @Override
  public void left(ActiveHandler active, long time, boolean completed) {
    markStack();
    Activation handler = at(active.depth());
    handler.ended = time;
    long total = time - handler.began();
    if (handler.counted) {
      VectorFigures figures = measurements.counting(handler.vector());
      figures.busy += total - handler.nested;
      if (completed) {
        figures.response.add(time - handler.requested, time);
        figures.total.add(total, time);
        figures.own.add(total - handler.nested, time);
      } else {
        figures.cutShort = figures.cutShort.or(time - handler.requested, time);
      }
    }
    for (TimelineListener listener : measurements.listeners().all()) {
      listener.left(chip.now(), handler, completed);
    }
    measurements.requests().handlerEnded(handler.vector(), time);
    if (active.depth() > 1) {
      at(active.depth() - 1).nested += total;
    }
  }

  @Override
  public void handlerLeft(int returnAddress, int iplBefore, int iplAfter) {
    markStack();
    stacks.sawPointer(chip.cpu().get(Register.S));
  }

  @Override
  public void masksChanged(int before, int after, int address) {
    long now = chip.now();
    measurements.masking().changed(before, after, address, now);
    for (TimelineListener listener : measurements.listeners().all()) {
      listener.masksChanged(now, after, address);
    }
  }

  @Override
  public void stackPointerLoaded(int before, int after, int address) {
    markStack();
    stacks.load(before, after, address);
  }
}
