package dev.zloop.bench.internal.init;

import dev.zloop.bus.internal.MapSettings;
import dev.zloop.ecu.internal.part.Part;
import java.util.List;

/**
 * The crystal that firmware was written for. No image states it, but the PLL's range bits and the
 * rates of the buses suit only some frequencies.
 */
final class CrystalGuess {
  /** The lowest that the parts take, so that a trial with it overclocks nothing. */
  static final int TRIAL_MEGAHERTZ = 4;

  /** The most common first. */
  private static final List<Integer> USUAL_MEGAHERTZ = List.of(4, 8, 16, 20, 10, 12, 5, 6);

  /** In MHz, the bounds of the reference clock's ranges, which REFFRQ numbers. */
  private static final double[] REFERENCE_BOUNDS = {1, 2, 6, 12, 20};

  /** In MHz. VCOFRQ is 0 for the lower range; the parts divide the upper one differently. */
  private static final double[] VCO_BOUNDS = {32, 48, 100};

  private static final List<Integer> CAN_RATES =
      List.of(33_333, 50_000, 83_333, 100_000, 125_000, 250_000, 500_000, 1_000_000);
  private static final double CAN_TOLERANCE = 0.005;

  private CrystalGuess() {}

  /** In MHz, the usual crystals that suit a trial with {@link #TRIAL_MEGAHERTZ} best. */
  static List<Integer> best(Trial trial) {
    return Ranking.best(
        USUAL_MEGAHERTZ, megahertz -> 2 * misfits(trial, megahertz) + oddBus(trial, megahertz));
  }

  /** A bus clock of whole megahertz only breaks a tie. */
  private static int oddBus(Trial trial, int megahertz) {
    return Math.round(busHertz(trial, megahertz) / 1000) % 1000 == 0 ? 0 : 1;
  }

  private static double busHertz(Trial trial, int megahertz) {
    return trial.busHertz() * megahertz / TRIAL_MEGAHERTZ;
  }

  private static long misfits(Trial trial, int megahertz) {
    long misfits =
        trial.bitRates().stream()
            .filter(rate -> !isStandard(rate * megahertz / TRIAL_MEGAHERTZ))
            .count();
    misfits += busHertz(trial, megahertz) > maxBusHertz(trial.chip().part()) ? 1 : 0;
    RegisterUse registers = trial.registers();
    int divider = registers.value("CPMUREFDIV");
    int multiplier = registers.value("CPMUSYNR");
    double reference = megahertz / ((divider & 0x0F) + 1.0);
    double vco = 2 * reference * ((multiplier & 0x3F) + 1);
    if (registers.wasWritten("CPMUREFDIV") || registers.wasWritten("CPMUSYNR")) {
      misfits += isInRange(reference, REFERENCE_BOUNDS, divider >> 6) ? 0 : 1;
      misfits += isInRange(vco, VCO_BOUNDS, Math.min(1, multiplier >> 6)) ? 0 : 1;
    }
    return misfits;
  }

  private static long maxBusHertz(Part part) {
    return part.modules().stream()
        .mapToLong(
            module -> new MapSettings(module.settings()).integer("maxBusHertz", Long.MAX_VALUE))
        .min()
        .orElseThrow();
  }

  /** A range takes its upper bound, and only the first its lower one. */
  private static boolean isInRange(double value, double[] bounds, int range) {
    return (value > bounds[range] || (range == 0 && value == bounds[0]))
        && value <= bounds[range + 1];
  }

  private static boolean isStandard(double rate) {
    return Amounts.standardBaud(rate).isPresent()
        || CAN_RATES.stream().anyMatch(standard -> Math.abs(rate / standard - 1) <= CAN_TOLERANCE);
  }
}
