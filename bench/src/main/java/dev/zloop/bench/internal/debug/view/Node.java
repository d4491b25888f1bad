package dev.zloop.bench.internal.debug.view;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.place.Variable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** A row in a tree of variables. Its value is read when it is asked for. */
public interface Node {
  String name();

  String value(boolean inHex);

  /** The value for arithmetic: a Long or a Double. */
  default Number number() {
    throw new InputException(name() + " has no value as a number");
  }

  default String type() {
    return "";
  }

  /** An expression that gives this node again, or else empty. */
  default String expression() {
    return "";
  }

  default List<Node> children() {
    return List.of();
  }

  /** Whether the children are elements, which may be too many to fetch at once. */
  default boolean isArray() {
    return false;
  }

  /** What can be written and watched. */
  default Optional<Variable> variable() {
    return Optional.empty();
  }

  /** Where a memory viewer should open. */
  default OptionalInt address() {
    return OptionalInt.empty();
  }

  /** A heading. */
  record Group(String name, Supplier<List<Node>> members) implements Node {
    @Override
    public String value(boolean inHex) {
      return "";
    }

    @Override
    public List<Node> children() {
      return members.get();
    }
  }

  /** A number that cannot be written, which {@code text} shows. */
  record Reading(String name, Number number, String text) implements Node {
    static Reading of(String name, Number number) {
      return new Reading(name, number, number.toString());
    }

    @Override
    public String value(boolean inHex) {
      return inHex && number instanceof Long whole && whole >= 0 ? Hex.of(whole, 1) : text;
    }

    @Override
    public String expression() {
      return name;
    }
  }

  /** Something whose value is not known. */
  record Unavailable(String name, String reason) implements Node {
    @Override
    public String value(boolean inHex) {
      return "<unavailable: " + reason + ">";
    }

    @Override
    public Number number() {
      throw new InputException(name + " is unavailable: " + reason);
    }
  }
}
