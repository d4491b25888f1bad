package dev.zloop.bench;

import dev.zloop.ecu.internal.yaml.JavaValues;
import java.util.List;
import java.util.stream.Stream;

/** Finds the line of the user's Java that gave a value, so that messages can name it. */
final class Caller {
  private Caller() {}

  static JavaValues values() {
    List<String> ours =
        Stream.of(Caller.class, Bench.class, BenchBuilder.class, Lin.class)
            .map(Class::getName)
            .toList();
    return StackWalker.getInstance()
        .walk(frames -> frames.filter(frame -> !ours.contains(frame.getClassName())).findFirst())
        .filter(frame -> frame.getFileName() != null)
        .map(frame -> new JavaValues(frame.getFileName(), frame.getLineNumber()))
        .orElse(new JavaValues("Java", 0));
  }
}
