package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.List;

/** The injections of one chip. Its state is part of the chip's. */
public final class Injector {
  private final Scheduler scheduler;
  private final Timer timer;
  private final List<Injection> injections = new ArrayList<>();

  private int declared;

  private Injector(Chip chip) {
    scheduler = chip.board().scheduler();
    timer = scheduler.timer(this::inject);
  }

  public static Injector of(EcuNode ecu) {
    return ecu.chip().extension(Injector.class, Injector::new);
  }

  /** Adds a fault whose moment is still to come. It takes effect with the next {@link #arm}. */
  public void add(EcuNode ecu, Fault fault, Moment moment) {
    injections.add(new Injection(ecu, fault, moment, Repetition.ONCE, ""));
  }

  /** As {@link #add}, for one that the user has asked for at {@code origin}. */
  void declare(EcuNode ecu, Fault fault, Moment moment, Repetition repetition, String origin) {
    injections.add(declared, new Injection(ecu, fault, moment, repetition, origin));
    declared++;
  }

  /** Sets the timer for the earliest injection that has a time. The chip must have power. */
  public void arm() {
    long next = Time.NEVER;
    for (Injection injection : injections) {
      next = Math.min(next, injection.due());
    }
    timer.at(next);
  }

  /** Those that the user has asked for. A sweep accounts for its own. */
  List<Injection> declared() {
    return injections.subList(0, declared);
  }

  private void inject() {
    long now = scheduler.now();
    // Coming last among the events of one time makes it not matter when the timer was set.
    if (scheduler.nextEventTime() > now) {
      for (Injection injection : injections) {
        if (injection.due() == now) {
          injection.inject();
        }
      }
    }
    arm();
  }
}
