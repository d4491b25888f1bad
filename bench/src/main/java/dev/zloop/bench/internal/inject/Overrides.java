package dev.zloop.bench.internal.inject;

import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.List;

/**
 * The faults that hold a chip's wires. Of several on one wire the latest counts, and the wire is
 * free only when the last has ended.
 */
final class Overrides {
  /** What a wire is held at. */
  record Value<T>(Wire<T> wire, T value) {
    void apply() {
      wire.force(value);
    }
  }

  private record Hold(Fault owner, Value<?> value) {}

  private final List<Hold> holds = new ArrayList<>();

  private Overrides() {}

  static Overrides of(Chip chip) {
    return chip.extension(Overrides.class, any -> new Overrides());
  }

  void hold(Fault owner, Value<?> value) {
    holds.add(new Hold(owner, value));
    value.apply();
  }

  void release(Fault owner, Wire<?> wire) {
    holds.removeIf(hold -> hold.owner() == owner && hold.value().wire() == wire);
    holds.stream()
        .filter(hold -> hold.value().wire() == wire)
        .reduce((earlier, later) -> later)
        .ifPresentOrElse(hold -> hold.value().apply(), wire::release);
  }
}
