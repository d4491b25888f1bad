package dev.zloop.bus.internal;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;

/**
 * Keeps a plant in lock-step with its board, wherever the plant itself runs. Ordinarily it computes
 * each step once the firmware has been through it. For a plant that may return early it computes
 * the step first, so that the event is on time. Either way the outputs change at the time reached.
 */
public final class PlantStepper implements Peripheral {
  /** More steps than this at one time are an endless loop. */
  private static final int MAX_EMPTY_STEPS = 100_000;

  private final Plant plant;
  private final PlantPorts ports;
  private final Slot slot;
  private final InputRecorder inputs;
  private final long step;
  private final boolean leads;
  private final Timer boundary;
  private final Timer ahead;
  private boolean started;
  private long reached;
  private long stepEnd;
  private long plannedEnd;
  private long runEnd = Time.NEVER;
  private int emptySteps;

  /**
   * Takes charge of a plant that has just been constructed on {@code ports}.
   *
   * @param means number inputs that get their mean over the step, whatever the plant asks for
   */
  public PlantStepper(Plant plant, PlantPorts ports, Set<String> means) {
    this.plant = plant;
    this.ports = ports;
    slot = ports.slot();
    step = ports.step() != 0 ? ports.step() : ports.preferredStep();
    if (step == 0) {
      throw new InputException(
          "model "
              + slot.name()
              + " is a plant that names no step of its own, so it must be given one");
    }
    if (step < 0) {
      throw ports.fail("a plant must have a positive step");
    }
    leads = ports.returnsEarly();
    means.forEach(this::takeMean);
    inputs = new InputRecorder(ports, leads ? step : 0);
    ports.publish();
    boundary = slot.board().scheduler().timer(this::crossBoundary);
    ahead = slot.board().scheduler().timer(this::computeAhead);
    // Starting from a timer lets the wires be connected first.
    boundary.after(0);
    slot.board().plants().add(this);
  }

  private void takeMean(String typed) {
    Wire<?> wire = Board.port(slot, typed, true);
    StepInput<?> input = input(wire).orElseThrow();
    if (!input.type().equals(PortType.number(input.type().unit()))) {
      throw new InputException(
          wire.name()
              + " is a port of type "
              + wire.type()
              + ", but only a number can be given a mean");
    }
    input.takeMean();
  }

  Optional<StepInput<?>> input(Wire<?> wire) {
    return ports.inputs().stream().filter(input -> input.wire() == wire).findFirst();
  }

  String name() {
    return slot.name();
  }

  @Override
  public boolean canBeSaved() {
    return plant.canBeSaved();
  }

  boolean isStarted() {
    return started;
  }

  /** Whether a wire leads from {@code other} to this plant. */
  boolean reads(PlantStepper other) {
    Collection<Wire<?>> outputs = other.slot.outputs().values();
    return ports.inputs().stream().anyMatch(input -> outputs.contains(input.wire().origin()));
  }

  /** The first part of the start. The outputs stay back until {@link #publish}. */
  void resetPlant() {
    started = true;
    inputs.start();
    reached = slot.now();
    stepEnd = Time.after(reached, step);
    plant.reset(reached);
  }

  /** The last part of the start, when every plant has published its first outputs. */
  void beginFirstStep() {
    inputs.startMeans();
    beginStep();
  }

  private void crossBoundary() {
    if (!started) {
      slot.board().plants().start();
      return;
    }
    if ((leads ? reached : slot.now()) == stepEnd) {
      inputs.average();
      stepEnd = Time.after(stepEnd, step);
    }
    if (!leads) {
      compute(slot.now());
    }
    publish();
    beginStep();
  }

  void publish() {
    slot.board().plants().publishing(ports::publish);
  }

  private void beginStep() {
    inputs.sample();
    planStep();
  }

  private void planStep() {
    if (leads && reached == runEnd) {
      boundary.cancel();
      return;
    }
    plannedEnd = leads && reached < runEnd ? Math.min(stepEnd, runEnd) : stepEnd;
    boundary.at(Math.max(slot.now(), plannedEnd));
    if (leads) {
      // Behind the timers that are due now, since they may be those of plants that this one reads.
      ahead.after(0);
    }
  }

  private void computeAhead() {
    compute(plannedEnd);
    if (reached != plannedEnd) {
      boundary.at(Math.max(slot.now(), reached));
    }
  }

  private void compute(long end) {
    long start = reached;
    inputs.offerEdges(end);
    long time = plant.step(start, end);
    if (time < start || time > end) {
      throw ports.fail(
          "it ended a step at " + time + " ps, outside " + start + " ps to " + end + " ps");
    }
    if (time != end && !leads) {
      throw ports.fail(
          "it ended a step at "
              + time
              + " ps instead of "
              + end
              + " ps, but did not declare early return");
    }
    emptySteps = time == start ? emptySteps + 1 : 0;
    if (emptySteps > MAX_EMPTY_STEPS) {
      throw ports.fail("it returns early again and again without letting time advance");
    }
    reached = time;
    inputs.dropEdgesBefore(time);
  }

  void endAt(long time) {
    boolean wasParked = started && leads && reached == runEnd && !boundary.isSet();
    runEnd = time;
    if (wasParked) {
      planStep();
    }
  }

  /**
   * Stops stepping, after a last short step if the run ended within one. The instruction that
   * crosses the end of a run takes the time a little beyond it, which is no reason for a step.
   */
  public void finish() {
    boundary.cancel();
    ahead.cancel();
    if (started && !leads && reached < slot.now() && reached != runEnd) {
      inputs.average();
      compute(slot.now());
    }
    if (started && reached == slot.now()) {
      publish();
    }
  }
}
