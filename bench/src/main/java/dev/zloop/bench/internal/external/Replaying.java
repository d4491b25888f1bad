package dev.zloop.bench.internal.external;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.recording.Recording;
import dev.zloop.bridge.internal.recording.Replay;
import dev.zloop.bridge.internal.recording.ReplayStopped;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.sim.Lockstep;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import dev.zloop.proto.v1.RecordStop;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;

/** Ends a replay where its recording ended, and gives the result on it. */
final class Replaying {
  static final String GROUP = "replay";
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
  private final Consumer<Diagnostic> diagnostics;

  Replaying(Config config, Path file, Consumer<Diagnostic> diagnostics) {
    this.diagnostics = diagnostics;
    OptionalLong tolerance =
        config.value(TOLERANCE).stream()
            .mapToLong(given -> given.as(Replaying::tolerance))
            .findAny();
    recording = Recording.read(file);
    replay =
        new Replay(
            recording,
            tolerance,
            Limits.endTime(config),
            text -> diagnostics.accept(Diagnostic.note(text)));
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

  private boolean stoppedBy(Stop.Reason reason) {
    return recording
        .stop()
        .filter(how -> reason.name().equalsIgnoreCase(how.getReason()))
        .isPresent();
  }

  Stop run(RunTarget request, Simulation simulation, Inbox inbox, Function<RunTarget, Stop> loop) {
    Lockstep chips = simulation.lockstep();
    // A breakpoint is noticed only as its instruction is about to start.
    boolean toPlace = request.hasGoal() && stoppedBy(Stop.Reason.UNTIL);
    // When one chip halts, the others finish their window.
    boolean halts = toPlace || stoppedBy(Stop.Reason.FAULT) || stoppedBy(Stop.Reason.BGND);
    long last =
        halts
            ? chips.pauseAt(Time.after(recording.end(), replay.tolerance() + 1))
            : recording.end();
    RunTarget limited = request.endingAt(Math.min(request.end(), last));
    try {
      if (chips.now() == 0) {
        // A client may have acted before its first run.
        inbox.drain();
      }
      Stop stop = loop.apply(limited);
      while (stop.cause().isPresent() && stoppedBy(Stop.Reason.SHUTDOWN) && chips.now() < last) {
        // The recorded client went on after this crash.
        diagnostics.accept(stop.cause().get());
        inbox.drain();
        stop = loop.apply(limited);
      }
      if (stop.reason() == Stop.Reason.TIME && chips.now() >= recording.end()) {
        inbox.drain();
        return atTheEnd(stop, request.end());
      }
      return stop;
    } catch (ReplayStopped e) {
      // A model that was stopped for taking too long has left no failure among its answers.
      return stoppedBy(Stop.Reason.BRIDGE) && chips.now() >= recording.end()
          ? asRecorded(Stop.Reason.BRIDGE, chips.now())
          : simulation.stop(
              Stop.Reason.RECORDING,
              !request.hasGoal(),
              e.getMessage() + "\nstopped at " + Time.format(chips.now()));
    }
  }

  private Stop asRecorded(Stop.Reason reason, long now) {
    return Stop.of(
        reason,
        false,
        now,
        "as recorded: " + recording.stop().map(RecordStop::getExplanation).orElse(""));
  }

  private Stop atTheEnd(Stop stop, long endTime) {
    if (stoppedBy(Stop.Reason.BRIDGE)) {
      return asRecorded(Stop.Reason.BRIDGE, stop.time());
    }
    if (stoppedBy(Stop.Reason.SLEEP) && !replay.isChanged() && endTime == Time.NEVER) {
      return asRecorded(Stop.Reason.SLEEP, stop.time());
    }
    if (stop.time() >= endTime) {
      return stop;
    }
    String how = recording.stop().isEmpty() ? "was cut short" : "ends";
    return Stop.of(
        endTime == Time.NEVER && recording.stop().isPresent()
            ? Stop.Reason.TIME
            : Stop.Reason.RECORDING,
        stop.isAsAsked(),
        stop.time(),
        "the recording " + how + " here: " + stop.description());
  }

  Stop conclude(Stop stop, Simulation simulation) {
    boolean bothArrived = stop.reason() == Stop.Reason.UNTIL && stoppedBy(Stop.Reason.UNTIL);
    replay.conclude(
        (bothArrived ? recording.end() : simulation.lockstep().now()) - replay.tolerance());
    // No connection has failed in this run, and its difference must not pass for the recorded loss.
    return stop.reason() == Stop.Reason.BRIDGE
            && stoppedBy(Stop.Reason.BRIDGE)
            && replay.difference().isPresent()
        ? Stop.of(Stop.Reason.RECORDING, false, stop.time(), stop.description())
        : stop;
  }

  CheckResult result(long now) {
    return replay
        .difference()
        .map(first -> CheckResult.of(false, "", describe(first), first.time()))
        .orElseGet(() -> CheckResult.of(true, "", note().orElseThrow(), now))
        .named(GROUP, GROUP, "the outputs are as recorded");
  }

  private String describe(Replay.Difference first) {
    return "replay: %s first differs from %s at %s%s\n  recorded: %s\n  replayed: %s"
        .formatted(
            first.output(),
            recording.path(),
            Time.format(first.time()),
            replay.tolerance() == 0
                ? ""
                : " (times may be off by " + Time.format(replay.tolerance()) + ")",
            first.recorded(),
            first.replayed());
  }

  /** Empty if there is a difference. */
  Optional<String> note() {
    String allowance =
        replay.tolerance() == 0 ? "" : ", with times within " + Time.format(replay.tolerance());
    return replay.difference().isPresent()
        ? Optional.empty()
        : Optional.of(
            "replay: no difference from "
                + recording.path()
                + " in "
                + Counts.of(replay.compared(), "output")
                + allowance);
  }

  void report(Map<String, Object> report) {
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
