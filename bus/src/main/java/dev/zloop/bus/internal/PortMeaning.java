package dev.zloop.bus.internal;

import dev.zloop.bus.Time;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a number port may have beyond its value, as the signal of a network database does. */
public interface PortMeaning {
  PortMeaning PLAIN = new PortMeaning() {};

  default Map<String, Double> valueNames() {
    return Map.of();
  }

  /**
   * When the port first had a value that was more than a placeholder; {@link Time#NEVER} if it has
   * not.
   */
  default long knownFrom() {
    return 0;
  }

  /** The value of this name, in any letter case if that leaves no doubt. */
  default Optional<Double> valueOf(String name) {
    Map<String, Double> names = valueNames();
    List<String> alike = names.keySet().stream().filter(name.strip()::equalsIgnoreCase).toList();
    return Optional.ofNullable(names.get(alike.size() == 1 ? alike.get(0) : name.strip()));
  }

  /** What to add to a complaint about a value; empty if none has a name. */
  default String namesHint() {
    return valueNames().isEmpty()
        ? ""
        : "; its named values are \""
            + String.join("\", \"", valueNames().keySet().stream().limit(20).toList())
            + "\"";
  }
}
