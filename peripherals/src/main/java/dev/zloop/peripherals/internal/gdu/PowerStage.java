package dev.zloop.peripherals.internal.gdu;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import java.util.ArrayList;
import java.util.List;

/**
 * The voltages that the GDU sees on the board. Their source may be lazy, and so is asked for the
 * present values just before they are used.
 */
final class PowerStage {
  static final PortType<Double> VOLTS = PortType.number("V");
  static final int PHASES = 3;

  // The bits of a sample event. Amplifier n has bit n.
  static final int PHASE_VOLTAGES = 4;
  static final int DROPS = 8;

  private static final double NOMINAL = 12;

  final Port<Double> hd;
  final Port<Double> vsup;
  final List<Port<Double>> phases = new ArrayList<>();
  private final Output<Integer> sample;

  PowerStage(PeripheralContext context) {
    hd = context.input("HD", VOLTS, NOMINAL);
    vsup = context.input("VSUP", VOLTS, NOMINAL);
    for (int n = 0; n < PHASES; n++) {
      phases.add(context.input("phase" + n, VOLTS));
    }
    sample = context.output("sample", PortType.EVENT);
  }

  void refresh(int wanted) {
    if (wanted != 0) {
      sample.set(wanted);
    }
  }

  /** A bit for each phase that is above half the DC link. */
  int phaseStatus() {
    refresh(PHASE_VOLTAGES);
    int bits = 0;
    for (int n = 0; n < PHASES; n++) {
      bits |= phases.get(n).get() > hd.get() / 2 ? 1 << n : 0;
    }
    return bits;
  }
}
