package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.Varints;
import dev.zloop.bus.Time;

/** Streams Perfetto's TrackEvent packets. The numbers are those of its {@code .proto} files. */
final class PerfettoFile {
  /** In place of a parent track. */
  static final int TOP = 0;

  private static final int TRACE_PACKET = 1;
  private static final int PACKET_TIMESTAMP = 8;
  private static final int PACKET_SEQUENCE = 10;
  private static final int PACKET_EVENT = 11;
  private static final int PACKET_TRACK = 60;
  private static final int TRACK_UUID = 1;
  private static final int TRACK_NAME = 2;
  private static final int TRACK_PARENT = 5;
  private static final int TRACK_COUNTER = 8;
  private static final int TRACK_CHILD_ORDERING = 11;
  private static final int TRACK_RANK = 12;
  private static final int ORDER_BY_RANK = 3;
  private static final int EVENT_ANNOTATION = 4;
  private static final int EVENT_TYPE = 9;
  private static final int EVENT_TRACK = 11;
  private static final int EVENT_NAME = 23;
  private static final int EVENT_COUNTER_VALUE = 30;
  private static final int ANNOTATION_TEXT = 6;
  private static final int ANNOTATION_NAME = 10;
  private static final int SLICE_BEGIN = 1;
  private static final int SLICE_END = 2;
  private static final int INSTANT = 3;
  private static final int COUNTER = 4;

  private static final int BUFFER = 1 << 16;
  private static final long TICK = Time.nanos(1);

  private final OutputFile file;
  private final Varints waiting = new Varints();
  private final Varints packet = new Varints();
  private final Varints content = new Varints();
  private int tracks;

  PerfettoFile(OutputFile file) {
    this.file = file;
  }

  /** Declares a track of slices and instants. Tracks are shown in the order of declaration. */
  int track(int parent, String name) {
    describe(parent, name);
    if (parent == TOP) {
      content.field(TRACK_CHILD_ORDERING, ORDER_BY_RANK);
    }
    send(packet.clear().field(PACKET_TRACK, content));
    return tracks;
  }

  int counterTrack(int parent, String name) {
    send(
        packet
            .clear()
            .field(PACKET_TRACK, describe(parent, name).field(TRACK_COUNTER, new Varints())));
    return tracks;
  }

  void begin(int track, long time, String name) {
    send(time, event(track, SLICE_BEGIN).field(EVENT_NAME, name));
  }

  /** Ends the track's innermost slice, with a note on it unless that is empty. */
  void end(int track, long time, String note) {
    send(time, noted(event(track, SLICE_END), note));
  }

  void instant(int track, long time, String name, String note) {
    send(time, noted(event(track, INSTANT).field(EVENT_NAME, name), note));
  }

  void count(int track, long time, long value) {
    send(time, event(track, COUNTER).field(EVENT_COUNTER_VALUE, value));
  }

  void flush() {
    file.write(waiting.take());
  }

  private Varints describe(int parent, String name) {
    content.clear().field(TRACK_UUID, ++tracks).field(TRACK_NAME, name);
    return parent == TOP ? content : content.field(TRACK_PARENT, parent).field(TRACK_RANK, tracks);
  }

  private Varints event(int track, int type) {
    return content.clear().field(EVENT_TYPE, type).field(EVENT_TRACK, track);
  }

  private static Varints noted(Varints event, String note) {
    return note.isEmpty()
        ? event
        : event.field(
            EVENT_ANNOTATION,
            new Varints().field(ANNOTATION_NAME, "note").field(ANNOTATION_TEXT, note));
  }

  private void send(long time, Varints event) {
    send(packet.clear().field(PACKET_TIMESTAMP, time / TICK).field(PACKET_EVENT, event));
  }

  private void send(Varints whole) {
    waiting.field(TRACE_PACKET, whole.field(PACKET_SEQUENCE, 1));
    if (waiting.size() >= BUFFER) {
      flush();
    }
  }
}
