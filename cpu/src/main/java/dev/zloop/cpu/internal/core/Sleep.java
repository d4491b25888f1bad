package dev.zloop.cpu.internal.core;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.cpu.internal.datapath.Timeline;

/** The stages of WAI and STOP, and the outputs that tell the chip of them. */
final class Sleep {
  private enum Stage {
    AWAKE,
    /** The frame is stacked, but the time that this takes has not yet passed. */
    ENTERING,
    ASLEEP,
    /** The outputs have fallen, and the CPU waits for a clock edge. */
    WAKING
  }

  private final Timeline time;
  private final Output<Boolean> waiting;
  private final Output<Boolean> stopped;
  private Stage stage = Stage.AWAKE;
  private boolean stopsClock;

  /** Whether only a masked XIRQ woke the CPU, so that no handler runs. */
  private boolean continues;

  Sleep(PeripheralContext ports, Timeline time) {
    this.time = time;
    waiting = ports.output("waiting", PortType.LEVEL);
    stopped = ports.output("stopped", PortType.LEVEL);
  }

  boolean isAsleep() {
    return stage == Stage.ASLEEP;
  }

  boolean hasStackedFrame() {
    return stage != Stage.AWAKE;
  }

  boolean isWaking() {
    return stage == Stage.WAKING;
  }

  boolean continues() {
    return continues;
  }

  void enter(boolean stop) {
    stage = Stage.ENTERING;
    stopsClock = stop;
  }

  /** Falls asleep or starts to wake if it is time to, and returns whether it did. */
  boolean update(InterruptLines lines) {
    if (stage == Stage.ENTERING) {
      stage = Stage.ASLEEP;
      (stopsClock ? stopped : waiting).set(true);
      return true;
    }
    if (stage == Stage.ASLEEP && lines.wakesCpu()) {
      continues = !lines.hasInterrupt();
      leave(Stage.WAKING);
      return true;
    }
    return false;
  }

  void end() {
    leave(Stage.AWAKE);
  }

  private void leave(Stage next) {
    stage = next;
    waiting.set(false);
    stopped.set(false);
    time.resume();
  }
}
