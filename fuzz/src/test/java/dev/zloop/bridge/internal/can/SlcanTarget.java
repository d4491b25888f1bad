package dev.zloop.bridge.internal.can;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.AbsentLine;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;

/** Feeds bytes to both ends of SLCAN. It is here because they are package-private. */
public final class SlcanTarget {
  private SlcanTarget() {}

  public static void feed(byte[] input) {
    var scheduler = new Scheduler();
    var bus = new CanBus(scheduler, warning -> {});
    var inbox = new Inbox(scheduler::now);
    var line = new AbsentLine("nothing");
    try (var adapter = new SlcanAdapter("adapter", line, bus, inbox, message -> {});
        var host = new SlcanHost("host", line, bus, inbox, message -> {})) {
      adapter.accept(new Inbox.Entry("adapter", 0, input));
      host.accept(new Inbox.Entry("host", 0, input));
      scheduler.advanceTo(Time.millis(5));
    }
  }
}
