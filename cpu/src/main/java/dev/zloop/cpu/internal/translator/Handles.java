package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.RegisterHandle;
import dev.zloop.bus.internal.text.Hex;
import java.util.LinkedHashMap;
import java.util.Map;

/** The peripheral registers that one region names, each as a constant of its class. */
final class Handles {
  private final AddressSpace space;
  private final Map<Value.Bound, RegisterHandle> all = new LinkedHashMap<>();

  Handles(AddressSpace space) {
    this.space = space;
  }

  Value.Bound of(int address, int size) {
    var field =
        new Value.Bound("REGISTER_" + Hex.of(address, 4) + "_" + size, RegisterHandle.class);
    all.putIfAbsent(field, space.handle(address, size));
    return field;
  }

  Map<Value.Bound, RegisterHandle> all() {
    return all;
  }
}
