package dev.zloop.bench.internal.sweep;

import dev.zloop.ecu.run.CheckResult;
import java.nio.file.Path;
import java.util.List;

/** The outcome of many schedules in words, in the order in which the terminal shows them. */
public interface Wording {
  /** {@code folder} holds the schedule files. */
  List<String> figures(Path folder);

  List<String> findings();

  String conclusion();

  /** The cases of the JUnit file. */
  List<CheckResult> checks();
}
