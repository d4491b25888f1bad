package dev.zloop.peripherals.internal.gdu;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code gdu}. */
public final class GduFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "gdu";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Gdu(context);
  }
}
