package dev.zloop.bench.internal.master;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Goes through a script. The subclass carries out each transfer on its bus. */
abstract class ScriptedMaster implements Peripheral {
  /** How a transfer ended. */
  enum Status {
    OK,
    /** No acknowledge, or no selected slave. */
    REFUSED,
    TIMEOUT
  }

  /** {@code detail} says in words what went wrong. */
  record Outcome(
      int entry, long start, long end, Status status, String detail, List<Integer> received) {}

  final PeripheralContext context;
  final transient Script script;
  final List<Integer> received = new ArrayList<>();

  private final Timer next;
  private Consumer<Outcome> listener = outcome -> {};
  private long round;
  private int index;
  private long startedAt;

  ScriptedMaster(PeripheralContext context, Script script) {
    this.context = context;
    this.script = script;
    next = context.timer(this::beginEntry);
  }

  void onOutcome(Consumer<Outcome> heard) {
    listener = heard;
  }

  @Override
  public void reset(ResetCause cause) {
    next.at(Math.max(context.now(), Math.max(script.start(), script.entries().get(0).at())));
  }

  /** Starts {@link #transfer}, which must end in {@link #finish}. */
  abstract void begin();

  Script.Transfer transfer() {
    return (Script.Transfer) script.entries().get(index);
  }

  /** Ends the transfer, and leaves the bus alone for {@code rest}. */
  void finish(Status status, String detail, long rest) {
    listener.accept(
        new Outcome(index, startedAt, context.now(), status, detail, List.copyOf(received)));
    moveOn(rest);
  }

  private void beginEntry() {
    if (script.entries().get(index) instanceof Script.Pause pause) {
      moveOn(pause.duration());
    } else {
      startedAt = context.now();
      received.clear();
      begin();
    }
  }

  private void moveOn(long rest) {
    index = (index + 1) % script.entries().size();
    if (index > 0 || ++round < script.rounds()) {
      next.at(Math.max(Time.after(context.now(), rest), script.entries().get(index).at()));
    }
  }
}
