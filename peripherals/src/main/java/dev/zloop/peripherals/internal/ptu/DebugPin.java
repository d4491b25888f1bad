package dev.zloop.peripherals.internal.ptu;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.TickTimer;

/** A pin that PTUDEBUG gives to the PTU. It is high for one bus clock at each event. */
final class DebugPin {
  private final Field enabled;
  private final Output<Drive> pin;
  private final TickTimer end;

  DebugPin(PeripheralContext context, String name, Port<Clock> clock, Field enabled) {
    this.enabled = enabled.onChange(this::rest);
    pin = context.output(name, PortType.DRIVE);
    end = context.timer(clock, this::rest);
  }

  void pulse() {
    if (enabled.isSet()) {
      end.afterTicks(1);
      pin.set(Drive.HIGH);
    }
  }

  void rest() {
    pin.set(enabled.isSet() ? Drive.LOW : Drive.FLOATING);
  }
}
