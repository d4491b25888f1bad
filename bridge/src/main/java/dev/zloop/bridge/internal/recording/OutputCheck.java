package dev.zloop.bridge.internal.recording;

import dev.zloop.bus.internal.Snapshot;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordStream;
import dev.zloop.proto.v1.Value;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;

/**
 * Compares one ECU's outputs with the recorded ones. Each must have the same values in the same
 * order, at times within the tolerance. It holds only the entries within that much of the present.
 */
final class OutputCheck implements Snapshot.Custom {
  private record Signal(String name, Deque<RecordEntry> due) {}

  private final Replay replay;
  private final transient Map<Integer, Signal> signals = new LinkedHashMap<>();
  private final Cursor cursor;
  private final transient Predicate<String> outdated;
  private final transient Set<String> leftOut = new HashSet<>();
  private boolean failed;

  OutputCheck(Replay replay, Predicate<String> outdated) {
    this.replay = replay;
    this.outdated = outdated;
    cursor = replay.cursor(signals::containsKey);
    replay.atTheEnd(this::conclude);
  }

  /** Returns what takes the output's values and their times. Add all before the run. */
  ObjLongConsumer<Value> add(String name) {
    Integer stream =
        replay.recording().streams().get(new Recording.Name(RecordStream.Kind.KIND_OUTPUT, name));
    var signal = new Signal(name, new ArrayDeque<>());
    if (stream != null) {
      signals.put(stream, signal);
    }
    return (value, time) -> compare(signal, value, time);
  }

  /** By hand, to keep reflection out of the entries. */
  @Override
  public Runnable save() {
    List<Signal> all = List.copyOf(signals.values());
    List<List<RecordEntry>> due = all.stream().map(signal -> List.copyOf(signal.due())).toList();
    return () -> {
      for (int i = 0; i < all.size(); i++) {
        all.get(i).due().clear();
        all.get(i).due().addAll(due.get(i));
      }
    };
  }

  private void compare(Signal signal, Value value, long time) {
    if (failed) {
      return;
    }
    long tolerance = replay.tolerance();
    readAhead(time + tolerance, time - tolerance);
    RecordEntry due = signal.due().poll();
    if (due == null) {
      if (isCovered(time + tolerance)) {
        fail(time, signal, "nothing then", Descriptions.of(value) + Descriptions.at(time, time));
      }
    } else if (due.getOutput().equals(value) && due.getTime() >= time - tolerance) {
      replay.matched();
    } else {
      Value recorded = due.getOutput();
      boolean alike =
          !recorded.equals(value) && Descriptions.of(recorded).equals(Descriptions.of(value));
      fail(
          Math.min(time, due.getTime()),
          signal,
          (alike ? Descriptions.plain(recorded) : Descriptions.of(recorded))
              + Descriptions.at(due.getTime(), time),
          (alike ? Descriptions.plain(value) : Descriptions.of(value))
              + Descriptions.at(time, due.getTime()));
    }
    if (failed) {
      findMissing(time - tolerance);
    }
  }

  /** Whether the recording would have had an output at this time. */
  private boolean isCovered(long time) {
    return time < replay.recording().whole() || cursor.peek() != null;
  }

  /** Reads up to {@code latest}, unless something from before {@code earliest} is still due. */
  private void readAhead(long latest, long earliest) {
    for (RecordEntry entry = cursor.peek();
        entry != null && entry.getTime() <= latest && !failed;
        entry = cursor.peek()) {
      cursor.take();
      if (entry.hasOutput()) {
        Signal signal = Objects.requireNonNull(signals.get(entry.getStream()));
        Deque<RecordEntry> due = signal.due();
        due.add(entry);
        if (due.element().getTime() < earliest && !isLeftOut(signal)) {
          failed = true;
        }
      }
    }
  }

  private void conclude(long time) {
    if (!failed) {
      readAhead(time, time);
      findMissing(time);
    }
  }

  private void findMissing(long before) {
    for (Signal signal : signals.values()) {
      RecordEntry due = signal.due().peek();
      if (due != null && due.getTime() < before) {
        long time = due.getTime();
        fail(
            time,
            signal,
            Descriptions.of(due.getOutput()) + Descriptions.at(time, time),
            "nothing then");
      }
    }
  }

  private void fail(long time, Signal signal, String recorded, String replayed) {
    if (!isLeftOut(signal)) {
      failed = true;
      replay.differs(new Replay.Difference(time, signal.name(), recorded, replayed));
    }
  }

  /** Asked of a signal that differs. */
  private boolean isLeftOut(Signal signal) {
    if (!leftOut.contains(signal.name()) && outdated.test(signal.name())) {
      leftOut.add(signal.name());
      replay.log(
          signal.name()
              + " is not compared: the release that made the recording did not model it fully");
    }
    if (leftOut.contains(signal.name())) {
      signal.due().clear();
    }
    return leftOut.contains(signal.name());
  }
}
