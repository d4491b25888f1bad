package dev.zloop.peripherals.internal.bats;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import java.util.ArrayList;
import java.util.List;

/** The supply sensor: two comparators, and a divider for the ADC. */
final class Bats implements Peripheral {
  private static final PortType<Double> VOLTS = PortType.number("V");
  private static final double NOMINAL = 12;
  private static final double DIVIDER = 9;
  private static final double[] LOW_LEVELS = {5.5, 6.75, 7.75, 9};
  private static final double LOW_HYSTERESIS = 0.4;
  private static final double[] HIGH_LEVELS = {16.5, 27.5};
  private static final double HIGH_HYSTERESIS = 1;
  private static final int LOW = 1;
  private static final int HIGH = 2;

  /** A pin that can be measured, with its enables in BATE. */
  private record Source(Port<Double> volts, Field compared, Field converted) {}

  /** In falling priority, and VSUP last. */
  private final List<Source> sources = new ArrayList<>();

  private final Field bvls;
  private final Field bvhs;
  private final Field status;
  private final FlagRequest request;
  private final Port<Boolean> stopped;
  private final Output<Double> divided;
  private final Output<Double> supply;

  Bats(PeripheralContext context) {
    Registers registers = context.registers();
    Register bate = registers.add("BATE", 0, 1).onWrite(this::update);
    if (context.settings().flag("sensePin")) {
      sources.add(new Source(pin(context, "VSENSE"), bate.flag("BSESE", 0), bate.flag("BSEAE", 1)));
    }
    sources.add(new Source(pin(context, "VSUP"), bate.flag("BSUSE", 2), bate.flag("BSUAE", 3)));
    bvls = bate.field("BVLS", 4, 2);
    bvhs = bate.flag("BVHS", 6);
    status = registers.add("BATSR", 1, 1).field("BVC", 0, 2, Access.READ_ONLY);
    Field enables = registers.add("BATIE", 2, 1).field("BVIE", 0, 2);
    Field flags = registers.add("BATIF", 3, 1).field("BVIF", 0, 2, Access.WRITE_1_TO_CLEAR);
    request = new FlagRequest(context, "request", flags, LOW | HIGH, enables);
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> update());
    divided = context.output("divided", VOLTS);
    supply = context.output("supply", VOLTS, NOMINAL);
  }

  private Port<Double> pin(PeripheralContext context, String name) {
    return context.input(name, VOLTS, NOMINAL).onChange(volts -> update());
  }

  @Override
  public void reset(ResetCause cause) {
    request.update();
    update();
  }

  private void update() {
    int before = status.get();
    int conditions = 0;
    double converted = 0;
    for (int i = sources.size() - 1; i >= 0; i--) {
      Source source = sources.get(i);
      double volts = source.volts().get();
      conditions = source.compared().isSet() ? compare(volts, before) : conditions;
      converted = source.converted().isSet() ? volts / DIVIDER : converted;
    }
    if (!stopped.get()) {
      status.set(conditions);
      request.raise(conditions ^ before);
    }
    divided.set(converted);
    supply.set(sources.get(sources.size() - 1).volts().get());
  }

  private int compare(double volts, int before) {
    double low = LOW_LEVELS[bvls.get()] + ((before & LOW) == 0 ? 0 : LOW_HYSTERESIS);
    double high = HIGH_LEVELS[bvhs.get()] - ((before & HIGH) == 0 ? 0 : HIGH_HYSTERESIS);
    return (volts < low ? LOW : 0) | (volts > high ? HIGH : 0);
  }
}
