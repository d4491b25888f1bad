package dev.zloop.bridge.internal.recording;

import dev.zloop.bus.InputException;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordStop;
import dev.zloop.proto.v1.RecordStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a recording holds, from one pass that checks every entry before any is replayed. */
public final class Recording {
  private static final int MAX_NAMES = 65_536;

  /** A stream's identity. */
  record Name(RecordStream.Kind kind, String text) {}

  private final Path path;
  private final Map<Name, Integer> streams = new LinkedHashMap<>();
  private final Map<String, String> facts = new HashMap<>();
  private final BitSet used = new BitSet();
  private long duration;
  private long end;
  private long whole;
  private @Nullable RecordStop stop;

  private Recording(Path path) {
    this.path = path;
  }

  /** Throws an {@link InputException} for a damaged file. One that is only cut short is fine. */
  public static Recording read(Path path) {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw InputException.in(path, "a recording to replay must be a regular file");
    }
    var recording = new Recording(path);
    try (var cursor = new Cursor(path, stream -> true)) {
      recording.begin(cursor.take());
      for (RecordEntry entry = cursor.take(); entry != null; entry = cursor.take()) {
        recording.add(entry);
      }
    }
    if (recording.stop == null && recording.end == 0) {
      throw recording.empty();
    }
    return recording;
  }

  private InputException empty() {
    return InputException.in(path, "the recording was cut short before its run began");
  }

  private void begin(@Nullable RecordEntry first) {
    if (first == null) {
      throw empty();
    }
    if (first.getHeader().getFormat() != Frames.FORMAT) {
      throw InputException.in(
          path,
          "the recording has format "
              + first.getHeader().getFormat()
              + ", and this zloop reads format "
              + Frames.FORMAT);
    }
    duration = first.getHeader().getDuration();
  }

  private void add(RecordEntry entry) {
    if (entry.hasDeclaration()) {
      RecordStream stream = entry.getDeclaration();
      streams.put(new Name(stream.getKind(), stream.getName()), entry.getStream());
    } else if (entry.hasFact()) {
      facts.put(entry.getFact().getName(), entry.getFact().getValue());
    }
    if (entry.getStream() < 0
        || entry.getStream() > streams.size()
        || entry.getTime() < 0
        || streams.size() + facts.size() > MAX_NAMES
        || entry.hasHeader()
        || entry.getKindCase() == RecordEntry.KindCase.KIND_NOT_SET) {
      throw InputException.in(path, "it has an entry that is not in format " + Frames.FORMAT);
    }
    if (!entry.hasDeclaration()) {
      used.set(entry.getStream());
    }
    if (stop == null) {
      end = entry.hasStop() ? entry.getTime() : Math.max(end, entry.getTime());
      whole = entry.hasStop() || entry.hasMark() ? entry.getTime() : whole;
      stop = entry.hasStop() ? entry.getStop() : null;
    }
  }

  public Path path() {
    return path;
  }

  /** What the recorded run was asked to last. */
  public long duration() {
    return duration;
  }

  /** When the run stopped, or else the time of the last whole entry. */
  public long end() {
    return end;
  }

  /** Empty if the recording was cut short. */
  public Optional<RecordStop> stop() {
    return Optional.ofNullable(stop);
  }

  /** No output before this time is missing. */
  long whole() {
    return whole;
  }

  Map<Name, Integer> streams() {
    return streams;
  }

  boolean hasEntries(int stream) {
    return used.get(stream);
  }

  Optional<String> fact(String name) {
    return Optional.ofNullable(facts.get(name));
  }
}
