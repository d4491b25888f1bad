package dev.zloop.bench.internal.external;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.Lockstep;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.recording.Journal;
import dev.zloop.bridge.internal.recording.Recorder;
import dev.zloop.bridge.internal.recording.ReplayStopped;
import dev.zloop.bridge.internal.serial.OnUnplug;
import dev.zloop.bus.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether a run follows the wall clock, and whether it is recorded or a replay. */
public final class ExternalIo implements Hooks {
  private static final Key RECORD =
      Key.of("record", Schema.TEXT, "Record all that comes from outside, and the outputs.")
          .flag("FILE", "--record");
  private static final Key ON_UNPLUG =
      Key.of(
              "on-unplug",
              Schema.choice("stop", "reconnect"),
              "When a serial device goes: stop with status 3, or hold its values and reconnect.")
          .flag("stop|reconnect", "--on-unplug");

  /** The keys that only a run from start to end can have. */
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
  public ExternalIo(Config config, RunFiles files, LongSupplier now, Consumer<String> log) {
    this.now = now;
    replaying =
        config
            .value(Replaying.FILE)
            .map(name -> new Replaying(config, files.reads(name.inputPath()), log))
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
    pacing = new Pacing(config, inbox, now, log);
  }

  /** For a recording whose answers run out as the models are made or powered. */
  public static InputException refusal(Config config, ReplayStopped cause) {
    return InputException.in(
        config.value(Replaying.FILE).orElseThrow().path(),
        "it cannot be replayed: " + cause.getMessage());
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
  public Hooks check() {
    if (recorder != null) {
      recorder.requireReplaceable();
    }
    pacing.check();
    return this;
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

  /** Whether {@link #sliceEnd} does all the waiting for input that there is to do. */
  public boolean keepsTime() {
    return isPaced() || replaying != null;
  }

  /** The duration that plants are to plan for, which in a replay is at most the recorded one. */
  public long replayedDuration(long asked) {
    return replaying == null ? asked : Math.min(asked, replaying.replay().recording().duration());
  }

  @Override
  public void open() {
    if (replaying != null) {
      replaying.replay().begin();
    }
    if (recorder != null) {
      recorder.open();
      inbox.beforeWaiting(recorder::flush);
    }
  }

  /** Ties the present virtual time to the present on the wall clock. */
  public void startClock() {
    pacing.start();
  }

  /**
   * Where the next slice is to end, after now and no later than {@code wanted}. In real time it
   * waits until the wall clock is there.
   */
  public long sliceEnd(long wanted) {
    return pacing.await(Math.min(wanted, inbox.nextReplayed()));
  }

  /**
   * Runs the bench and notes how it stopped.
   *
   * @param until whether the run is to stop at a place
   * @param loop runs until the time that it is given
   */
  public Ending run(Lockstep chips, long endTime, boolean until, LongFunction<Ending> loop) {
    Ending ending =
        replaying == null ? loop.apply(endTime) : replaying.run(endTime, until, loop, inbox, chips);
    pacing.stop(ending.stop());
    inbox
        .journal()
        .stop(now.getAsLong(), ending.stop().name().toLowerCase(Locale.ROOT), ending.explanation());
    return ending;
  }

  @Override
  public void afterSlice() {
    pacing.measure();
    if (recorder != null) {
      recorder.reached(now.getAsLong());
    }
  }

  private Stream<Hooks> parts() {
    return replaying == null ? Stream.of(pacing) : Stream.of(pacing, replaying);
  }

  @Override
  public List<String> failures() {
    return parts().flatMap(part -> part.failures().stream()).toList();
  }

  @Override
  public void report(Map<String, Object> report) {
    parts().forEach(part -> part.report(report));
  }

  @Override
  public List<String> notes() {
    return parts().flatMap(part -> part.notes().stream()).toList();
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
