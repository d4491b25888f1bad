package dev.zloop.bus.internal;

import dev.zloop.bus.Time;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Gathers what happens at a plant's inputs into the samples, means and edges of its steps. */
final class InputRecorder {
  /** Keeps a step within the size of a message, and so holds wherever the plant runs. */
  private static final int MAX_EDGES = 20_000;

  private final PlantPorts ports;
  private final Slot slot;
  private final long delay;
  private final List<Signal<?>> samples = new ArrayList<>();
  private final List<Signal<?>> edgeSignals = new ArrayList<>();
  private final List<Mean> means = new ArrayList<>();
  private final Deque<StepInput.Change<?>> edges = new ArrayDeque<>();
  private long sampledAt = -1;

  /** Edges are stamped {@code delay} later than they happen. */
  InputRecorder(PlantPorts ports, long delay) {
    this.ports = ports;
    this.slot = ports.slot();
    this.delay = delay;
    ports.inputs().forEach(this::add);
  }

  @SuppressWarnings("unchecked")
  private <T> void add(StepInput<T> input) {
    if (input.mode() == StepInput.Mode.MEAN) {
      means.add(new Mean((StepInput<Double>) input));
      return;
    }
    var signal = new Signal<>(input, input.wire().as(input.type()));
    if (input.mode() == StepInput.Mode.SAMPLED) {
      samples.add(signal);
      signal.wire().onChange(value -> resample(input, value));
      return;
    }
    signal.wire().onChange(value -> addEdge(input, value));
    if (!input.type().isMessage()) {
      edgeSignals.add(signal);
    }
  }

  /** A sample takes in what any plant publishes at its time, whichever of the two came first. */
  private <T> void resample(StepInput<T> input, T value) {
    if (sampledAt == slot.now() && slot.board().plants().isPublishing()) {
      input.set(value);
    }
  }

  private <T> void addEdge(StepInput<T> input, T value) {
    if (edges.size() == MAX_EDGES) {
      throw ports.fail(
          "more than "
              + MAX_EDGES
              + " edges are waiting for it, the last at "
              + input.wire().name()
              + "; shorten the step or deliver the mean");
    }
    edges.add(new StepInput.Change<>(input, Time.after(slot.now(), delay), value));
  }

  /** Forgets the past, as if every signal had always had its present value. */
  void start() {
    // A message that is sent at this very time belongs to the first step.
    long stamp = Time.after(slot.now(), delay);
    edges.removeIf(edge -> edge.time() < stamp || !edge.input().type().isMessage());
    samples.forEach(Signal::sample);
    edgeSignals.forEach(Signal::sample);
    startMeans();
  }

  void startMeans() {
    means.forEach(Mean::start);
  }

  /** Takes the present value of each sampled input. */
  void sample() {
    sampledAt = slot.now();
    for (int i = 0; i < samples.size(); i++) {
      samples.get(i).sample();
    }
  }

  /** Takes each mean since the last call. */
  void average() {
    for (int i = 0; i < means.size(); i++) {
      means.get(i).average();
    }
  }

  /** Shows the plant the edges before {@code end}. */
  void offerEdges(long end) {
    ports.edges().clear();
    for (StepInput.Change<?> edge : edges) {
      if (edge.time() < end) {
        ports.edges().add(edge);
      }
    }
  }

  /** Drops the edges that the plant has left behind by reaching {@code time}. */
  void dropEdgesBefore(long time) {
    while (!edges.isEmpty() && edges.element().time() < time) {
      pass(edges.remove());
    }
  }

  private static <T> void pass(StepInput.Change<T> edge) {
    if (!edge.input().type().isMessage()) {
      edge.input().set(edge.value());
    }
  }

  private record Signal<T>(StepInput<T> input, Wire<T> wire) {
    void sample() {
      input.set(wire.get());
    }
  }

  private final class Mean {
    private final StepInput<Double> input;
    private final Wire<Double> shown;

    // The integral runs from `from` to `heldSince`.
    private long from;
    private double integral;
    private long heldSince;
    private double held;

    Mean(StepInput<Double> input) {
      this.input = input;
      shown = new Wire<>(input.wire().name(), input.type(), magnitude(input.wire().get()));
      input.wire().showAs(shown);
      input.wire().onChange(this::change);
    }

    void start() {
      held = magnitude(input.wire().get());
      from = slot.now();
      heldSince = from;
      average();
    }

    void average() {
      long now = slot.now();
      Double mean = heldSince == from ? held : (integral + held * (now - heldSince)) / (now - from);
      from = now;
      heldSince = now;
      integral = 0;
      input.set(mean);
      shown.set(mean);
    }

    private void change(Object next) {
      integral += held * (slot.now() - heldSince);
      heldSince = slot.now();
      held = magnitude(next);
    }
  }

  private static double magnitude(Object signal) {
    return signal instanceof Double number ? number : signal.equals(true) ? 1 : 0;
  }
}
