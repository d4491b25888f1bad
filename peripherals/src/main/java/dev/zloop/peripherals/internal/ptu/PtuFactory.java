package dev.zloop.peripherals.internal.ptu;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code ptu}. */
public final class PtuFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "ptu";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Ptu(context);
  }
}
