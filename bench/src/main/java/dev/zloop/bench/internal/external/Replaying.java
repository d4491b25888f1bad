package dev.zloop.bench.internal.external;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.Lockstep;
import dev.zloop.bench.internal.core.Stop;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.recording.Recording;
import dev.zloop.bridge.internal.recording.Replay;
import dev.zloop.bridge.internal.recording.ReplayStopped;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.proto.v1.RecordStop;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/** Ends a replay where its recording ended, and gives the verdict on it. */
final class Replaying implements Hooks {
  static final Key FILE =
      Key.of("replay", Schema.TEXT, "Take outside input from a recording, and compare the outputs.")
          .flag("FILE", "--replay");
  static final Key TOLERANCE =
      Key.of(
              "replay-tolerance",
              Schema.QUANTITY,
              "How early or late an output may be: 0, or 1ms if the firmware has changed.")
          .flag("TIME", "--replay-tolerance");

  /** The outputs within the tolerance are held in memory. */
  private static final long LARGEST_TOLERANCE = Time.seconds(1);

  private final Replay replay;
  private final Recording recording;

  Replaying(Config config, Path file, Consumer<String> log) {
    OptionalLong tolerance =
        config.value(TOLERANCE).stream()
            .mapToLong(given -> given.as(Replaying::tolerance))
            .findAny();
    recording = Recording.read(file);
    replay = new Replay(recording, tolerance, Limits.endTime(config), log);
  }

  private static long tolerance(String typed) {
    long time = typed.strip().equals("0") ? 0 : Quantities.duration(typed);
    if (time > LARGEST_TOLERANCE) {
      throw new InputException("the tolerance can be at most 1s");
    }
    return time;
  }

  Replay replay() {
    return replay;
  }

  private boolean stoppedBy(Stop stop) {
    return recording
        .stop()
        .filter(how -> stop.name().equalsIgnoreCase(how.getReason()))
        .isPresent();
  }

  Ending run(long endTime, boolean until, LongFunction<Ending> loop, Inbox inbox, Lockstep chips) {
    // A breakpoint is noticed only as its instruction is about to start.
    boolean toPlace = until && stoppedBy(Stop.UNTIL);
    // When one chip halts, the others finish their window.
    boolean halts = toPlace || stoppedBy(Stop.FAULT) || stoppedBy(Stop.BGND);
    long last =
        halts
            ? chips.pauseAt(Time.after(recording.end(), replay.tolerance() + 1))
            : recording.end();
    Ending ending;
    try {
      ending = loop.apply(Math.min(endTime, last));
      if (ending.stop() == Stop.TIME && chips.now() >= recording.end()) {
        inbox.drain();
        ending = atTheEnd(ending, endTime, chips.now());
      }
    } catch (ReplayStopped e) {
      // A model that was stopped for taking too long has left no failure among its answers.
      boolean failedHere = stoppedBy(Stop.BRIDGE) && chips.now() >= recording.end();
      ending =
          failedHere
              ? asRecorded(Stop.BRIDGE, ExitStatus.BRIDGE_FAILED)
              : new Ending(
                  Stop.RECORDING,
                  until ? ExitStatus.FIRMWARE_FAILED : ExitStatus.AS_ASKED,
                  e.getMessage() + "\nstopped at " + Time.format(chips.now()));
    }
    boolean bothArrived = toPlace && ending.stop() == Stop.UNTIL;
    replay.conclude((bothArrived ? recording.end() : chips.now()) - replay.tolerance());
    return ending;
  }

  private Ending asRecorded(Stop stop, ExitStatus status) {
    return new Ending(
        stop,
        status,
        "as recorded: " + recording.stop().map(RecordStop::getExplanation).orElse(""));
  }

  private Ending atTheEnd(Ending ending, long endTime, long now) {
    if (stoppedBy(Stop.BRIDGE)) {
      return asRecorded(Stop.BRIDGE, ExitStatus.BRIDGE_FAILED);
    }
    if (stoppedBy(Stop.SLEEP) && !replay.isChanged() && endTime == Time.NEVER) {
      return asRecorded(Stop.SLEEP, ExitStatus.FIRMWARE_FAILED);
    }
    if (now >= endTime) {
      return ending;
    }
    String how = recording.stop().isEmpty() ? "was cut short" : "ends";
    return new Ending(
        endTime == Time.NEVER && recording.stop().isPresent() ? Stop.TIME : Stop.RECORDING,
        ending.status(),
        "the recording " + how + " here: " + ending.explanation());
  }

  private String allowance() {
    return replay.tolerance() == 0 ? "" : ", with times within " + Time.format(replay.tolerance());
  }

  @Override
  public List<String> failures() {
    return replay.difference().stream()
        .map(
            first ->
                "replay: %s first differs from %s at %s%s\n  recorded: %s\n  replayed: %s"
                    .formatted(
                        first.output(),
                        recording.path(),
                        Time.format(first.time()),
                        replay.tolerance() == 0
                            ? ""
                            : " (times may be off by " + Time.format(replay.tolerance()) + ")",
                        first.recorded(),
                        first.replayed()))
        .toList();
  }

  @Override
  public List<String> notes() {
    return replay.difference().isPresent()
        ? List.of()
        : List.of(
            "replay: no difference from "
                + recording.path()
                + " in "
                + Counts.of(replay.compared(), "output")
                + allowance());
  }

  @Override
  public void report(Map<String, Object> report) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("end_ps", recording.end());
    entries.put("cut_short", recording.stop().isEmpty());
    entries.put("bench_changed", replay.isChanged());
    entries.put("tolerance_ps", replay.tolerance());
    entries.put("matched", replay.compared());
    replay
        .difference()
        .ifPresent(
            first -> {
              Map<String, Object> difference = new LinkedHashMap<>();
              difference.put("time_ps", first.time());
              difference.put("output", first.output());
              difference.put("recorded", first.recorded());
              difference.put("replayed", first.replayed());
              entries.put("difference", difference);
            });
    report.put("replay", entries);
  }
}
