package dev.zloop.peripherals.internal.ssg;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;

/** Makes the models of type {@code ssg}. */
public final class SoundGeneratorFactory implements PeripheralFactory {
  @Override
  public String type() {
    return "ssg";
  }

  @Override
  public Peripheral create(PeripheralContext context) {
    return new SoundGenerator(context);
  }
}
