package dev.zloop.bridge.internal.recording;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordExchange;
import dev.zloop.proto.v1.RecordStream;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers for a model from a recording, and compares what it is asked with what was. */
final class ReplayingTransport implements Transport {
  private final Replay replay;
  private final String name;
  private final Cursor cursor;
  private transient List<PortInfo> inputs = List.of();

  ReplayingTransport(Replay replay, String name) {
    this.replay = replay;
    this.name = name;
    cursor = replay.cursor(replay.claim(RecordStream.Kind.KIND_MODEL, name));
    replay.atTheEnd(this::findMissing);
  }

  @Override
  public Reply exchange(Request request) {
    if (request.hasPeek()) {
      return peek(request);
    }
    RecordExchange recorded = nextOfTheFirmware();
    if (recorded == null || !asksTheSame(recorded.getRequest(), request)) {
      return unanswered(request, recorded);
    }
    cursor.take();
    if (!recorded.hasReply() && !recorded.hasFailure() && !replay.isOver()) {
      throw new ReplayStopped("the recorded run was interrupted as it waited for " + name);
    }
    if (request.hasHello()) {
      inputs = recorded.getReply().getDescription().getInputsList();
      if (!request.equals(recorded.getRequest())) {
        replay.log(name + " has other settings than in the recording, but answers as it did then");
      }
    } else if (!replay.isOver()) {
      compare(recorded.getRequest(), request);
    }
    return answer(recorded, request);
  }

  /** A debugger's reads change nothing, so a replay need not repeat them. */
  private @Nullable RecordExchange nextOfTheFirmware() {
    RecordEntry entry = cursor.peek();
    while (entry != null && entry.getExchange().getRequest().hasPeek()) {
      cursor.take();
      entry = cursor.peek();
    }
    return entry == null ? null : entry.getExchange();
  }

  private Reply peek(Request request) {
    for (RecordEntry entry = cursor.peek();
        entry != null && entry.getExchange().getRequest().hasPeek();
        entry = cursor.peek()) {
      cursor.take();
      if (entry.getExchange().hasReply()
          && entry.getExchange().getRequest().getPeek().equals(request.getPeek())
          && isOnTime(entry.getTime(), request.getTime())) {
        return answer(entry.getExchange(), request);
      }
    }
    throw new BridgeException("the recording does not hold " + Descriptions.of(request, inputs));
  }

  private static boolean asksTheSame(Request recorded, Request request) {
    return recorded.getKindCase() == request.getKindCase()
        && recorded.getRead().equals(request.getRead())
        && recorded.getWrite().getAddress() == request.getWrite().getAddress()
        && recorded.getWrite().getSize() == request.getWrite().getSize()
        && recorded.getInput().getPort() == request.getInput().getPort()
        && recorded.getRaiseEvent().getPort() == request.getRaiseEvent().getPort()
        && recorded.getWake() == request.getWake()
        && recorded.getStep().getEnd() == request.getStep().getEnd();
  }

  private Reply unanswered(Request request, @Nullable RecordExchange recorded) {
    if (!replay.hasBegun()) {
      throw InputException.in(
          replay.recording().path(),
          name
              + " was started or wired in another way in the recording, which has no answer to "
              + Descriptions.of(request, inputs));
    }
    long time = request.hasStep() ? request.getStep().getEnd() : request.getTime();
    // A replay that stops before its recording did takes leave of a model in mid-step.
    if (replay.isOver() || (request.hasStep() && time == replay.end())) {
      return Reply.newBuilder().setTime(time).build();
    }
    boolean noMore = recorded == null || recorded.getRequest().hasEnd();
    if (!noMore || time + replay.tolerance() < replay.recording().whole()) {
      String replayed =
          Descriptions.of(request, inputs) + Descriptions.at(request.getTime(), request.getTime());
      if (recorded == null || noMore) {
        replay.differs(new Replay.Difference(time, name, "nothing more", replayed));
      } else {
        differs(recorded.getRequest(), request);
      }
    }
    throw new ReplayStopped("the recording has no further answer from " + name);
  }

  private void compare(Request recorded, Request request) {
    if (request.hasStep()) {
      Step then = recorded.getStep();
      Step now = request.getStep();
      if (compare(then.getInputsList(), now.getInputsList(), request.getTime())
          && compare(then.getEdgesList(), now.getEdgesList(), request.getTime())) {
        replay.matched();
      }
    } else if (isOnTime(recorded.getTime(), request.getTime())
        && recorded.toBuilder().setTime(request.getTime()).build().equals(request)) {
      replay.matched();
    } else {
      differs(recorded, request);
    }
  }

  /** Values with no time of their own belong to the {@code start} of the step. */
  private boolean compare(List<PortValue> recorded, List<PortValue> replayed, long start) {
    for (int i = 0; i < Math.max(recorded.size(), replayed.size()); i++) {
      PortValue then = i < recorded.size() ? recorded.get(i) : null;
      PortValue now = i < replayed.size() ? replayed.get(i) : null;
      if (then == null
          || now == null
          || then.getPort() != now.getPort()
          || !then.getValue().equals(now.getValue())
          || !isOnTime(then.getTime(), now.getTime())) {
        long thenTime = then == null ? Time.NEVER : Math.max(start, then.getTime());
        long nowTime = now == null ? Time.NEVER : Math.max(start, now.getTime());
        replay.differs(
            new Replay.Difference(
                Math.min(thenTime, nowTime),
                name,
                then == null
                    ? "nothing then"
                    : Descriptions.of(then, inputs) + Descriptions.at(thenTime, nowTime),
                now == null
                    ? "nothing then"
                    : Descriptions.of(now, inputs) + Descriptions.at(nowTime, thenTime)));
        return false;
      }
    }
    return true;
  }

  private boolean isOnTime(long recorded, long time) {
    return Math.abs(recorded - time) <= replay.tolerance();
  }

  private void differs(Request recorded, Request request) {
    replay.differs(
        new Replay.Difference(
            Math.min(recorded.getTime(), request.getTime()),
            name,
            Descriptions.of(recorded, inputs)
                + Descriptions.at(recorded.getTime(), request.getTime()),
            Descriptions.of(request, inputs)
                + Descriptions.at(request.getTime(), recorded.getTime())));
  }

  /** The recorded reply, moved in time by as much as the request has moved. */
  private static Reply answer(RecordExchange recorded, Request request) {
    if (recorded.hasFailure()) {
      throw new BridgeException(recorded.getFailure() + " (as recorded)");
    }
    if (!recorded.hasReply()) {
      return Reply.newBuilder()
          .setTime(request.hasStep() ? request.getStep().getEnd() : request.getTime())
          .build();
    }
    long shift = request.getTime() - recorded.getRequest().getTime();
    if (shift == 0) {
      return recorded.getReply();
    }
    Reply.Builder reply = recorded.getReply().toBuilder();
    reply.setTime(reply.getTime() + shift);
    for (Effect.Builder effect : reply.getEffectsBuilderList()) {
      if (effect.hasSetTimer() && effect.getSetTimer().getTime() != Time.NEVER) {
        effect.getSetTimerBuilder().setTime(effect.getSetTimer().getTime() + shift);
      }
    }
    return reply.build();
  }

  private void findMissing(long before) {
    RecordEntry entry = cursor.peek();
    // The reads that a debugger made after the stop are still to be asked for.
    while (entry != null
        && entry.getExchange().getRequest().hasPeek()
        && entry.getTime() < before) {
      cursor.take();
      entry = cursor.peek();
    }
    if (entry != null) {
      Request due = entry.getExchange().getRequest();
      long time = due.hasStep() ? due.getStep().getEnd() : due.getTime();
      if (time < before && !due.hasEnd()) {
        replay.differs(
            new Replay.Difference(
                time,
                name,
                Descriptions.of(due, inputs) + Descriptions.at(time, time),
                "nothing then"));
      }
    }
  }

  @Override
  public boolean isReplay() {
    return true;
  }

  @Override
  public void close() {}
}
