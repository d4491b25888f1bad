package dev.zloop.peripherals.internal.bats;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code bats}. */
public final class BatsFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "bats";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Bats(context);
  }
}
