package dev.zloop.peripherals.internal.waveform;

import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Timer;
import dev.zloop.bus.Waveform;

/** Turns a waveform into levels, with a timer for each edge of the lines that are wanted. */
public final class WaveformPlayer {
  private final PeripheralContext context;
  private final Runnable changed;
  private final Timer edge;
  private Waveform waveform = Waveform.LOW;
  private int lines;
  private int levels;

  public WaveformPlayer(PeripheralContext context, Runnable changed) {
    this.context = context;
    this.changed = changed;
    edge = context.timer(this::follow);
  }

  public void play(Waveform next, int wanted) {
    if ((lines | wanted) != 0) {
      waveform = next;
      lines = wanted;
      follow();
    }
  }

  public boolean isPlaying(int line) {
    return (lines >> line & 1) != 0;
  }

  public boolean isHigh(int line) {
    return (levels >> line & 1) != 0;
  }

  private void follow() {
    levels = waveform.bitsAt(context.now()) & lines;
    edge.at(waveform.nextEdge(context.now(), lines));
    changed.run();
  }
}
