package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.coverage.CoverageFiles;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bus.InputException;
import java.util.List;
import java.util.Map;

/**
 * The arguments of the request {@code launch}.
 *
 * @param args what would follow {@code zloop run}
 * @param skipOutputs whether to write none of the bench's output files
 * @param noDebug whether to run to the end with no stop
 */
record Launch(
    List<String> args,
    boolean stopOnEntry,
    boolean stepIntoInterrupts,
    boolean skipOutputs,
    boolean noDebug) {
  /** Clients add keys of their own, so an unknown one is no error. */
  static Launch read(Map<String, Object> keys) {
    if (!(keys.get("args") instanceof List<?> words)
        || words.isEmpty()
        || !words.stream().allMatch(String.class::isInstance)) {
      throw new InputException(
          "\"args\" must be a list of strings with what would follow zloop run, such as [\"app.elf\", \"--part\", \"zvc64\"]");
    }
    return new Launch(
        words.stream().map(String.class::cast).toList(),
        isOn(keys, "stopOnEntry"),
        isOn(keys, "stepIntoInterrupts"),
        isOn(keys, "skipOutputs"),
        isOn(keys, "noDebug"));
  }

  private static boolean isOn(Map<String, Object> keys, String name) {
    Object value = keys.get(name);
    if (value != null && !(value instanceof Boolean)) {
      throw new InputException("\"" + name + "\" must be true or false, without quotes");
    }
    return Boolean.TRUE.equals(value);
  }

  /**
   * Whether the bench is to do without a key. Coverage would count each repeat of the past, and a
   * debugger's lag says nothing of the firmware.
   */
  boolean leavesOut(Key key) {
    return key.equals(CoverageFiles.COVERAGE)
        || key.name().equals("max-lag")
        || (skipOutputs
            && (key.name().startsWith("outputs.")
                || key.name().endsWith(".log")
                || key.equals(ExternalIo.RECORD)));
  }
}
