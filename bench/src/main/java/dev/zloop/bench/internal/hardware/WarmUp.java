package dev.zloop.bench.internal.hardware;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.ecu.internal.chip.Chip;

/**
 * Gets the JVM to load and compile what a paced run needs before its clock starts. It runs the
 * firmware on a spare chip with only the part's own modules, so nothing else can tell.
 */
public final class WarmUp implements Hooks {
  private static final long LONGEST_NANOS = 700_000_000;
  private static final long SLICE = Time.millis(1);
  private static final int MAX_SLICES = 20_000;

  private final transient EcuNode ecu;

  public WarmUp(EcuNode ecu) {
    this.ecu = ecu;
  }

  @Override
  public void open() {
    if (!ecu.bench().externalIo().isPaced()) {
      return;
    }
    long start = System.nanoTime();
    var spare = new Chip(ecu.models().original(), ecu.options(), message -> {});
    spare.cpu().setEngine(ecu.chip().cpu().engine());
    spare.load(ecu.chip().images().images());
    for (int slice = 0; slice < MAX_SLICES && System.nanoTime() - start < LONGEST_NANOS; slice++) {
      if (spare.run(spare.now() + SLICE) != Halt.TIME || ecu.bench().inbox().isCancelled()) {
        break;
      }
    }
    // What start-up left behind would otherwise be collected in one long pause during the run.
    System.gc();
  }
}
