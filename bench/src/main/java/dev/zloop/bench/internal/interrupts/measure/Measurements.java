package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The figures of one chip's run. Its memory does not grow with the length of the run. */
public final class Measurements {
  /** The deepest nesting, with its handlers' vectors, outermost first. */
  public record Depth(List<Integer> chain, long time) {}

  private final transient Chip chip;
  private final transient TimelineListeners listeners = new TimelineListeners();
  private final @Nullable VectorFigures[] figures = new VectorFigures[Requests.VECTORS];
  private final Requests requests;
  private final Stacks stacks;
  private final Masking masking;
  private final HandlerTimes times;
  private Depth deepest = new Depth(List.of(), 0);
  private Tally copResets = new Tally();
  private long start;

  /** Starts to measure. The chip need not have power or firmware yet. */
  public Measurements(Chip chip) {
    this.chip = chip;
    start = chip.now();
    requests = new Requests(chip, this);
    stacks = new Stacks(chip);
    masking = new Masking(chip.cpu().ccw());
    times = new HandlerTimes(chip, this);
    chip.cpu().addObserver(times);
    chip.diagnosis().handlers().addListener(times);
    for (Slot slot : chip.board().slots()) {
      for (Wire<?> output : slot.outputs().values()) {
        if (output.type().equals(PortType.RESET)) {
          output.as(PortType.RESET).watch(this::resetRequested);
        }
      }
    }
    findSources();
  }

  /** Those who hear of the timeline. */
  public TimelineListeners listeners() {
    return listeners;
  }

  /** Forgets all figures but the stacks'. Handlers that are active now are not counted. */
  public void restart() {
    catchUp();
    start = chip.now();
    Arrays.fill(figures, null);
    deepest = new Depth(times.chain(), start);
    copResets = new Tally();
    requests.restart(start);
    masking.restart(start);
    times.restart();
  }

  /** Brings lost events and the stack's mark up to now. Call it before reading the figures. */
  public void catchUp() {
    findSources();
    requests.catchUp();
    times.markStack();
  }

  void findSources() {
    for (int vector : requests.findSources()) {
      Objects.requireNonNull(requests.source(vector)).observe(new SourceWatch(vector));
    }
  }

  private void resetRequested(ResetCause cause) {
    requests.catchUp();
    masking.end(Masking.OPEN, chip.now());
    if (cause == ResetCause.COP_TIMEOUT
        || cause == ResetCause.COP_TOO_EARLY
        || cause == ResetCause.COP_WRONG_VALUE) {
      copResets.add(1, chip.now());
    }
  }

  void requestChanged(int vector, boolean raised, long withdrawnSince) {
    if (withdrawnSince != Requests.NONE) {
      counting(vector).withdrawn++;
      for (TimelineListener listener : listeners.all()) {
        listener.withdrawn(chip.now(), vector, withdrawnSince);
      }
    }
    for (TimelineListener listener : listeners.all()) {
      listener.requested(chip.now(), vector, raised);
    }
  }

  void reachedDepth(int depth, long now) {
    if (depth > deepest.chain().size()) {
      deepest = new Depth(times.chain(), now);
    }
  }

  VectorFigures counting(int vector) {
    VectorFigures known = figures[vector];
    if (known == null) {
      known = new VectorFigures(vector);
      figures[vector] = known;
    }
    return known;
  }

  /** One vector's figures, which are all 0 if nothing has happened to it. */
  public VectorFigures of(int vector) {
    VectorFigures known = figures[vector];
    return known == null ? new VectorFigures(vector) : known;
  }

  /** The vectors that were entered, lost an event or have a request waiting, in rising order. */
  public List<VectorFigures> vectors() {
    List<VectorFigures> active = new ArrayList<>();
    for (int vector = 0; vector < Requests.VECTORS; vector++) {
      VectorFigures known = figures[vector];
      if (isWaiting(vector) || (known != null && known.entries.count() + known.lost.count() > 0)) {
        active.add(of(vector));
      }
    }
    return active;
  }

  private boolean isWaiting(int vector) {
    return requests.waitingSince(vector) != Requests.NONE;
  }

  /** The greatest latency, where a request that still waits counts with its age. */
  public Peak worstLatency(int vector) {
    Spread latency = of(vector).latency;
    return new Peak(latency.most(), latency.mostAt()).or(age(vector), now());
  }

  /** The greatest response time, where an unfinished one counts with its time so far. */
  public Peak worstResponse(int vector) {
    VectorFigures known = of(vector);
    Peak worst =
        new Peak(known.response.most(), known.response.mostAt())
            .or(known.cutShort.value(), known.cutShort.time())
            .or(age(vector), now());
    for (int depth = 1; depth <= depth(); depth++) {
      Activation handler = active(depth);
      if (handler.vector() == vector && handler.counted) {
        worst = worst.or(now() - handler.requested, now());
      }
    }
    return worst;
  }

  private long age(int vector) {
    return isWaiting(vector) ? now() - requests.waitingSince(vector) : 0;
  }

  /** The part of the measured time, 0 to 1, that was this vector's own. */
  public double share(int vector) {
    long busy = of(vector).busy;
    long end = now();
    for (int depth = depth(); depth > 0; depth--) {
      Activation handler = active(depth);
      if (handler.vector() == vector && handler.counted) {
        busy += end - handler.began() - handler.nested;
      }
      end = handler.began();
    }
    return now() == start ? 0 : (double) busy / (now() - start);
  }

  public long start() {
    return start;
  }

  public long now() {
    return chip.now();
  }

  /** How many handlers are active. */
  public int depth() {
    return times.depth();
  }

  /** An active handler; the outermost has depth 1. */
  public Activation active(int depth) {
    return times.at(depth);
  }

  public Depth deepest() {
    return deepest;
  }

  public Tally copResets() {
    return copResets;
  }

  public Requests requests() {
    return requests;
  }

  public Stacks stacks() {
    return stacks;
  }

  public Masking masking() {
    return masking;
  }

  private final class SourceWatch implements DeclaredSource.Observer {
    private final int vector;

    SourceWatch(int vector) {
      this.vector = vector;
    }

    @Override
    public void lost(long events) {
      counting(vector).lost.add(events, now());
      for (TimelineListener listener : listeners.all()) {
        listener.lost(now(), vector, events);
      }
    }

    @Override
    public void released(long since) {
      requests.released(vector, Math.max(since, start));
    }

    @Override
    public void flagsRead(String register) {
      listeners.flags().read(register);
    }

    @Override
    public void flagsCleared(String register, int bits) {
      listeners.flags().cleared(vector, register, bits);
    }
  }
}
