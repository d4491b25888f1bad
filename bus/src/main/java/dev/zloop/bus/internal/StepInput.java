package dev.zloop.bus.internal;

import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One input as its plant sees it during a step. */
public final class StepInput<T> implements PlantInput<T> {
  /** How a signal reaches a plant. Messages always come as edges. */
  public enum Mode {
    SAMPLED,
    EDGES,
    MEAN
  }

  /** An edge, in the one list that keeps those of all inputs in order. */
  public record Change<T>(StepInput<T> input, long time, T value) {}

  private final int index;
  private final Wire<?> wire;
  private final PortType<T> type;
  private final List<Change<?>> changes;
  private Mode mode;
  private @Nullable T value;

  StepInput(int index, Wire<?> wire, PortType<T> type, Mode mode, List<Change<?>> changes) {
    this.index = index;
    this.wire = wire;
    this.type = type;
    this.mode = type.isMessage() ? Mode.EDGES : mode;
    this.changes = changes;
    if (!type.isMessage()) {
      value = wire.type().equals(type) ? wire.as(type).get() : type.initial().orElseThrow();
    }
  }

  /** Its position among the plant's inputs. */
  public int index() {
    return index;
  }

  public Wire<?> wire() {
    return wire;
  }

  /** The type of the values that the plant gets, which for the mean of a level is a number. */
  public PortType<T> type() {
    return type;
  }

  public Mode mode() {
    return mode;
  }

  void takeMean() {
    mode = Mode.MEAN;
  }

  public void set(T next) {
    value = next;
  }

  @Override
  public T get() {
    if (value == null) {
      throw new IllegalStateException("a message port has edges, but no value");
    }
    return value;
  }

  @Override
  @SuppressWarnings("unchecked")
  public List<Edge<T>> edges() {
    List<Edge<T>> edges = new ArrayList<>();
    for (Change<?> change : changes) {
      if (change.input() == this) {
        edges.add(new Edge<>(change.time(), (T) change.value()));
      }
    }
    return edges;
  }
}
