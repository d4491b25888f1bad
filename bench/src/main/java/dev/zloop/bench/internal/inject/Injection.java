package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Judgement;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One fault, its moment, and what became of it. */
public final class Injection {
  private final Chip chip;
  private final Fault fault;
  private final transient Moment moment;
  private final String origin;
  private final @Nullable Arrivals arrivals;
  private long injectedAt = Time.NEVER;
  private Optional<String> refusal = Optional.empty();

  Injection(EcuNode ecu, Fault fault, Moment moment, String origin) {
    chip = ecu.chip();
    this.fault = fault;
    this.moment = moment;
    this.origin = origin;
    arrivals = moment.place().isEmpty() ? null : new Arrivals(ecu, moment, this::inject);
  }

  /** {@link Time#NEVER} if it has happened, or waits for a place. */
  long due() {
    return arrivals != null || injectedAt != Time.NEVER ? Time.NEVER : moment.time();
  }

  void inject() {
    injectedAt = chip.now();
    refusal = fault.inject();
  }

  /** When its moment came, or {@link Time#NEVER}. */
  long injectedAt() {
    return injectedAt;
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

  Judgement judgement() {
    Optional<String> absence = absence();
    return new Judgement(
        "injections",
        fault.description() + " at " + moment.description(),
        origin,
        absence.isEmpty(),
        absence
            .map(why -> "  never happened: " + why)
            .orElseGet(() -> "  at " + Time.format(injectedAt)));
  }
}
