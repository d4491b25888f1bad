package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.probe.Probe;
import java.util.function.DoubleSupplier;

/**
 * The values that a signal or variable may have, with both ends. NaN stands for a floating drive.
 *
 * @param description such as {@code at most 4}
 */
public record Comparison(Probe subject, Bound min, Bound max, String description) {
  /** A number or another variable. {@code name} is empty for a plain number. */
  public record Bound(String name, DoubleSupplier value, boolean isVariable) {
    public static Bound of(double number) {
      return new Bound("", () -> number, false);
    }

    double get() {
      return value.getAsDouble();
    }
  }

  /** Such as {@code count is at most 4}. */
  public String claim() {
    return subject.name() + " is " + description;
  }

  public boolean accepts(double value) {
    double least = min.get();
    return Double.isNaN(least)
        ? Double.isNaN(value) && subject instanceof Probe.Signal
        : value >= least && value <= max.get();
  }

  /** How far outside the range a value is. */
  double distance(double value) {
    return Math.max(min.get() - value, value - max.get());
  }

  /** A value with its unit, and with the present value of a named bound that it breaks. */
  public String show(double value) {
    Bound broken = value < min.get() ? min : max;
    return subject.describe(value)
        + (accepts(value) || broken.name().isEmpty()
            ? ""
            : " and " + broken.name() + " is " + Probe.format(broken.get()));
  }
}
