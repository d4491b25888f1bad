package dev.zloop.peripherals.internal.lcd;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code lcd}. */
public final class LcdFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "lcd";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new Lcd(context);
  }
}
