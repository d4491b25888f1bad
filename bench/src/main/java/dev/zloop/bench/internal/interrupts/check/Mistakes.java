package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Controller;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.Diagnosis;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Warns of the classic mistakes with priorities, flags and vectors, once they have an effect. */
public final class Mistakes implements TimelineListener {
  /** A source with a queue, or with several flags, keeps its line high for a few runs. */
  private static final int RUNS_WITHOUT_CLEARING = 16;

  private static final int IRQ = 10;

  private record Delay(int vector, int level, int ownLevel, long time) {}

  private final transient Chip chip;
  private final transient Measurements measured;
  private final transient Names names;
  private final transient Findings findings;
  private final transient Wire<Integer> winningLevel;
  private final transient Wire<Integer> winningVector;
  private final transient Wire<Integer> vectorBase;

  /** Found at the first use, since the controller may be replaced until the chip has power. */
  private transient @Nullable IntFunction<OptionalInt> levels;

  private final int[] runsWithoutClearing = new int[Requests.VECTORS];
  private final boolean[] unmasks = new boolean[Requests.VECTORS];

  /** By handler, the first request of a higher level that had to wait for its end. */
  private final @Nullable Delay[] delays = new Delay[Requests.VECTORS];

  /** The handler under which I was last cleared, until it is known that no RTI did that. */
  private int unmasking = -1;

  private long unmaskedAt;

  public Mistakes(Chip chip, Measurements measured, Names names, Findings findings) {
    this.chip = chip;
    this.measured = measured;
    this.names = names;
    this.findings = findings;
    winningLevel = chip.board().input("CPU.level").as(PortType.INTEGER);
    winningVector = chip.board().input("CPU.vector").as(PortType.INTEGER);
    vectorBase = chip.board().input("CPU.vectorBase").as(PortType.INTEGER);
  }

  @Override
  public void masksChanged(long time, int ccw, int address) {
    confirmUnmasking();
    if ((ccw & Ccw.I) == 0 && measured.depth() > 0) {
      unmasking = measured.active(measured.depth()).vector();
      unmaskedAt = time;
    }
  }

  private void confirmUnmasking() {
    if (unmasking >= 0) {
      unmasks[unmasking] = true;
      unmasking = -1;
    }
  }

  @Override
  public void entered(long time, Activation handler) {
    if (handler.address() == Diagnosis.ERASED && handler.isAsynchronous()) {
      warnErased(handler.vector());
    }
  }

  @Override
  public void left(long time, Activation handler, boolean completed) {
    if (unmaskedAt == time) {
      unmasking = -1;
    }
    int vector = handler.vector();
    if (!completed || vector < IRQ) {
      return;
    }
    if (delays[vector] == null && winningLevel.get() > handler.level()) {
      delays[vector] = new Delay(winningVector.get(), winningLevel.get(), handler.level(), time);
    }
    // The IRQ pin has no flag.
    if (vector != IRQ
        && measured.requests().isStillRaised(vector)
        && ++runsWithoutClearing[vector] == RUNS_WITHOUT_CLEARING) {
      warn(
          "flag-not-cleared",
          vector,
          time,
          "returned %s times in a row with its request still raised, so it runs again at once; clear its flag in the handler at %s"
              .formatted(RUNS_WITHOUT_CLEARING, names.address(handler.address())));
    }
  }

  @Override
  public void requested(long time, int vector, boolean raised) {
    runsWithoutClearing[vector] = 0;
  }

  /** Gives the warnings that depend on how things stand at the end. */
  public void conclude() {
    confirmUnmasking();
    Requests requests = measured.requests();
    for (int vector : requests.vectors()) {
      Delay delay = delays[vector];
      if (delay != null && !unmasks[vector]) {
        warn(
            "never-unmasks",
            vector,
            delay.time(),
            "(level %s) never clears I, so %s (level %s) had to wait for its end; a higher level pre-empts only after a CLI in the handler"
                .formatted(delay.ownLevel(), names.vector(delay.vector()), delay.level()));
      }
      DeclaredSource source = requests.source(vector);
      boolean waiting = requests.waitingSince(vector) != Requests.NONE;
      // Until I is first cleared, the firmware may still be setting things up.
      if (vector >= IRQ
          && measured.masking().wasEverUnmasked()
          && (waiting || (source != null && source.isEnabled()))) {
        inspectEnabled(vector, waiting);
      }
    }
  }

  private void inspectEnabled(int vector, boolean waiting) {
    if (levels == null) {
      levels = Controller.levels(chip);
    }
    if ((waiting && winningLevel.get() == 0) || levels.apply(vector).orElse(1) == 0) {
      warn(
          "level-0",
          vector,
          chip.now(),
          "is enabled at level 0, where it is never served; give it a level from 1 to 7 in INT_CFDATA");
    }
    int handler =
        chip.board().space().peek(Vectors.slot(vectorBase.get(), vector) + 1, Register.PC.size());
    if (handler == Diagnosis.ERASED) {
      warnErased(vector);
    }
  }

  private void warnErased(int vector) {
    warn(
        "erased-vector",
        vector,
        chip.now(),
        "is enabled, but its vector is erased; give it a handler, or check IVBR");
  }

  private void warn(String kind, int vector, long time, String text) {
    String name = names.vector(vector);
    findings.add(Finding.Kind.WARNING, kind + ":" + name, time, () -> name + " " + text);
  }
}
