package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.ecu.run.CheckResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a sweep or a check, or one shard of it, has to tell.
 *
 * @param learned null for a sweep
 */
public record SweepResult(
    Subject subject,
    Shard shard,
    boolean interrupted,
    List<Level> levels,
    Results results,
    @Nullable Learned learned) {
  /**
   * What a check knows from its undisturbed run, which is the same in every shard.
   *
   * @param experiments how many there are, in all shards together
   * @param facts the same as {@code lines}, for the report
   */
  public record Learned(long experiments, List<String> lines, Map<String, ?> facts) {}

  /**
   * What was swept.
   *
   * @param name the bench file's, without its ending
   * @param fingerprint equal only for sweeps of the same inputs with the same settings
   * @param replay the arguments of {@code zloop run} that give this bench
   * @param ecu empty for a lone one
   * @param end when each schedule stops
   * @param until where each schedule stops; empty for nowhere
   */
  public record Subject(
      String name,
      String fingerprint,
      String firmware,
      List<String> replay,
      String ecu,
      long from,
      long to,
      long end,
      String until,
      long budget) {}

  /** A shard or a broken-off sweep cannot know that no schedule decides a check. */
  public boolean fails(Results.Case each) {
    return each.status() == CheckResult.Status.FAILED
        || (each.fails() && shard.count() == 1 && !interrupted);
  }

  public long failures() {
    return results.cases.values().stream().filter(this::fails).count();
  }

  long covered(Level level) {
    return results.covered.getOrDefault(level.arrivals(), 0L);
  }

  /** Whether every schedule of the space was run. */
  boolean isComplete() {
    return learned != null
        ? results.experiments == learned.experiments()
        : levels.stream().allMatch(level -> level.isExact() && covered(level) == level.size());
  }

  ExitStatus status() {
    if (interrupted) {
      return ExitStatus.INTERRUPTED;
    }
    return failures() > 0 ? ExitStatus.FIRMWARE_FAILED : ExitStatus.AS_ASKED;
  }
}
