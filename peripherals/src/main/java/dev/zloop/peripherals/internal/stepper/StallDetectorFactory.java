package dev.zloop.peripherals.internal.stepper;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code ssd}. */
public final class StallDetectorFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "ssd";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new StallDetector(context);
  }
}
