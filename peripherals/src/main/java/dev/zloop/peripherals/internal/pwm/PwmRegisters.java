package dev.zloop.peripherals.internal.pwm;

import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Settings;

/** The registers that the channels share. Most have one bit for each channel. */
final class PwmRegisters {
  final Field enabled;
  final Field polarity;
  final Field scaled;
  final Field centred;
  final Field joined;
  final Field stopsInWait;
  final Field otherClock;
  final ClockPair clockA;
  final ClockPair clockB;

  private final PeripheralContext context;
  private final Runnable update;
  private final String prefix;

  PwmRegisters(PeripheralContext context, Runnable update) {
    this.context = context;
    this.update = update;
    Settings settings = context.settings();
    prefix = settings.has("prefix") ? settings.text("prefix") : context.name();
    enabled = add("E", 0x00).field("PWME", 0, 8);
    polarity = add("POL", 0x01).field("PPOL", 0, 8);
    scaled = add("CLK", 0x02).field("PCLK", 0, 8);
    Register prescalers = add("PRCLK", 0x03);
    centred = add("CAE", 0x04).field("CAE", 0, 8);
    Register control = add("CTL", 0x05);
    control.flag("PFRZ", 2);
    stopsInWait = control.flag("PSWAI", 3);
    joined = control.field("CON", 4, 4);
    otherClock = add("CLKAB", 0x06).field("PCLKAB", 0, 8);
    clockA = new ClockPair(prescalers.field("PCKA", 0, 3), add("SCLA", 0x08).field("SCLA", 0, 8));
    clockB = new ClockPair(prescalers.field("PCKB", 4, 3), add("SCLB", 0x09).field("SCLB", 0, 8));
  }

  Register add(String name, int offset) {
    return context.registers().add(prefix + name, offset, 1).onWrite(update);
  }
}
