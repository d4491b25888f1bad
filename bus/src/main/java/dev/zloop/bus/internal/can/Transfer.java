package dev.zloop.bus.internal.can;

import dev.zloop.bus.CanEvent;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.internal.can.bits.CanBits;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** One attempt at a frame: who sends it, who hears it, and what becomes of it. */
final class Transfer {
  private static final int ERROR_FLAG_BITS = 6;
  private static final int ERROR_DELIMITER_BITS = 8;

  /** The first node's flag, the flags with which the others answer it, and the delimiter. */
  private static final int ERROR_FRAME_BITS = 2 * ERROR_FLAG_BITS + ERROR_DELIMITER_BITS;

  /** Six equal bits break the stuffing rule. */
  private static final int BITS_TO_STUFF_ERROR = 6;

  private enum Fate {
    GOOD,
    UNACKNOWLEDGED,
    DESTROYED
  }

  final long start;
  final long bitTime;
  final CanFrame frame;
  final Member leader;

  /** Those who won arbitration, and which of them send just what the leader does. */
  private final List<Member> winners;

  private final List<Member> senders = new ArrayList<>();
  private final List<Member> hearers = new ArrayList<>();
  private final List<Member> outOfStep = new ArrayList<>();
  private long end;
  private Fate fate = Fate.GOOD;
  private boolean decided;

  Transfer(long start, List<Member> winners, List<Member> members) {
    this.start = start;
    this.winners = winners;
    leader = mostDominant(winners);
    frame = offer(leader);
    bitTime = leader.state().bitTime();
    var bits = bitsOf(frame);
    end = Math.max(start + bits.length() * bitTime, start + CanEvent.START_DELAY);
    for (Member member : members) {
      int errorBit = -1;
      if (member.receives() && !Member.agree(bitTime, member.state().bitTime())) {
        outOfStep.add(member);
        errorBit = BITS_TO_STUFF_ERROR;
      } else if (!winners.contains(member)) {
        if (member.receives()) {
          hearers.add(member);
        }
      } else if (offer(member).equals(frame)) {
        senders.add(member);
      } else {
        errorBit = bits.firstDifference(bitsOf(offer(member))) + 1;
      }
      if (errorBit >= 0 && member.flagsErrors()) {
        destroy(start, errorBit);
      }
    }
  }

  static CanFrame offer(Member member) {
    return Objects.requireNonNull(member.state().offer());
  }

  private static Member mostDominant(List<Member> winners) {
    Member best = winners.get(0);
    for (Member other : winners.subList(1, winners.size())) {
      var bits = bitsOf(offer(best));
      int bit = bits.firstDifference(bitsOf(offer(other)));
      best = bit >= 0 && bits.isRecessive(bit) ? other : best;
    }
    return best;
  }

  private void destroy(long from, int bitsToError) {
    long errorEnd =
        from + Math.max((bitsToError + ERROR_FRAME_BITS) * bitTime, CanEvent.START_DELAY);
    end = fate == Fate.DESTROYED ? Math.min(end, errorEnd) : errorEnd;
    fate = Fate.DESTROYED;
  }

  long end() {
    return end;
  }

  boolean isGood() {
    return fate == Fate.GOOD;
  }

  boolean isUnacknowledged() {
    return fate == Fate.UNACKNOWLEDGED;
  }

  List<Member> winners() {
    return winners;
  }

  List<Member> senders() {
    return senders;
  }

  List<Member> outOfStep() {
    return outOfStep;
  }

  /** Drops a node that has left the bus or its rate. Returns whether that cuts the frame short. */
  boolean notice(Member member, long now) {
    if (decided || (member.receives() && Member.agree(bitTime, member.state().bitTime()))) {
      return false;
    }
    hearers.remove(member);
    if (senders.remove(member) && senders.isEmpty() && fate == Fate.GOOD) {
      destroy(now, BITS_TO_STUFF_ERROR);
      return true;
    }
    return false;
  }

  /** Settles the acknowledgement, whose lack makes the frame end later. */
  void decide(boolean partnerAcknowledges) {
    if (!decided
        && fate == Fate.GOOD
        && !partnerAcknowledges
        && hearers.stream().noneMatch(Member::acknowledges)) {
      // The flag starts at the acknowledge delimiter, which is 8 bits before the end.
      fate = Fate.UNACKNOWLEDGED;
      end += ERROR_FLAG_BITS * bitTime;
    }
    decided = true;
  }

  CanEvent opening(Member member) {
    return winners.contains(member)
        ? new CanEvent(CanEvent.Kind.SENDING, offer(member))
        : new CanEvent(CanEvent.Kind.BUSY, frame);
  }

  CanEvent closing(Member member) {
    CanEvent.Kind kind = CanEvent.Kind.ENDED;
    if (senders.contains(member) && fate != Fate.DESTROYED) {
      kind = isGood() ? CanEvent.Kind.SENT : CanEvent.Kind.NOT_ACKNOWLEDGED;
    } else if (winners.contains(member)) {
      kind = CanEvent.Kind.SEND_ERROR;
    } else if (hearers.contains(member)) {
      kind = isGood() ? CanEvent.Kind.RECEIVED : CanEvent.Kind.RECEIVE_ERROR;
    } else if (outOfStep.contains(member)) {
      kind = CanEvent.Kind.RECEIVE_ERROR;
    }
    return new CanEvent(kind, frame);
  }

  /** The lowest value wins arbitration. */
  static long priority(Member member) {
    CanFrame offer = offer(member);
    return CanBits.priority(offer.id(), offer.extended(), offer.remote());
  }

  private static CanBits bitsOf(CanFrame frame) {
    return new CanBits(frame.id(), frame.extended(), frame.remote(), frame.dlc(), frame.bytes());
  }
}
