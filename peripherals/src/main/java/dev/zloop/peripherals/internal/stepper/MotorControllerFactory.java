package dev.zloop.peripherals.internal.stepper;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code mc}. */
public final class MotorControllerFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "mc";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new MotorController(context);
  }
}
