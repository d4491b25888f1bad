package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.CheckResult;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One fault, its moment, and what became of it. */
public final class Injection {
  private final Chip chip;
  private final Fault fault;
  private final transient Moment moment;
  private final String origin;
  private final @Nullable Arrivals arrivals;
  private final Repetition repetition;
  private final Injector injector;
  private long next;
  private long count;
  private long injectedAt = Time.NEVER;
  private Optional<String> refusal = Optional.empty();

  Injection(EcuNode ecu, Fault fault, Moment moment, Repetition repetition, String origin) {
    this.repetition = repetition;
    injector = Injector.of(ecu);
    next = moment.place().isEmpty() ? moment.time() : Time.NEVER;
    chip = ecu.chip();
    this.fault = fault;
    this.moment = moment;
    this.origin = origin;
    arrivals = moment.place().isEmpty() ? null : new Arrivals(ecu, moment, this::arrived);
    if (arrivals != null && repetition.period() == Time.NEVER) {
      arrivals.actAt(repetition.times());
    }
  }

  private void arrived() {
    inject();
    if (next != Time.NEVER) {
      injector.arm();
    }
  }

  /** {@link Time#NEVER} if it has happened, or waits for a place. */
  long due() {
    return next;
  }

  void inject() {
    injectedAt = Math.min(injectedAt, chip.now());
    next = ++count < repetition.times() ? Time.after(chip.now(), repetition.period()) : Time.NEVER;
    Optional<String> refused = fault.inject();
    refusal = refusal.or(() -> refused);
  }

  /** Why it has not happened, if it has not. */
  Optional<String> absence() {
    if (injectedAt != Time.NEVER) {
      return refusal.or(fault::outstanding);
    }
    return Optional.of(
        "the run ended at "
            + Time.format(chip.now())
            + (arrivals == null ? "" : ", with the count of arrivals at " + arrivals.count()));
  }

  /** One that never happened has tested nothing, so it does not pass. */
  CheckResult result(String id) {
    String name = fault.description() + " at " + moment.description();
    return absence()
        .map(
            why ->
                CheckResult.of(
                    CheckResult.Status.NOT_EVALUATED, "", "never happened: " + why, chip.now()))
        .orElseGet(
            () ->
                CheckResult.of(
                    true,
                    "",
                    (count > 1 ? count + " times, first " : "") + "at " + Time.format(injectedAt),
                    injectedAt))
        .named(id, "injections", name)
        .from(origin, "injection of " + name);
  }
}
