package dev.zloop.peripherals.internal.gdu;

import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.Register;
import dev.zloop.bus.Settings;

/**
 * A current amplifier and its overcurrent comparator. Resistors on the board set the gain and the
 * mid-point, so the input is the voltage that they would make an ideal amplifier give.
 */
final class Amplifier {
  /** The limit while the comparator is off. */
  private static final double NO_LIMIT = 1e9;

  private static final double VDDA = 5;
  private static final double DEFAULT_GAIN = 20;
  private static final double[] OFFSETS = {0, 0.005, 0.010, 0.015, 0, -0.015, -0.010, -0.005};

  private final int number;
  private final double gain;
  private final int thresholdSteps;
  private final Field gcse;
  private final Field gcso;
  private final Field goct;
  private final Field goce;
  private final Field goca;
  private final Port<Double> sense;
  private final Output<Double> output;
  private final Output<Double> limit;

  Amplifier(
      PeripheralContext context,
      GduRegisters registers,
      int number,
      Runnable written,
      Runnable overcurrent) {
    this.number = number;
    Settings settings = context.settings();
    gain = settings.has("gain") ? settings.number("gain") : DEFAULT_GAIN;
    long bits = settings.integer("thresholdBits", 4);
    if (bits != 4 && bits != 5) {
      throw new InputException("thresholdBits is " + bits + ", but must be 4 or 5");
    }
    thresholdSteps = 1 << bits;
    gcse = registers.gdue.flag("GCSE" + number, 2 + 2 * number);
    gcso = registers.gducso.field("GCSO" + number, 4 * number, 3);
    Register oc = registers.add("OC" + number, 0xE + number).onWrite(written);
    goct = registers.protect(oc.field("GOCT" + number, 0, (int) bits));
    goce = registers.protect(oc.flag("GOCE" + number, 6));
    goca = registers.protect(oc.flag("GOCA" + number, 7));
    output = context.output("AMP" + number, PowerStage.VOLTS);
    limit = context.output("senseLimit" + number, PowerStage.VOLTS, NO_LIMIT);
    sense = context.input("sense" + number, PowerStage.VOLTS);
    sense.onChange(
        volts -> {
          amplify();
          if (isOverLimit()) {
            overcurrent.run();
          }
        });
  }

  /** Its bit in a sample event, or 0 while it is off. */
  int sampleBit() {
    return gcse.get() << number;
  }

  boolean compares() {
    return gcse.isSet() && goce.isSet();
  }

  /** Its bit in GDUF and GDUSTAT. */
  int flag() {
    return GduRegisters.GOCIF0 << number;
  }

  boolean turnsAllOff() {
    return goca.isSet();
  }

  boolean isOverLimit() {
    return compares() && sense.get() > senseLimit();
  }

  void driveOutputs() {
    amplify();
    limit.set(compares() ? senseLimit() : NO_LIMIT);
  }

  private void amplify() {
    output.set(gcse.isSet() ? Math.max(0, Math.min(VDDA, sense.get() + offset())) : 0);
  }

  /** The thresholds divide the top quarter of VDDA. */
  private double senseLimit() {
    return VDDA * (3 * thresholdSteps + goct.get()) / (4 * thresholdSteps) - offset();
  }

  private double offset() {
    return gain * OFFSETS[gcso.get()];
  }
}
