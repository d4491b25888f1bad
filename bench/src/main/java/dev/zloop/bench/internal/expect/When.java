package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Optional;

/**
 * The time that an expectation is about. Both ends of a window belong to it.
 *
 * @param to {@link Time#NEVER} for the end of the run
 */
record When(Kind kind, long from, long to) {
  static final Key AT = Key.of("at", Schema.QUANTITY, "A time, or \"end\", which is the default.");
  static final Key FROM = Key.of("from", Schema.QUANTITY, "The start of a window; default: 0.");
  static final Key TO = Key.of("to", Schema.QUANTITY, "The end of a window; default: the run's.");
  static final Key EVENTUALLY =
      Key.of("eventually", Schema.SWITCH, "Once in the window is enough, rather than throughout.");

  enum Kind {
    THROUGHOUT,
    EVENTUALLY,
    AT_END
  }

  static When read(YamlNode node) {
    Optional<Long> from = FROM.in(node).map(time -> time.as(Quantities::duration));
    Optional<Long> to = TO.in(node).map(When::timeOrEnd);
    boolean eventually = EVENTUALLY.in(node).map(YamlNode::flag).orElse(false);
    if (from.isEmpty() && to.isEmpty() && !eventually) {
      long at = AT.in(node).map(When::timeOrEnd).orElse(Time.NEVER);
      return new When(at == Time.NEVER ? Kind.AT_END : Kind.THROUGHOUT, at, at);
    }
    if (AT.in(node).isPresent()) {
      throw node.error("\"at\" names one moment, so it cannot go with from, to or eventually");
    }
    var when =
        new When(
            eventually ? Kind.EVENTUALLY : Kind.THROUGHOUT, from.orElse(0L), to.orElse(Time.NEVER));
    if (when.to < when.from) {
      throw node.error("the window ends before it starts");
    }
    return when;
  }

  private static long timeOrEnd(YamlNode node) {
    return node.text().equalsIgnoreCase("end") ? Time.NEVER : node.as(Quantities::duration);
  }

  /** Why a run that ended at {@code end} has not shown all of this time, if it has not. */
  Optional<String> missedBy(long end, boolean cutShort) {
    if (to == Time.NEVER && cutShort) {
      return Optional.of("the run was cut short");
    }
    long needed = to != Time.NEVER ? to : kind == Kind.AT_END ? 0 : from;
    return end < needed
        ? Optional.of("the run ended before " + Time.format(needed))
        : Optional.empty();
  }

  @Override
  public String toString() {
    String end = to == Time.NEVER ? "the end" : Time.format(to);
    if (from == to) {
      return "at " + end;
    }
    return (kind == Kind.EVENTUALLY ? "at some time" : "all the time")
        + " from "
        + Time.format(from)
        + " to "
        + end;
  }
}
