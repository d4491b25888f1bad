package dev.zloop.bridge.internal.fmi;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.host.NativeState;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.PlantPorts;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Steps an FMU as the bench asks. The FMU's time is the bench's. */
final class FmuPlant implements Plant, NativeState {
  private static final double PICOSECONDS = 1e12;
  private static final int MAX_STALLS = 1000;

  private final transient Fmu fmu;
  private final transient ModelDescription model;
  private final transient PlantContext context;
  private final FmuPorts ports;
  private final long step;
  private transient Consumer<String> warnings;
  private transient @Nullable Instance instance;

  /** The FMU's own time after an early return, which picoseconds may only approximate. */
  private double clock;

  /** Whether an FMU with a fixed step has sat out the short step at the end of a run. */
  private boolean isCutShort;

  FmuPlant(Fmu fmu, PlantContext context) {
    this.fmu = fmu;
    this.context = context;
    warnings = context::warn;
    model = fmu.description();
    ports = new FmuPorts(model, context);
    if (context instanceof PlantPorts hosted) {
      hosted.allowNonFinite();
    }
    long internal = picoseconds(model.number("fixedInternalStepSize"));
    long usual = picoseconds(model.number("stepSize"));
    long preferred = Math.max(0, usual > 0 ? usual : internal);
    context.preferStep(preferred);
    step = context.step() != 0 ? context.step() : preferred;
    if (internal > 0 && step % internal != 0) {
      context.warn(
          "the step is not a multiple of the FMU's internal step of "
              + Time.format(internal)
              + ", so its outputs may lag");
    }
    if (model.number("startTime") != 0) {
      context.warn(
          "the FMU starts at the bench's time, not at its default start time of "
              + model.number("startTime")
              + " s");
    }
    if (model.returnsEarly()) {
      context.returnEarly();
    }
  }

  private static long picoseconds(double seconds) {
    return Math.round(seconds * PICOSECONDS);
  }

  @Override
  public void reset(long time) {
    // Many FMUs implement their reset function badly, and a fresh instance needs none.
    release();
    Consumer<String> forward = message -> warnings.accept(message);
    instance =
        model.version() == 2 ? new Fmi2Instance(fmu, forward) : new Fmi3Instance(fmu, forward);
    clock = time / PICOSECONDS;
    ports.start(instance, context.name(), clock);
    ports.fetchOutputs(instance);
  }

  @Override
  public long step(long start, long end) {
    Instance running = instance;
    if (running == null) {
      throw new BridgeException("a plant must be reset before its first step");
    }
    if (!model.allowsVariableStep() && (end - start > step || isCutShort)) {
      throw new BridgeException("the FMU cannot vary its step of " + Time.format(step));
    }
    if (!model.allowsVariableStep() && end - start < step) {
      isCutShort = true;
      context.warn(
          "the FMU cannot vary its step, so its last outputs are those of " + Time.format(start));
      return end;
    }
    requireRunning(running, start);
    ports.sendInputs(running);
    long now = start;
    for (int stalls = 0; stalls < MAX_STALLS; ) {
      requireRunning(running, now);
      long reached = advance(running, now, end, stalls > 0);
      if (reached == end || (reached > start && model.returnsEarly())) {
        ports.fetchOutputs(running);
        return reached;
      }
      stalls = reached == now ? stalls + 1 : 0;
      now = reached;
    }
    throw new BridgeException("the FMU makes no progress at " + Time.format(now));
  }

  private static void requireRunning(Instance running, long time) {
    if (running.hasEnded) {
      throw running.failure("the FMU ended the simulation at " + Time.format(time));
    }
  }

  /** Makes one call towards {@code end}, and handles the event that it stops at. */
  private long advance(Instance running, long now, long end, boolean isStalled) {
    double event = running.nextEvent;
    boolean timeEvent = picoseconds(event) <= end;
    long reached = end;
    double target = end / PICOSECONDS;
    if (isStalled && event <= clock) {
      // FMI 3.0, 4.2.1: an FMU's own time may fall short of a step's end, and so of the event.
      context.warn("the FMU did not take a time event at its time, so it waits for the step's end");
    } else if (timeEvent && model.allowsVariableStep()) {
      reached = Math.max(now, picoseconds(event));
      target = event;
    }
    boolean hasEvent = timeEvent;
    if (target > clock) {
      double size = model.allowsVariableStep() ? sizeToReach(clock, target) : step / PICOSECONDS;
      Instance.Outcome outcome = running.step(clock, size);
      if (outcome.earlyAt().isPresent()) {
        target = outcome.earlyAt().getAsDouble();
        reached = earlyTime(running, target, now, reached);
      }
      clock = target;
      hasEvent = outcome.hasEvent() || picoseconds(event) <= reached;
    }
    if (hasEvent && !running.hasEnded) {
      running.atEvent(() -> {});
    }
    return reached;
  }

  /** The FMU adds the size to its time, and rounding must not leave it short of an event. */
  static double sizeToReach(double from, double to) {
    double size = to - from;
    return from + size < to ? Math.nextUp(size) : size;
  }

  private long earlyTime(Instance running, double seconds, long from, long to) {
    long time = picoseconds(seconds);
    // An FMU that adds up its own steps drifts a little from the times that it is given.
    long slack = Math.max(1, step / 1_000_000);
    if (Double.isNaN(seconds) || time < from - slack || time - slack > to) {
      throw running.failure(
          "the FMU stopped at "
              + seconds
              + " s, outside its step from "
              + Time.format(from)
              + " to "
              + Time.format(to));
    }
    if (time >= to - slack) {
      return to;
    }
    if (!model.returnsEarly() && !running.hasEnded) {
      throw running.failure("the FMU returned early, which it was not allowed to");
    }
    return Math.max(from, time);
  }

  @Override
  public boolean canBeSaved() {
    return model.canGetAndSetState();
  }

  @Override
  public Runnable save(int number) {
    if (instance == null) {
      throw new InputException("the FMU has not been started");
    }
    return instance.save(number);
  }

  private void release() {
    Instance ending = instance;
    instance = null;
    isCutShort = false;
    if (ending != null) {
      ending.close();
    }
  }

  @Override
  public void close() {
    // No reply is left to carry a warning.
    warnings = fmu.notes();
    try {
      release();
    } catch (BridgeException e) {
      warnings.accept(String.valueOf(e.getMessage()));
    } finally {
      fmu.plantClosed();
    }
  }
}
