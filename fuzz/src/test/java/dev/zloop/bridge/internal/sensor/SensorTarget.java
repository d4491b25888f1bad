package dev.zloop.bridge.internal.sensor;

import java.util.Arrays;
import java.util.List;

/** Feeds bytes to the reader of text sensors. It is here because that is package-private. */
public final class SensorTarget {
  private static final List<SensorSpec.Field> FIELDS =
      List.of(new SensorSpec.Field("temp", "degC", 0), new SensorSpec.Field("rh", "%", 0));

  private SensorTarget() {}

  /** A zero byte stands for a pause of a second. */
  public static void feed(byte[] input) {
    for (List<SensorSpec.Field> fields : List.of(FIELDS, FIELDS.subList(0, 1))) {
      var parser = new LineParser(fields, null);
      var splitter = new LineSplitter(line -> check(parser, line, fields), skip -> {});
      int start = 0;
      for (int at = 0; at <= input.length; at++) {
        if (at == input.length || input[at] == 0) {
          splitter.accept(Arrays.copyOfRange(input, start, at), 1000L * at);
          start = at + 1;
        }
      }
    }
  }

  private static void check(LineParser parser, String line, List<SensorSpec.Field> fields) {
    try {
      parser
          .parse(line)
          .forEach(
              (field, value) -> {
                if (field >= fields.size() || !Double.isFinite(value)) {
                  throw new AssertionError("not a reading: " + line);
                }
              });
    } catch (Unreadable skipped) {
      // A line may be refused, as long as that has a reason.
    }
  }
}
