package dev.zloop.bus.internal.can;

import dev.zloop.bus.CanEvent;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.DelayLine;
import dev.zloop.bus.internal.Scheduler;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A CAN bus. It settles everything {@link CanEvent#START_DELAY} before a controller learns of it,
 * so it may run that far behind its controllers, on a scheduler of its own, with the same result.
 */
public final class CanBus {
  private static final int INTERMISSION_BITS = 3;
  private static final int SUSPENSION_BITS = 8;

  /** As many attempts as make a node error-passive. */
  private static final int UNACKNOWLEDGED_BEFORE_WARNING = 16;

  /** A frame that was sent and acknowledged, the time of its end, and the nodes that sent it. */
  public record Passage(long time, CanFrame frame, List<String> senders) {}

  /** A frame's time on the bus. One that is not good ended in an error frame. */
  public record Attempt(long start, long end, CanFrame frame, String sender, boolean isGood) {}

  /** What one node has done. */
  public record Tally(String node, long sent, long lostArbitration) {}

  private final Scheduler scheduler;
  private final transient Consumer<Diagnostic> warnings;
  private final transient Set<String> warned = new HashSet<>();
  private final transient List<Consumer<Passage>> observers = new ArrayList<>();
  private final transient List<Consumer<Attempt>> attemptObservers = new ArrayList<>();
  private final List<Consumer<CanFrame>> taps = new ArrayList<>();
  private final List<Member> members = new ArrayList<>();
  private final List<Controller> controllers = new ArrayList<>();
  private final Timer starting;
  private final Timer deciding;
  private final Timer ending;
  private boolean partner = true;
  private long fixedBitTime;
  private long latestBitTime;
  private @Nullable Transfer transfer;
  private long freeFrom;
  private long nextStart = Time.NEVER;
  private int unacknowledged;
  private long frames;
  private long errorFrames;
  private long busyTime;

  public CanBus(Scheduler scheduler, Consumer<Diagnostic> warnings) {
    this.scheduler = scheduler;
    this.warnings = warnings;
    starting = scheduler.timer(this::start);
    deciding = scheduler.timer(this::decide);
    ending = scheduler.timer(this::end);
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  /** Whether a silent partner acknowledges every frame, as it does at first. */
  public void setPartner(boolean acknowledges) {
    partner = acknowledges;
  }

  /** Fixes the rate of the partner and the testers, who otherwise follow the controllers. */
  public void setBitTime(long picoseconds) {
    fixedBitTime = picoseconds;
  }

  /** The rate of the partner and the testers; 0 until there is one. */
  public long bitTime() {
    return fixedBitTime != 0 ? fixedBitTime : latestBitTime;
  }

  /** Adds a controller that lives on {@code home}, and returns what takes its state. */
  public Consumer<CanNode> join(String name, Scheduler home, Consumer<CanEvent> events) {
    var controller = new Controller(name, delayed(home, events));
    members.add(controller);
    controllers.add(controller);
    return from(home, state -> show(controller, state));
  }

  public CanTester addTester(String name) {
    var tester = new CanTester(name, this);
    members.add(tester);
    return tester;
  }

  /** Gives a model on {@code home} each good frame as it ends. */
  public void tap(Scheduler home, Consumer<CanFrame> model) {
    taps.add(delayed(home, model));
  }

  /** Shows each good frame, as it ends, to something outside the simulation. */
  public void observe(Consumer<Passage> observer) {
    observers.add(observer);
  }

  /** As {@link #observe}, with the frames that fail. */
  public void observeAttempts(Consumer<Attempt> observer) {
    attemptObservers.add(observer);
  }

  /** What to call on {@code home} so that {@code action} runs at that time of the bus. */
  public <T> Consumer<T> from(Scheduler home, Consumer<T> action) {
    if (home == scheduler) {
      return action;
    }
    var delayLine = new DelayLine<>(scheduler, action);
    return value -> delayLine.send(home.now(), value);
  }

  private <T> Consumer<T> delayed(Scheduler home, Consumer<T> recipient) {
    var delayLine = new DelayLine<>(home, recipient);
    return value -> delayLine.send(scheduler.now() + CanEvent.START_DELAY, value);
  }

  public long frames() {
    return frames;
  }

  public long errorFrames() {
    return errorFrames;
  }

  /** The share of the time so far that ended frames and their intermissions have taken. */
  public double load() {
    return busyTime == 0 ? 0 : (double) busyTime / Math.max(freeFrom, scheduler.now());
  }

  public List<Tally> tallies() {
    return members.stream()
        .map(node -> new Tally(node.name, node.sent, node.lostArbitration))
        .toList();
  }

  /** Whether a controller is on the bus, if only asleep. */
  public boolean hasAudience() {
    for (Controller controller : controllers) {
      if (controller.state().mode() != CanNode.Mode.OFF) {
        return true;
      }
    }
    return false;
  }

  /** Tells the user, once for each topic. */
  public void warn(String topic, String message) {
    if (warned.add(topic)) {
      warnings.accept(Diagnostic.warning(message).withTime(scheduler.now()));
    }
  }

  private void show(Controller controller, CanNode state) {
    controller.show(state);
    for (Controller each : controllers) {
      if (each.receives()) {
        latestBitTime = each.state().bitTime();
        break;
      }
    }
    if (transfer != null && transfer.notice(controller, scheduler.now())) {
      warn(
          "cut " + controller.name,
          controller.name
              + " left the CAN bus or changed its rate in the middle of "
              + transfer.frame
              + ", which nobody receives");
      deciding.at(transfer.end() - CanEvent.START_DELAY);
    }
    arrange();
  }

  /** Sets the start of the next frame: the end of the intermission, or else the next bit. */
  void arrange() {
    if (transfer != null) {
      return;
    }
    long now = scheduler.now();
    for (Member member : members) {
      CanNode state = member.state();
      if (wantsToSend(state)) {
        long free = Math.max(freeFrom, member.suspendedUntil);
        long start = free > now ? free : now + state.bitTime() - (now - free) % state.bitTime();
        if (start < nextStart) {
          nextStart = start;
          starting.at(start);
        }
      }
    }
  }

  private static boolean wantsToSend(CanNode state) {
    return state.offer() != null
        && state.bitTime() > 0
        && state.mode().compareTo(CanNode.Mode.ERROR_PASSIVE) >= 0;
  }

  private void start() {
    nextStart = Time.NEVER;
    List<Member> winners = arbitrate();
    if (winners.isEmpty()) {
      arrange();
      return;
    }
    var started = new Transfer(scheduler.now(), winners, members);
    transfer = started;
    explain(started);
    members.forEach(member -> member.foretell(started.opening(member)));
    deciding.at(started.end() - CanEvent.START_DELAY);
  }

  private List<Member> arbitrate() {
    List<Member> contenders = new ArrayList<>();
    long best = Long.MAX_VALUE;
    for (Member member : members) {
      if (wantsToSend(member.state()) && member.suspendedUntil <= scheduler.now()) {
        contenders.add(member);
        best = Math.min(best, Transfer.priority(member));
      }
    }
    List<Member> winners = new ArrayList<>();
    for (Member member : contenders) {
      if (Transfer.priority(member) == best) {
        winners.add(member);
      } else {
        member.lostArbitration++;
      }
    }
    return winners;
  }

  private void explain(Transfer started) {
    Member leader = started.leader;
    for (Member other : started.outOfStep()) {
      // A tester that only follows the bus has no rate of its own to complain of.
      if (other instanceof Controller || other.state().bitTime() != bitTime()) {
        warnOfRates(leader, other.name, other.state().bitTime());
      }
    }
    if (fixedBitTime != 0 && !Member.agree(started.bitTime, fixedBitTime)) {
      warnOfRates(leader, "the bus", fixedBitTime);
    }
    for (Member other : started.winners()) {
      if (!Transfer.offer(other).equals(started.frame)) {
        warn(
            "collision",
            "%s and %s send the CAN identifier %s at once with different contents, which is a bit error"
                .formatted(leader.name, other.name, CanNotation.identifier(started.frame)));
      }
    }
  }

  private void warnOfRates(Member sender, String other, long otherBitTime) {
    String pair =
        sender.name.compareTo(other) < 0 ? sender.name + " " + other : other + " " + sender.name;
    if (!warned.contains(pair)) {
      warn(
          pair,
          "CAN bit rates differ: %s sends at %s, but %s is set to %s"
              .formatted(
                  sender.name,
                  CanNotation.rate(sender.state().bitTime()),
                  other,
                  CanNotation.rate(otherBitTime)));
    }
  }

  private void decide() {
    Transfer current = Objects.requireNonNull(transfer);
    // The partner does not hide a mismatch by taking a tester's frame that a controller cannot.
    boolean heard =
        current.leader instanceof Controller
            ? fixedBitTime == 0 || Member.agree(current.bitTime, fixedBitTime)
            : current.outOfStep().stream().noneMatch(Controller.class::isInstance);
    current.decide(partner && heard);
    if (current.end() - CanEvent.START_DELAY > scheduler.now()) {
      deciding.at(current.end() - CanEvent.START_DELAY);
      return;
    }
    members.forEach(member -> member.foretell(current.closing(member)));
    if (current.isGood()) {
      taps.forEach(tap -> tap.accept(current.frame));
    }
    ending.at(current.end());
  }

  private void end() {
    Transfer ended = Objects.requireNonNull(transfer);
    freeFrom = ended.end() + INTERMISSION_BITS * ended.bitTime;
    busyTime += freeFrom - ended.start;
    for (Member winner : ended.winners()) {
      // A tester pauses only after a failure, so that it can fill the bus but not jam it.
      boolean pauses = winner instanceof Controller ? !winner.flagsErrors() : !ended.isGood();
      winner.suspendedUntil = pauses ? freeFrom + SUSPENSION_BITS * ended.bitTime : 0;
    }
    count(ended);
    members.forEach(member -> member.ended(ended.closing(member)));
    transfer = null;
    arrange();
  }

  private void count(Transfer ended) {
    unacknowledged = ended.isUnacknowledged() ? unacknowledged + 1 : 0;
    if (unacknowledged == UNACKNOWLEDGED_BEFORE_WARNING) {
      warn(
          "unacknowledged",
          "no node acknowledges %s from %s, which repeats it"
              .formatted(ended.frame, ended.leader.name));
    }
    for (Consumer<Attempt> observer : attemptObservers) {
      observer.accept(
          new Attempt(ended.start, ended.end(), ended.frame, ended.leader.name, ended.isGood()));
    }
    if (!ended.isGood()) {
      errorFrames++;
      return;
    }
    frames++;
    ended.senders().forEach(sender -> sender.sent++);
    var passage =
        new Passage(
            ended.end(), ended.frame, ended.senders().stream().map(sender -> sender.name).toList());
    observers.forEach(observer -> observer.accept(passage));
  }
}
