package dev.zloop.bench.internal.external;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.recording.Journal;
import dev.zloop.bridge.internal.recording.Recorder;
import dev.zloop.bridge.internal.recording.ReplayStopped;
import dev.zloop.bridge.internal.serial.OnUnplug;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether a run follows the wall clock, and whether it is recorded or a replay. */
public final class ExternalIo {
  public static final Key RECORD =
      Key.of("record", Schema.TEXT, "Record all that comes from outside, and the outputs.")
          .flag("FILE", "--record");
  private static final Key ON_UNPLUG =
      Key.of(
              "on-unplug",
              Schema.choice("stop", "reconnect"),
              "When a serial device goes: stop with status 3, or hold its values and reconnect.")
          .flag("stop|reconnect", "--on-unplug");

  /** The group of the check that a replay is as recorded. */
  public static final String REPLAY = Replaying.GROUP;

  /** The keys of recording and replay. */
  public static final List<Key> RECORDING_KEYS =
      List.of(RECORD, Replaying.FILE, Replaying.TOLERANCE);

  public static final List<Key> KEYS =
      Stream.of(Pacing.KEYS, List.of(ON_UNPLUG), RECORDING_KEYS).flatMap(List::stream).toList();

  private final LongSupplier now;
  private final Inbox inbox;
  private final Pacing pacing;
  private final @Nullable Recorder recorder;
  private final @Nullable Replaying replaying;

  /** Comes before the ECUs, whose models may be recorded as they are made. */
  public ExternalIo(
      Config config, RunFiles files, LongSupplier now, Consumer<Diagnostic> diagnostics) {
    this.now = now;
    replaying =
        config
            .value(Replaying.FILE)
            .map(name -> new Replaying(config, files.reads(name.inputPath()), diagnostics))
            .orElse(null);
    if (replaying == null) {
      config.value(Replaying.TOLERANCE).ifPresent(given -> given.as(ExternalIo::refuseTolerance));
    }
    long duration = replayedDuration(Limits.endTime(config));
    recorder =
        config
            .value(RECORD)
            .map(name -> new Recorder(files.writesInPlace(name.option(), name.path()), duration))
            .orElse(null);
    inbox =
        new Inbox(
            now,
            new Journal(recorder, replaying == null ? null : replaying.replay()),
            config.value(ON_UNPLUG).map(how -> how.as(ExternalIo::policy)).orElse(OnUnplug.STOP));
    pacing = new Pacing(config, inbox, now, diagnostics);
  }

  public static boolean isReplay(Config config) {
    return config.value(Replaying.FILE).isPresent();
  }

  /** The configuration for a run that a person follows: in real time, unless it says otherwise. */
  public static Config pacedByDefault(Config config) {
    return config.origin(Pacing.REALTIME).isPresent()
        ? config
        : config.withDefault(Pacing.REALTIME, "on");
  }

  /** A recording whose answers run out as the models are made or powered is bad input. */
  public RuntimeException beforeTheRun(RuntimeException failure) {
    return failure instanceof ReplayStopped && replaying != null
        ? InputException.in(
            replaying.replay().recording().path(), "it cannot be replayed: " + failure.getMessage())
        : failure;
  }

  private static String refuseTolerance(String given) {
    throw new InputException("this is only for a replay");
  }

  private static OnUnplug policy(String typed) {
    return Stream.of(OnUnplug.values())
        .filter(policy -> policy.name().equalsIgnoreCase(typed))
        .findFirst()
        .orElseThrow(() -> new InputException("give stop or reconnect"));
  }

  /** The last step of the check, when all else is known. */
  public void validate() {
    if (recorder != null) {
      recorder.requireReplaceable();
    }
    pacing.validate();
  }

  public Inbox inbox() {
    return inbox;
  }

  /** Says, during the check, that something physical is attached, which asks for real time. */
  public void hasHardware() {
    pacing.hasHardware();
  }

  /** Whether the run follows the wall clock. It is known once the check is over. */
  public boolean isPaced() {
    return pacing.isOn();
  }

  /** How far a paced run is behind the wall clock. */
  public Duration lag() {
    return Duration.ofNanos(pacing.lag());
  }

  /** Counts the wall clock from now, so that a pause within a run is no lag. */
  public void restartClock() {
    pacing.start();
  }

  /** Whether {@link #sliceEnd} does all the waiting for input that there is to do. */
  public boolean keepsTime() {
    return isPaced() || replaying != null;
  }

  /** The duration that plants are to plan for, which in a replay is at most the recorded one. */
  public long replayedDuration(long asked) {
    return replaying == null ? asked : Math.min(asked, replaying.replay().recording().duration());
  }

  public void open() {
    if (replaying != null) {
      replaying.replay().begin();
    }
    if (recorder != null) {
      recorder.open();
      inbox.beforeWaiting(recorder::flush);
    }
  }

  /**
   * Where the next slice is to end, after now and no later than {@code wanted}. In real time it
   * waits until the wall clock is there.
   */
  public long sliceEnd(long wanted) {
    return pacing.await(Math.min(wanted, inbox.nextReplayed()));
  }

  /** Runs {@code loop} from the present on the wall clock, and no further than a recording goes. */
  public Stop run(RunTarget request, Simulation simulation, Function<RunTarget, Stop> loop) {
    pacing.start();
    return replaying == null
        ? loop.apply(request)
        : replaying.run(request, simulation, inbox, loop);
  }

  /** A run that repeats what has already happened is neither paced nor measured. */
  public void setRepeating(boolean repeating) {
    pacing.setSuspended(repeating);
  }

  /** Measures the lag of a run's last slice. */
  public void stopClock(Stop stop) {
    pacing.stop(stop.reason());
  }

  /** Ends the comparison with a recording, and gives the stop as it then stands. */
  public Stop conclude(Stop stop, Simulation simulation) {
    return replaying == null ? stop : replaying.conclude(stop, simulation);
  }

  /** Notes how the run ended. Later outputs are neither recorded nor compared. */
  public void recordEnd(Stop stop) {
    inbox.journal().stop(now.getAsLong(), ResultJson.word(stop.reason()), stop.description());
  }

  public void afterSlice() {
    pacing.measure();
    if (recorder != null) {
      recorder.reached(now.getAsLong());
    }
  }

  public List<CheckResult> results() {
    List<CheckResult> results = new ArrayList<>();
    pacing.result().ifPresent(results::add);
    if (replaying != null) {
      results.add(replaying.result(now.getAsLong()));
    }
    return results;
  }

  /** Adds entries to the JSON report. */
  public void report(Map<String, Object> report) {
    pacing.report(report);
    if (replaying != null) {
      replaying.report(report);
    }
  }

  /** What to tell the user at the end. */
  public List<String> notes() {
    return Stream.concat(
            pacing.note().stream(),
            Stream.ofNullable(replaying).flatMap(each -> each.note().stream()))
        .toList();
  }

  /** Closes the files, which the models' last exchanges need until the very end. */
  public void release() {
    if (replaying != null) {
      replaying.replay().close();
    }
    if (recorder != null) {
      recorder.close();
    }
  }
}
