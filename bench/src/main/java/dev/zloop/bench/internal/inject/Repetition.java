package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.yaml.YamlNode;

/**
 * How often an injection happens.
 *
 * @param period {@link Time#NEVER} to repeat at each further arrival at its place
 */
record Repetition(long times, long period) {
  static final Repetition ONCE = new Repetition(1, Time.NEVER);
  static final Key EVERY = Key.of("every", Schema.QUANTITY, "Repeat it with this period.");
  static final Key TIMES =
      Key.of(
          "times", Schema.QUANTITY, "How often in all; default: once, or for ever with \"every\".");

  private static final long MIN_PERIOD = Time.micros(1);

  static Repetition read(YamlNode node, Moment moment) {
    long period = EVERY.in(node).map(Value::period).orElse(Time.NEVER);
    if (period < MIN_PERIOD) {
      throw EVERY.in(node).orElseThrow().isNot("a period of at least " + Time.format(MIN_PERIOD));
    }
    long times =
        TIMES
            .in(node)
            .map(given -> given.integer(1, Long.MAX_VALUE))
            .orElse(period == Time.NEVER ? 1 : Long.MAX_VALUE);
    if (times > 1 && period == Time.NEVER && moment.place().isEmpty()) {
      throw node.error("\"times\" needs \"every\", or a place in \"at\"");
    }
    return new Repetition(times, period);
  }
}
