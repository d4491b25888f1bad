package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Optional;

/**
 * A time, or an arrival of the PC at a place.
 *
 * @param time with a place, the time from which arrivals count
 * @param place empty for a time
 */
public record Moment(long time, Optional<Value> place, long nth) {
  private static final Key PLACE =
      Key.of("place", Schema.QUANTITY, "A symbol, FILE:LINE or an address.").required();
  private static final Key NTH = Key.of("nth", Schema.QUANTITY, "Which arrival there; default: 1.");
  private static final Key AFTER =
      Key.of("after", Schema.QUANTITY, "Count arrivals from this time.");
  public static final Schema SCHEMA =
      new Schema.Either(Schema.QUANTITY, Schema.section(PLACE, NTH, AFTER));

  public static Moment at(long time) {
    return new Moment(time, Optional.empty(), 1);
  }

  /** A number is a time, and needs its unit, unless it is hexadecimal. */
  public static Moment read(YamlNode node) {
    YamlNode place = PLACE.in(node).orElse(null);
    if (place == null && node.text().strip().matches("(?!0[xX])[-+.\\d].*")) {
      return at(node.as(Quantities::duration));
    }
    return new Moment(
        AFTER.in(node).map(after -> after.as(Quantities::duration)).orElse(0L),
        Optional.of(Value.of(place == null ? node : place)),
        NTH.in(node).map(nth -> nth.integer(1, Long.MAX_VALUE)).orElse(1L));
  }

  public String description() {
    return place
        .map(
            at ->
                "arrival "
                    + nth
                    + " at "
                    + at.text()
                    + (time > 0 ? " after " + Time.format(time) : ""))
        .orElseGet(() -> Time.format(time));
  }
}
