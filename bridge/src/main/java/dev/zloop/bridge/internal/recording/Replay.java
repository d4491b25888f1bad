package dev.zloop.bridge.internal.recording;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.RecordStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One replay of a recording, and the first point at which it has gone another way. */
public final class Replay implements AutoCloseable {
  /** Changed code takes a different number of cycles to do the same thing. */
  private static final long TOLERANCE_OF_A_CHANGE = Time.millis(1);

  /**
   * @param output the pin, port or model
   * @param recorded what the recording has, in words
   * @param replayed what the replay did, in words
   */
  public record Difference(long time, String output, String recorded, String replayed) {}

  private final transient Recording recording;
  private final OptionalLong givenTolerance;
  private final long end;
  private final transient Consumer<String> notices;
  private final transient Set<Recording.Name> claimed = new HashSet<>();
  private final List<Cursor> cursors = new ArrayList<>();
  private final List<LongConsumer> finalChecks = new ArrayList<>();
  private @Nullable Difference difference;
  private long compared;
  private boolean changed;
  private boolean begun;
  private boolean over;

  /**
   * @param tolerance without it, times must be equal unless the bench has changed
   * @param end the duration that the replay is asked to last
   */
  public Replay(Recording recording, OptionalLong tolerance, long end, Consumer<String> notices) {
    this.recording = recording;
    this.givenTolerance = tolerance;
    this.end = end;
    this.notices = notices;
  }

  public Recording recording() {
    return recording;
  }

  /** How far an output's time may be from the recorded one. */
  public long tolerance() {
    return givenTolerance.orElse(changed ? TOLERANCE_OF_A_CHANGE : 0);
  }

  /** Whether the part, the firmware or the like is not the recorded one. */
  public boolean isChanged() {
    return changed;
  }

  public Optional<Difference> difference() {
    return Optional.ofNullable(difference);
  }

  /** How many outputs and requests have matched. */
  public long compared() {
    return compared;
  }

  void fact(String name, String value) {
    String recorded = recording.fact(name).orElse(value);
    if (!recorded.equals(value)) {
      changed = true;
      log("the " + name + " is " + value + ", but was " + recorded + " in the recording");
    }
  }

  void log(String message) {
    notices.accept("replay: " + message);
  }

  /** The number of a source's stream, which must be there. */
  int claim(RecordStream.Kind kind, String text) {
    var name = new Recording.Name(kind, text);
    Integer stream = recording.streams().get(name);
    if (stream == null) {
      List<String> sources =
          recording.streams().keySet().stream()
              .filter(other -> other.kind() != RecordStream.Kind.KIND_OUTPUT)
              .map(Recording.Name::text)
              .toList();
      throw InputException.in(
          recording.path(),
          "the recording has nothing from "
              + text
              + "; its sources are: "
              + (sources.isEmpty() ? "none" : String.join(", ", sources)));
    }
    claimed.add(name);
    return stream;
  }

  boolean hasBegun() {
    return begun;
  }

  /** Just before the run: refuses a bench that has no place for some of the recorded input. */
  public void begin() {
    begun = true;
    recording
        .streams()
        .forEach(
            (name, stream) -> {
              if (name.kind() != RecordStream.Kind.KIND_OUTPUT
                  && recording.hasEntries(stream)
                  && !claimed.contains(name)) {
                throw InputException.in(
                    recording.path(),
                    "the recording has input from "
                        + name.text()
                        + ", which this run lacks; replay it with the bench file that recorded it");
              }
            });
  }

  Cursor cursor(IntPredicate streams) {
    var cursor = new Cursor(recording.path(), streams);
    cursors.add(cursor);
    return cursor;
  }

  /** A cursor past the declaration of one stream. */
  Cursor cursor(int stream) {
    Cursor cursor = cursor(number -> number == stream);
    cursor.take();
    return cursor;
  }

  long end() {
    return end;
  }

  void matched() {
    compared++;
  }

  /** Keeps the earliest, since one that is missing is noticed only later. */
  void differs(Difference found) {
    if (difference == null || found.time() < difference.time()) {
      difference = found;
    }
  }

  /** {@code check} is to look for what was due before a time and has not happened. */
  void atTheEnd(LongConsumer check) {
    finalChecks.add(check);
  }

  /** Whether the run has stopped, after which nothing is compared. */
  boolean isOver() {
    return over;
  }

  /** Ends the comparison. All that the recording has before {@code time} was due. */
  public void conclude(long time) {
    finalChecks.forEach(check -> check.accept(time));
    over = true;
  }

  @Override
  public void close() {
    cursors.forEach(Cursor::close);
  }
}
