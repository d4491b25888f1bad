package dev.zloop.peripherals.internal.adc;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Settings;
import java.util.ArrayList;
import java.util.List;

/** The multiplexer and an ideal quantiser. */
final class AnalogInputs {
  private static final PortType<Double> VOLTS = PortType.number("V");
  private static final double SUPPLY = 5.0;

  /** Volts beyond the supply that a model's noise or overshoot may explain. */
  private static final double TOLERATED = 1.0;

  private static final int LOW_REFERENCE = 0;
  private static final int HIGH_REFERENCE = 1;
  private static final int MIDPOINT = 2;
  private static final int FIRST_INTERNAL = 8;
  private static final int FIRST_PIN = 16;
  private static final int MOST_PINS = 48;

  private final PeripheralContext context;

  /** VRH_SEL then takes the bit of VRL_SEL too, and there is one low reference. */
  private final boolean hasThirdReference;

  private final List<Port<Double>> high = new ArrayList<>();
  private final List<Port<Double>> low = new ArrayList<>();

  /** The internal channels, then the pins. */
  private final List<Port<Double>> sources = new ArrayList<>();

  private final boolean[] internalIsDriven = new boolean[FIRST_PIN - FIRST_INTERNAL];

  /** Lets a lazy source of a voltage bring it up to date. */
  private final Output<Integer> sampling;

  AnalogInputs(PeripheralContext context) {
    this.context = context;
    sampling = context.output("sampling", PortType.EVENT);
    long pins = context.settings().integer("channels");
    if (pins < 1 || pins > MOST_PINS) {
      throw new InputException("channels is " + pins + ", but must be from 1 to " + MOST_PINS);
    }
    hasThirdReference = context.settings().flag("thirdReference");
    for (int i = 0; i < 2; i++) {
      high.add(context.input("VRH" + i, VOLTS, SUPPLY));
      low.add(context.input("VRL" + i, VOLTS));
    }
    if (hasThirdReference) {
      high.add(context.input("VRH2", VOLTS, SUPPLY));
    }
    Settings defaults = context.settings().section("volts");
    for (int i = 0; i < internalIsDriven.length; i++) {
      int number = i;
      String name = "internal" + i;
      double idle = defaults.has(name) ? defaults.number(name) : 0;
      internalIsDriven[i] = defaults.has(name);
      sources.add(
          context.input(name, VOLTS, idle).onChange(volts -> internalIsDriven[number] = true));
    }
    for (int i = 0; i < pins; i++) {
      sources.add(context.input("AN" + i, VOLTS));
    }
  }

  boolean has(int channel) {
    return channel <= MIDPOINT
        || (channel >= FIRST_INTERNAL && channel < FIRST_INTERNAL + sources.size());
  }

  /** The code for the present voltage. The first step lies half a code above the low reference. */
  int sample(Command command, int bits) {
    sampling.set(command.channel());
    int top = command.highReference();
    if (hasThirdReference) {
      top = Math.min(2 * top + command.lowReference(), high.size() - 1);
    }
    double bottom = low.get(hasThirdReference ? 0 : command.lowReference()).get();
    double span = high.get(top).get() - bottom;
    double fraction =
        switch (command.channel()) {
          case LOW_REFERENCE -> 0;
          case HIGH_REFERENCE -> 1;
          case MIDPOINT -> 0.5;
          default -> (volts(command.channel() - FIRST_INTERNAL) - bottom) / span;
        };
    if (!(span > 0) || Double.isNaN(fraction)) {
      context.warn(
          "references",
          context.name() + " converts to 0: VRH is not above VRL, or a voltage is not a number");
      return 0;
    }
    int codes = 1 << bits;
    return (int) Math.max(0, Math.min(codes - 1, Math.round(fraction * codes)));
  }

  private double volts(int index) {
    Port<Double> source = sources.get(index);
    if (index < internalIsDriven.length && !internalIsDriven[index]) {
      context.warn(
          source.name(),
          "the source of "
              + context.name()
              + "'s channel "
              + (FIRST_INTERNAL + index)
              + " is not modelled: it reads "
              + source.get()
              + " V until the input "
              + source.name()
              + " is changed");
    }
    double volts = source.get();
    if (index >= internalIsDriven.length && (volts < -TOLERATED || volts > SUPPLY + TOLERATED)) {
      context.warn(
          source.name(),
          source.name()
              + " is at "
              + (float) volts
              + " V, far outside the 0 to 5 V of a pin; check the scale and offset of what drives it");
    }
    return volts;
  }
}
