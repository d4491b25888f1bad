package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code pim}. */
public final class PimFactory implements PeripheralFactory {
  /** On a pad's input for a voltage, that none is applied. No NaN can cross a bridge. */
  public static final double NO_VOLTAGE = -1e9;

  @Override
  public String type() {
    return "pim";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Pim(context);
  }
}
