package dev.zloop.bus.internal;

import dev.zloop.bus.Output;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What a plant has declared, and what passes through it in one step. The outputs that a step sets
 * are held back until they are published: the signals in the order of their declaration, and then
 * the messages and warnings.
 */
public final class PlantPorts implements PlantContext {
  private final Slot slot;
  private final long givenStep;
  private final transient Consumer<String> warnings;
  private final transient Function<String, RuntimeException> failure;
  private final List<StepInput<?>> inputs = new ArrayList<>();
  private final List<StepInput.Change<?>> edges = new ArrayList<>();
  private final List<HeldSignal<?>> signals = new ArrayList<>();
  private final List<Runnable> results = new ArrayList<>();
  private long preferredStep;
  private boolean returnsEarly;
  private boolean allowsNonFinite;

  /**
   * @param givenStep 0 leaves the choice to the plant
   * @param failure makes the exception for a rule that the plant has broken
   */
  public PlantPorts(
      Slot slot,
      long givenStep,
      Consumer<String> warnings,
      Function<String, RuntimeException> failure) {
    this.slot = slot;
    this.givenStep = givenStep;
    this.warnings = warnings;
    this.failure = failure;
  }

  public List<StepInput<?>> inputs() {
    return inputs;
  }

  /** The edges of the present step at all inputs, in order. Whoever steps the plant fills it. */
  public List<StepInput.Change<?>> edges() {
    return edges;
  }

  public long preferredStep() {
    return preferredStep;
  }

  public boolean returnsEarly() {
    return returnsEarly;
  }

  Slot slot() {
    return slot;
  }

  RuntimeException fail(String cause) {
    return failure.apply(cause);
  }

  /** Makes one of the slot's inputs the plant's next. */
  public StepInput<?> add(Port<?> port, StepInput.Mode mode) {
    return mode == StepInput.Mode.MEAN ? addMean(port) : add(port, port.type(), mode);
  }

  private StepInput<Double> addMean(Port<?> port) {
    PortType<Double> number = PortType.number(port.type().unit());
    if (!port.type().equals(number) && !port.type().equals(PortType.LEVEL)) {
      throw fail("it asks for the mean of " + port.name() + ", which is of type " + port.type());
    }
    return add(port, number, StepInput.Mode.MEAN);
  }

  private <T> StepInput<T> add(Port<?> port, PortType<T> type, StepInput.Mode mode) {
    var input = new StepInput<>(inputs.size(), (Wire<?>) port, type, mode, edges);
    inputs.add(input);
    return input;
  }

  /** For a hosted plant whose bench is to judge, as only that knows which outputs are used. */
  public void allowNonFinite() {
    allowsNonFinite = true;
  }

  /** Holds back a change of one of the slot's outputs, behind those already held. */
  public void hold(Runnable change) {
    results.add(change);
  }

  /** Makes the slot's outputs show what the plant has done since the last call. */
  public void publish() {
    for (int i = 0; i < signals.size(); i++) {
      signals.get(i).publish();
    }
    for (int i = 0; i < results.size(); i++) {
      results.get(i).run();
    }
    results.clear();
  }

  @Override
  public String name() {
    return slot.name();
  }

  @Override
  public Settings settings() {
    return slot.settings();
  }

  @Override
  public long step() {
    return givenStep;
  }

  @Override
  public void preferStep(long step) {
    preferredStep = step;
  }

  @Override
  public void returnEarly() {
    returnsEarly = true;
  }

  @Override
  public <T> PlantInput<T> input(String name, PortType<T> type) {
    return add(slot.input(name, type), type, StepInput.Mode.SAMPLED);
  }

  @Override
  public <T> PlantInput<T> input(String name, PortType<T> type, T idle) {
    return add(slot.input(name, type, idle), type, StepInput.Mode.SAMPLED);
  }

  @Override
  public <T> PlantInput<T> edges(String name, PortType<T> type) {
    return add(slot.input(name, type), type, StepInput.Mode.EDGES);
  }

  @Override
  public PlantInput<Double> mean(String name, PortType<?> type) {
    return addMean(slot.input(name, type));
  }

  @Override
  public <T> Output<T> output(String name, PortType<T> type) {
    return heldBack((Wire<T>) slot.output(name, type));
  }

  @Override
  public <T> Output<T> output(String name, PortType<T> type, T initial) {
    return heldBack((Wire<T>) slot.output(name, type, initial));
  }

  private <T> Output<T> heldBack(Wire<T> output) {
    Wire<T> own = output.copy();
    if (output.type().isMessage()) {
      own.onChange(message -> hold(() -> output.set(message)));
    } else {
      signals.add(new HeldSignal<>(own, output));
    }
    return own;
  }

  @Override
  public void warn(String message) {
    hold(() -> warnings.accept(message));
  }

  private final class HeldSignal<T> {
    private final Wire<T> own;
    private final Wire<T> output;

    HeldSignal(Wire<T> own, Wire<T> output) {
      this.own = own;
      this.output = output;
    }

    void publish() {
      T value = own.get();
      if (!allowsNonFinite && value instanceof Double number && !Double.isFinite(number)) {
        throw fail("it gave " + output.name() + " the number " + number);
      }
      output.set(value);
    }
  }
}
