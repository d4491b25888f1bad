package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code pmsm}. */
public final class PmsmFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "pmsm";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Pmsm(context);
  }
}
