package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.RegisterHandle;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The peripheral registers that one region names, each as a constant of its class. */
final class Handles {
  private final AddressSpace space;
  private final Map<String, RegisterHandle> byField = new LinkedHashMap<>();

  Handles(AddressSpace space) {
    this.space = space;
  }

  Value.Bound of(int address, int size) {
    String field = "REGISTER_" + Integer.toHexString(address).toUpperCase(Locale.ROOT) + "_" + size;
    byField.putIfAbsent(field, space.handle(address, size));
    return new Value.Bound(field, RegisterHandle.class);
  }

  Map<String, RegisterHandle> byField() {
    return byField;
  }
}
