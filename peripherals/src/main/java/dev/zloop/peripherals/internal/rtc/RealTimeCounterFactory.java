package dev.zloop.peripherals.internal.rtc;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code rtc}. */
public final class RealTimeCounterFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "rtc";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new RealTimeCounter(context);
  }
}
