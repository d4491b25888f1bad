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
  private record Hold<T>(Fault owner, Wire<T> wire, T value) {
    void apply() {
      wire.force(value);
    }
  }

  private final List<Hold<?>> holds = new ArrayList<>();

  private Overrides() {}

  static Overrides of(Chip chip) {
    return chip.extension(Overrides.class, any -> new Overrides());
  }

  <T> void hold(Fault owner, Wire<T> wire, T value) {
    var hold = new Hold<>(owner, wire, value);
    holds.add(hold);
    hold.apply();
  }

  void release(Fault owner, Wire<?> wire) {
    holds.removeIf(hold -> hold.owner() == owner && hold.wire() == wire);
    holds.stream()
        .filter(hold -> hold.wire() == wire)
        .reduce((earlier, later) -> later)
        .ifPresentOrElse(Hold::apply, wire::release);
  }
}
