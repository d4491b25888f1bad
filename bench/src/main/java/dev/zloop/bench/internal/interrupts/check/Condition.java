package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something that must be true of the firmware's variables whenever a handler starts or ends. */
public final class Condition implements Check, TimelineListener {
  /** In place of a vector: every handler. */
  public static final int ANY = -1;

  /** In place of a vector: no handler. */
  public static final int NONE = -2;

  private final transient Measurements measured;
  private final transient Names names;
  private final transient String claim;
  private final transient Supplier<Optional<String>> offence;
  private final transient int onEntry;
  private final transient int onReturn;
  private long evaluations;
  private @Nullable CheckResult failure;

  /**
   * @param claim such as {@code count is at most 4}
   * @param offence says what is wrong now, if anything is
   */
  public Condition(
      Measurements measured,
      Names names,
      String claim,
      Supplier<Optional<String>> offence,
      int onEntry,
      int onReturn) {
    this.measured = measured;
    this.names = names;
    this.claim = claim;
    this.offence = offence;
    this.onEntry = onEntry;
    this.onReturn = onReturn;
  }

  /** Forgets what it has seen. */
  public void restart() {
    evaluations = 0;
    failure = null;
  }

  @Override
  public void entered(long time, Activation handler) {
    if (onEntry == ANY || onEntry == handler.vector()) {
      evaluate(time, handler, " starts");
    }
  }

  @Override
  public void left(long time, Activation handler, boolean completed) {
    if (completed && (onReturn == ANY || onReturn == handler.vector())) {
      evaluate(time, handler, " ends");
    }
  }

  private void evaluate(long time, Activation handler, String moment) {
    evaluations++;
    String actual = failure == null ? offence.get().orElse(null) : null;
    if (actual != null) {
      failure =
          named(
              CheckResult.of(
                  false,
                  expected(),
                  actual + " as " + names.vector(handler.vector()) + moment,
                  time));
    }
  }

  @Override
  public CheckResult judge() {
    if (failure != null) {
      return failure;
    }
    return named(
        evaluations == 0
            ? CheckResult.notEvaluated(expected(), "that never happened", measured.now())
            : CheckResult.of(
                true, expected(), "true all " + evaluations + " times", measured.now()));
  }

  private static CheckResult named(CheckResult result) {
    return Checks.named(result, "condition:" + result.expected());
  }

  private String expected() {
    List<String> moments = new ArrayList<>();
    if (onEntry != NONE) {
      moments.add(subject(onEntry) + " starts");
    }
    if (onReturn != NONE) {
      moments.add((onReturn == onEntry ? "" : subject(onReturn) + " ") + "ends");
    }
    return claim + " whenever " + String.join(" or ", moments);
  }

  private String subject(int vector) {
    return vector == ANY ? "a handler" : names.vector(vector);
  }
}
