package dev.zloop.bench.internal.report;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Locale;

/** Keeps a line on the terminal up to date once a run has lasted long enough to need one. */
public final class Progress implements Hooks {
  private static final long FIRST_AFTER_NANOS = 1_000_000_000;
  private static final long EVERY_NANOS = 250_000_000;

  private final Chip chip;
  private final transient Terminal terminal;
  private final long endTime;
  private final long started = System.nanoTime();
  private transient long next = started + FIRST_AFTER_NANOS;

  public Progress(RunningBench bench) {
    chip = bench.ecu().chip();
    terminal = bench.terminal();
    endTime = Limits.endTime(bench.config());
  }

  @Override
  public void afterSlice() {
    long wall = System.nanoTime();
    if (terminal.showsProgress() && wall - next >= 0) {
      next = wall + EVERY_NANOS;
      double speed = (double) chip.now() / Time.nanos(1) / (wall - started);
      String share =
          endTime == Time.NEVER ? "" : " (" + (int) (100.0 * chip.now() / endTime) + "%)";
      terminal.progress(
          String.format(
              Locale.ROOT,
              "%s%s, %.1fx real time, %s",
              Time.format(chip.now()),
              share,
              speed,
              chip.diagnosis().position()));
    }
  }
}
