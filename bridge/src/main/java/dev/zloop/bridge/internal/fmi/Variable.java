package dev.zloop.bridge.internal.fmi;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One variable of a model description.
 *
 * @param type null for an array of strings, a clock, a clocked variable or binary data
 * @param kind what it is, for messages
 * @param inherited the attributes of its declared type, which its own override
 * @param items an enumeration's values by name
 */
record Variable(
    String name,
    int reference,
    @Nullable Scalar type,
    String kind,
    Map<String, String> attributes,
    Map<String, String> inherited,
    Map<String, BigInteger> items,
    List<Dimension> dimensions) {
  /**
   * One extent of an array: a fixed {@code size}, or else that of the variable with this reference.
   */
  record Dimension(OptionalLong size, int reference) {}

  private static final String WHOLE = "[+-]?\\d{1,30}";

  String attribute(String key) {
    return attributes.getOrDefault(key, inherited.getOrDefault(key, ""));
  }

  boolean is(String causality) {
    return attribute("causality").equals(causality);
  }

  Scalar scalar() {
    return Objects.requireNonNull(type);
  }

  boolean canBePort() {
    return type != null && type != Scalar.STRING;
  }

  boolean isDiscrete() {
    return !scalar().isFloat() || attribute("variability").equals("discrete");
  }

  /** The standard gives a start value to exactly the variables that are not calculated. */
  boolean isSettable() {
    return !attribute("variability").equals("constant")
        && !attribute("initial").equals("calculated")
        && (attributes.containsKey("start")
            || is("input")
            || is("parameter")
            || is("structuralParameter"));
  }

  /** The value that the description starts an element with, or else zero. One serves for all. */
  Object start(int element) {
    String[] all =
        attributes
            .getOrDefault("start", "0")
            .strip()
            .split("\\s+", dimensions.isEmpty() ? 1 : element + 2);
    String text = all[Math.min(element, all.length - 1)];
    // An enumeration starts at a value, even if another item has that number for its name.
    return !items.isEmpty() && text.matches(WHOLE) ? new BigInteger(text) : parse(text);
  }

  /** A value from the bench, which must also respect the description's limits. */
  Object setting(String text) {
    Object value = parse(text);
    if (value instanceof Number number) {
      if (number.doubleValue() < limit("min")) {
        throw refuse("at least " + attribute("min"), text);
      }
      if (number.doubleValue() > limit("max")) {
        throw refuse("at most " + attribute("max"), text);
      }
    }
    return value;
  }

  /** NaN, which compares as false, if there is no finite limit. */
  private double limit(String key) {
    return XmlNumber.finite(attribute(key)).orElse(Double.NaN);
  }

  private Object parse(String text) {
    if (type == Scalar.STRING) {
      return text;
    }
    String word = text.strip();
    if (scalar().isBoolean()) {
      return switch (word.toLowerCase(Locale.ROOT)) {
        case "true", "1", "yes", "on", "high" -> true;
        case "false", "0", "no", "off", "low" -> false;
        default -> throw refuse("true or false", text);
      };
    }
    Object value =
        scalar().isFloat()
            ? XmlNumber.finite(word).orElseThrow(() -> refuse("a number", text))
            : (Object) whole(word);
    if (!accepts(value)) {
      throw refuse(range(), text);
    }
    return value;
  }

  private BigInteger whole(String word) {
    BigInteger item = items.get(word);
    if (item != null) {
      return item;
    }
    return word.matches(WHOLE)
        ? new BigInteger(word)
        : BigInteger.valueOf(
            Quantities.integer(word)
                .orElseThrow(() -> refuse(items.isEmpty() ? "a whole number" : range(), word)));
  }

  boolean accepts(Object value) {
    return scalar().holds(value) && (items.isEmpty() || items.containsValue(value));
  }

  String range() {
    return items.isEmpty() ? "within the range of " + scalar().tag : "one of " + items;
  }

  private InputException refuse(String wanted, String text) {
    return new InputException("the variable \"" + name + "\" must be " + wanted + ", not " + text);
  }
}
