package dev.zloop.bridge.internal.can;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanTester;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

/** Queues the frames of a log at their times. A frame waits in the log while the queue is full. */
public final class LogPlayer implements Inbox.Recipient {
  private final transient List<CanLog.Entry> entries;
  private final transient Inbox.Channel channel;
  private final Scheduler scheduler;
  private final CanTester tester;
  private final Timer due;
  private int next;

  /** {@code name} is the node's and the inbox channel's. */
  public LogPlayer(String name, CanLog log, CanBus bus, Inbox inbox) {
    this(name, log.entries(), bus, inbox);
  }

  /** Plays what a recording has for the channel called {@code name}, and needs no log. */
  public static LogPlayer replaying(String name, CanBus bus, Inbox inbox) {
    return new LogPlayer(name, List.of(), bus, inbox);
  }

  private LogPlayer(String name, List<CanLog.Entry> entries, CanBus bus, Inbox inbox) {
    this.entries = entries;
    scheduler = bus.scheduler();
    tester = bus.addTester(name);
    channel = inbox.open(name, Inbox.Timing.SCRIPTED, this);
    due = scheduler.timer(this::play);
    tester.onSent(this::awaitNext);
    awaitNext();
  }

  /** How many frames have yet to cross the bus. */
  public int unsent() {
    return entries.size() - next + tester.waiting();
  }

  @Override
  public boolean hasRoom() {
    return tester.hasRoom();
  }

  @Override
  public void accept(Inbox.Entry entry) {
    tester.send(CanFrame.parse(new String(entry.payload(), StandardCharsets.US_ASCII)));
  }

  private void play() {
    if (next < entries.size()) {
      byte[] frame = entries.get(next++).frame().toString().getBytes(StandardCharsets.US_ASCII);
      channel.offer(frame, Duration.ZERO);
    }
    channel.pull(Duration.ZERO);
    awaitNext();
  }

  private void awaitNext() {
    if (hasRoom() && !due.isSet()) {
      long time = next < entries.size() ? entries.get(next).time() : channel.nextReplayedPull();
      due.at(Math.max(scheduler.now(), time));
    }
  }
}
