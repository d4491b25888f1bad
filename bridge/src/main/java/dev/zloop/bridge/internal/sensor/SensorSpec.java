package dev.zloop.bridge.internal.sensor;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A text sensor as a bench describes it.
 *
 * @param fields in the order of an unlabelled line
 * @param silence how long a field may go without a reading before that is reported
 * @param pattern the user's own form of a line; null to recognise the usual ones
 */
public record SensorSpec(
    String device, int baud, List<Field> fields, Duration silence, @Nullable LinePattern pattern) {
  /**
   * @param initial the port's value until the first reading
   * @param label what the sensor calls it
   */
  public record Field(String name, String unit, double initial, String label) {
    public Field(String name, String unit, double initial) {
      this(name, unit, initial, name);
    }

    /** Letter case is ignored, and a space, an underscore and a hyphen are alike. */
    boolean isCalled(String printed) {
      return fold(label).equals(fold(printed));
    }

    private static String fold(String label) {
      return label.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", " ");
    }
  }

  public SensorSpec(String device, int baud, List<Field> fields, Duration silence) {
    this(device, baud, fields, silence, null);
  }
}
