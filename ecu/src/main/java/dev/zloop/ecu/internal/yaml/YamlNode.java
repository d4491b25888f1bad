package dev.zloop.ecu.internal.yaml;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** A value in a YAML file. Asking for a type that it does not have is an {@link InputException}. */
public sealed interface YamlNode permits YamlMap, YamlList, YamlScalar {
  String file();

  int line();

  /** What messages call this value: the key that it stands under. */
  String label();

  /** The value as nested maps, lists and texts, in the file's order. */
  Object plain();

  /** {@code file:line}. */
  default String origin() {
    // The value of a flag has no line.
    return line() == 0 ? file() : file() + ":" + line();
  }

  default InputException error(String cause) {
    return InputException.in(origin(), cause);
  }

  /** Whether nothing, {@code ~} or {@code null} was written. That is an empty map or list too. */
  default boolean isNull() {
    return false;
  }

  default YamlMap map() {
    if (isNull()) {
      return new YamlMap(file(), line(), label(), Map.of());
    }
    throw isNot("a section of \"key: value\" lines");
  }

  default List<YamlNode> items() {
    if (isNull()) {
      return List.of();
    }
    throw isNot("a list, such as [a, b]");
  }

  default String text() {
    throw isNot("a single value");
  }

  /** A decimal, {@code 0x} or {@code $} whole number from {@code least} to {@code most}. */
  default long integer(long least, long most) {
    long value = Quantities.integer(text()).orElseThrow(() -> isNot("a whole number"));
    if (value < least || value > most) {
      throw isNot("from " + least + " to " + most);
    }
    return value;
  }

  default boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw isNot("true or false");
    };
  }

  /** Converts the text, and puts this value's file and line before any complaint. */
  default <T> T as(Function<String, T> conversion) {
    String text = text();
    try {
      return conversion.apply(text);
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** The error for a value that should be {@code wanted}, such as "a whole number". */
  default InputException isNot(String wanted) {
    String found = this instanceof YamlMap ? "a section" : "a list";
    if (this instanceof YamlScalar scalar) {
      found = scalar.isNull() ? "empty" : scalar.quoted();
    }
    return error(label() + " must be " + wanted + ", not " + found);
  }
}
