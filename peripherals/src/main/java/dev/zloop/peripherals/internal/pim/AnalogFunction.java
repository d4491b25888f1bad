package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Settings;
import java.util.Map;

/**
 * An analog input such as AN0, which gets its pad's voltage on {@code to_NAME}. While nothing
 * drives the pad it gets that of {@code from_NAME}, where an amplifier of the chip can be wired.
 */
final class AnalogFunction {
  private final Pad pad;
  private final boolean appliedOnly;
  private final Port<Double> inside;
  private final Output<Double> volts;

  AnalogFunction(PeripheralContext context, String name, Settings settings, Map<String, Pad> pads) {
    pad = Lookup.named("pin", settings.text("pin"), pads);
    appliedOnly = PinFunction.Reads.of(settings) == PinFunction.Reads.OUTSIDE;
    double idle = settings.number("volts");
    inside = context.input("from_" + name, PortType.number("V"), idle).onChange(next -> update());
    volts = context.output("to_" + name, PortType.number("V"), idle);
    pad.share(this);
  }

  void update() {
    double onPad = appliedOnly ? pad.appliedVolts() : pad.volts();
    volts.set(Double.isNaN(onPad) ? inside.get() : Double.valueOf(onPad));
  }
}
