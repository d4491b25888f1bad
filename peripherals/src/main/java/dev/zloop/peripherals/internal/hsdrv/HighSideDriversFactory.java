package dev.zloop.peripherals.internal.hsdrv;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code hsdrv}. */
public final class HighSideDriversFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "hsdrv";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new HighSideDrivers(context);
  }
}
