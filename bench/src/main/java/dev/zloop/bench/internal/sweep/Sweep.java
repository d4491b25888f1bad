package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.plan.Key;
import dev.zloop.bench.internal.plan.Plan;
import dev.zloop.bench.internal.plan.Value;
import dev.zloop.bench.internal.rig.Bench;
import dev.zloop.bench.internal.run.Features;
import dev.zloop.bench.internal.run.JunitReport;
import dev.zloop.bench.internal.run.Limits;
import dev.zloop.bench.internal.sweep.plan.SweepPlan;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.ecu.internal.image.Sha256;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The command {@code zloop sweep}, from its plan to its outputs. */
public final class Sweep {
  private static final int MOST_THREADS = 1024;
  private static final int LARGEST_INPUT_MEBIBYTES = 1024;

  /**
   * What only the command line says.
   *
   * @param budget in place of the bench file's
   * @param folder for the schedules, in place of the bench file's
   * @param command how the user starts zloop, for the lines that replay
   */
  public record Options(
      int threads, Shard shard, Optional<Long> budget, Optional<Path> folder, String command) {
    public Options {
      if (threads < 1 || threads > MOST_THREADS) {
        throw InputException.in("--threads " + threads, "give a number from 1 to " + MOST_THREADS);
      }
      if (budget.filter(given -> given < 1 || given > SweepPlan.GREATEST_BUDGET).isPresent()) {
        throw InputException.in(
            "--budget " + budget.get(), "give a number from 1 to " + SweepPlan.GREATEST_BUDGET);
      }
    }
  }

  private Sweep() {}

  /** Whether the key's flag means anything to a sweep. */
  public static boolean takes(Key key) {
    return key.equals(Bench.REPORT) || key.equals(JunitReport.JUNIT) || !Restorable.isLeftOut(key);
  }

  /**
   * @throws InputException for bad arguments or files, or a bench that cannot be restored
   */
  public static ExitStatus execute(
      Plan given, Options options, Terminal terminal, Cancellation cancellation) {
    SweepPlan sweep = SweepPlan.read(given);
    Restorable.require(given);
    if (options.shard().count() > 1 && given.arguments(Bench.REPORT).isEmpty()) {
      throw new InputException("--shard needs --report FILE.json, which is what --merge reads");
    }
    if (sweep.follow().isEmpty() && Limits.endTime(given) == Time.NEVER) {
      throw InputException.in(
          sweep.origin(), "\"follow: end\" needs a duration, such as \"stop: {for: 10ms}\"");
    }
    Plan plan =
        given.without(
            key ->
                Restorable.isLeftOut(key)
                    || (key.equals(Limits.UNTIL) && sweep.follow().isPresent()));
    try {
      long from = Simulation.opening(plan, sweep, cancellation);
      Supplier<Simulation> copies = () -> Simulation.at(from, plan, sweep, cancellation);
      try (Simulation first = copies.get()) {
        Outcome.Subject subject = subject(plan, sweep, options, first, from);
        List<Path> inputs = first.bench().files().inputs();
        try (var delivery =
                new Delivery(
                    given, inputs, options.folder().orElse(sweep.folder()), options.command());
            var search =
                new Search(first, copies, subject.end(), options, terminal, cancellation)) {
          search.run(sweep.depth(), subject.budget());
          search.warnings().forEach(terminal::say);
          return delivery.deliver(
              new Outcome(
                  subject,
                  options.shard(),
                  cancellation.isRequested(),
                  search.levels(),
                  search.results()),
              terminal);
        }
      }
    } catch (MissedWindow e) {
      terminal.say(sweep.origin() + ": " + e.getMessage());
      return cancellation.isRequested() ? ExitStatus.INTERRUPTED : ExitStatus.FIRMWARE_FAILED;
    }
  }

  private static Outcome.Subject subject(
      Plan plan, SweepPlan sweep, Options options, Simulation first, long from) {
    long to = first.closing();
    long end =
        sweep.follow().map(follow -> Time.after(to, follow)).orElseGet(() -> Limits.endTime(plan));
    if (end <= to) {
      throw InputException.in(
          sweep.origin(), "the run stops before the window closes at " + Time.format(to));
    }
    Path bench = plan.benchFile().orElseThrow();
    List<String> replay = new ArrayList<>(List.of(bench.toString()));
    Features.keys().stream()
        .filter(key -> !Limits.KEYS.contains(key))
        .forEach(key -> replay.addAll(plan.arguments(key)));
    long budget = options.budget().orElse(sweep.budget());
    String until = plan.value(Limits.UNTIL).map(Value::text).orElse("");
    List<byte[]> pieces = new ArrayList<>();
    List<Object> settings =
        new ArrayList<>(List.of(replay.subList(1, replay.size()), budget, end, until));
    first
        .bench()
        .stations()
        .forEach(station -> settings.add(ScheduleFile.checksum(station.chip())));
    pieces.add(settings.toString().getBytes(StandardCharsets.UTF_8));
    first.bench().files().inputs().stream()
        .filter(Files::isRegularFile)
        .forEach(input -> pieces.add(InputFile.bytes(input, LARGEST_INPUT_MEBIBYTES)));
    return new Outcome.Subject(
        SweepPlan.stem(bench),
        Sha256.of(pieces),
        ScheduleFile.checksum(first.station().chip()),
        List.copyOf(replay),
        first.station().name(),
        from,
        to,
        end,
        until,
        budget);
  }
}
