package dev.zloop.bridge.internal.recording;

import com.google.protobuf.ByteString;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One input channel's part in a recording, a replay, both or neither. */
public final class Track {
  private final transient @Nullable Recorder recorder;
  private final int stream;
  private final @Nullable Cursor cursor;

  Track(String name, @Nullable Recorder recorder, @Nullable Replay replay) {
    this.recorder = recorder;
    stream = recorder == null ? 0 : recorder.declare(RecordStream.Kind.KIND_INPUT, name);
    cursor =
        replay == null ? null : replay.cursor(replay.claim(RecordStream.Kind.KIND_INPUT, name));
  }

  /** Notes a payload that entered, either {@code pulled} by the simulation or by itself. */
  public void entered(long time, byte[] payload, boolean pulled) {
    if (recorder != null) {
      RecordEntry.Builder entry = Recorder.entry(stream, time);
      ByteString bytes = ByteString.copyFrom(payload);
      recorder.write(pulled ? entry.setPulled(bytes) : entry.setArrived(bytes));
    }
  }

  /** Notes that the simulation gave up waiting. */
  public void fellSilent(long time) {
    if (recorder != null) {
      recorder.write(Recorder.entry(stream, time).setSilent(true));
    }
  }

  /** The time of the next recorded entry if it is of this kind, or else {@link Time#NEVER}. */
  public long nextTime(RecordEntry.KindCase kind) {
    RecordEntry next = cursor == null ? null : cursor.peek();
    return next != null && next.getKindCase() == kind ? next.getTime() : Time.NEVER;
  }

  /** Takes the next recorded entry, if it is of this kind. */
  public Optional<RecordEntry> take(RecordEntry.KindCase kind) {
    RecordEntry next = cursor == null ? null : cursor.peek();
    return cursor != null && next != null && next.getKindCase() == kind
        ? Optional.ofNullable(cursor.take())
        : Optional.empty();
  }
}
