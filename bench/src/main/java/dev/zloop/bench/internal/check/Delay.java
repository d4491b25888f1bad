package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.learn.Episode;
import dev.zloop.bench.internal.check.learn.Masks;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.inject.HeldRequest;
import dev.zloop.bench.internal.inject.Injector;
import dev.zloop.bench.internal.inject.Moment;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import java.util.Optional;

/**
 * Prepares an episode whose event cannot be brought forward. A real one is held back instead, until
 * the interrupted code next comes to one of the episode's instructions.
 */
final class Delay implements InstructionTracer {
  private static final long MAX_INSTRUCTIONS = 1_000_000;
  private static final long MAX_DELAY = Time.millis(100);

  private final Episode episode;
  private final Cpu cpu;
  private final ActiveHandlers handlers;
  private final HeldRequest hold;
  private final Masks masks = new Masks();
  private boolean wasOpen;
  private long instructions;
  private long nextArrival = Time.NEVER;
  private long lastOpen = Time.NEVER;
  private long start = Time.NEVER;

  private Delay(EcuNode ecu, Episode episode) {
    this.episode = episode;
    cpu = ecu.chip().cpu();
    handlers = ecu.chip().diagnosis().handlers();
    hold = new HeldRequest(ecu.chip(), episode.source().vector(), Time.NEVER);
  }

  /** Just before the real request that is to be delayed. */
  static long from(Episode episode) {
    long request =
        episode.lastEvent() == Time.NEVER ? episode.source().firstEvent() : episode.lastEvent();
    return Math.max(1, request - 1);
  }

  /** Empty if the code does not get there without the handler. */
  static Optional<Trial.Setting> prepare(Laboratory lab, EcuNode ecu, Episode episode) {
    long from = from(episode);
    lab.approach(from);
    var delay = new Delay(ecu, episode);
    Injector injector = Injector.of(ecu);
    injector.add(ecu, delay.hold, Moment.at(from));
    injector.arm();
    Runnable rewind = lab.bench().save();
    delay.cpu.addTracer(delay);
    try {
      lab.runTo(from + MAX_DELAY);
    } finally {
      delay.cpu.removeTracer(delay);
      delay.cpu.haltAtInstruction(Cpu.NO_LIMIT);
    }
    if (delay.start == Time.NEVER) {
      return Optional.empty();
    }
    rewind.run();
    return Optional.of(
        new Trial.Setting(
            lab, ecu, episode, Optional.empty(), delay.hold, delay.start, lab.goOnTo(delay.start)));
  }

  @Override
  public void executing(Instruction instruction, long time) {
    int open = masks.open(cpu.ccw(), instruction.operation());
    boolean isWaiting = hold.isKeepingBack();
    if (isWaiting && (open >> episode.source().level() & 1) != 0) {
      lastOpen = nextArrival;
    } else if (handlers.depth() > 0 && isWaiting && wasOpen) {
      // An arrival during the last instruction before an entry is still served first.
      lastOpen = handlers.at(handlers.depth()).entered() == time ? nextArrival : lastOpen;
    }
    wasOpen = (open >> episode.source().level() & 1) != 0;
    nextArrival = isWaiting ? time + 1 : Time.NEVER;
    boolean isThere =
        lastOpen != Time.NEVER
            && episode.sites().contains(instruction.address())
            && Masks.context(handlers, handlers.depth()) == episode.interrupted();
    if (isThere && start == Time.NEVER) {
      start = lastOpen;
    }
    if (isThere || ++instructions == MAX_INSTRUCTIONS) {
      cpu.haltAtInstruction(cpu.instructions() + 1);
    }
  }
}
