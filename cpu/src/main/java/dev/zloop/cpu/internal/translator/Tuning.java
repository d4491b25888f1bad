package dev.zloop.cpu.internal.translator;

/**
 * When the translator acts. No setting changes the outcome of a run.
 *
 * @param warmUp the instructions interpreted before anything is translated, so that a short run
 *     never pays for loading the bytecode library
 * @param threshold the arrivals at an address that make it hot
 * @param lap the instructions from one arrival to the next below which hot code is optimised at
 *     once
 * @param smallest the fewest instructions worth a class, unless they loop
 * @param largest the most instructions in one region
 * @param capacity the most instructions in all regions together
 * @param calmBurst the ticks from one event to the next above which short loops are unrolled
 */
public record Tuning(
    long warmUp, int threshold, int lap, int smallest, int largest, int capacity, int calmBurst) {
  /**
   * If this system property is true, all that has run a few times is translated. It is for tests
   * and for the launcher's training run.
   */
  public static final String EAGER_PROPERTY = "zloop.translateEagerly";

  private static final Tuning DEFAULT = new Tuning(4_000_000, 4_000, 256, 3, 150, 40_000, 8_192);
  private static final Tuning EAGER = new Tuning(0, 3, 256, 1, 150, 40_000, 8_192);

  public static Tuning usual() {
    return Boolean.getBoolean(EAGER_PROPERTY) ? EAGER : DEFAULT;
  }
}
