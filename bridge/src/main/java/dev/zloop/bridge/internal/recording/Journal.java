package dev.zloop.bridge.internal.recording;

import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.proto.v1.RecordFact;
import dev.zloop.proto.v1.RecordStream;
import dev.zloop.proto.v1.Value;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a run's dealings with the outside are written down, or taken from. With neither a recorder
 * nor a replay it lets everything pass. Names must be the same in every run.
 */
public final class Journal implements Snapshot.Custom {
  private final transient @Nullable Recorder recorder;
  private final @Nullable Replay replay;
  private boolean stopped;

  public Journal(@Nullable Recorder recorder, @Nullable Replay replay) {
    this.recorder = recorder;
    this.replay = replay;
  }

  public boolean isReplay() {
    return replay != null;
  }

  /** Whether there is a recorder or a replay. */
  public boolean isInUse() {
    return recorder != null || replay != null;
  }

  /** Whether this is a replay, and its recording has the input channel of this name. */
  public boolean holds(String channel) {
    return replay != null
        && replay
            .recording()
            .streams()
            .containsKey(new Recording.Name(RecordStream.Kind.KIND_INPUT, channel));
  }

  public Track track(String channel) {
    return new Track(channel, recorder, replay);
  }

  /** The way to a model. A replay does not call {@code opener}. */
  public Transport transport(String name, BooleanSupplier cancelled, Supplier<Transport> opener) {
    Transport peer = replay == null ? opener.get() : new ReplayingTransport(replay, name);
    return recorder == null
        ? peer
        : new RecordingTransport(
            peer, recorder, recorder.declare(RecordStream.Kind.KIND_MODEL, name), cancelled);
  }

  /** States something about the bench. A replay says so if it was otherwise, and goes on. */
  public void fact(String name, String value) {
    if (recorder != null) {
      recorder.write(
          Recorder.entry(0, 0).setFact(RecordFact.newBuilder().setName(name).setValue(value)));
    }
    if (replay != null) {
      replay.fact(name, value);
    }
  }

  /** What the recording states, if this is a replay. */
  public Optional<String> recorded(String fact) {
    return replay == null ? Optional.empty() : replay.recording().fact(fact);
  }

  /** Records and compares the outputs of one ECU, by name. {@code now} gives that ECU's time. */
  public void watch(Map<String, Wire<?>> outputs, LongSupplier now) {
    watch(outputs, now, name -> false);
  }

  /**
   * As above. An output that differs, and that {@code outdated} then accepts, is left out from
   * there on: the release that made the recording did not model it so.
   */
  public void watch(Map<String, Wire<?>> outputs, LongSupplier now, Predicate<String> outdated) {
    // Loads the encoders now, so that the first output of a paced run is not held up.
    Recorder.entry(0, 0).setOutput(Values.encode(PortType.LEVEL, true)).build().toByteArray();
    OutputCheck check = replay == null ? null : new OutputCheck(replay, outdated);
    outputs.forEach(
        (name, wire) -> {
          if (recorder != null) {
            Recorder to = recorder;
            int stream = to.declare(RecordStream.Kind.KIND_OUTPUT, name);
            watch(
                wire,
                now,
                (value, time) -> to.write(Recorder.entry(stream, time).setOutput(value)));
          }
          if (check != null) {
            watch(wire, now, check.add(name));
          }
        });
  }

  private <T> void watch(Wire<T> wire, LongSupplier now, ObjLongConsumer<Value> observer) {
    wire.watch(
        value -> {
          if (!stopped) {
            observer.accept(Values.encode(wire.type(), value), now.getAsLong());
          }
        });
  }

  @Override
  public Runnable save() {
    if (recorder != null) {
      throw recorder.cannotGoBack();
    }
    return () -> {};
  }

  /** Notes how the run stopped. Later outputs are neither recorded nor compared. */
  public void stop(long time, String reason, String explanation) {
    stopped = true;
    if (recorder != null) {
      recorder.stop(time, reason, explanation);
    }
  }
}
