package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code pmf}. */
public final class PmfFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "pmf";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Pmf(context);
  }
}
