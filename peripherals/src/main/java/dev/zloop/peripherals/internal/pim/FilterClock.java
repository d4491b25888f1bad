package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Clock;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import java.util.ArrayList;
import java.util.List;

/** Counts the samples of the pin filters: bus ticks, and in STOP the ticks of an RC oscillator. */
final class FilterClock {
  /** Assumed. Four samples then take 4.8 to 6.4 us. */
  private static final long STOP_HERTZ = 625_000;

  private static final Clock OSCILLATOR = Clock.ofHertz(STOP_HERTZ);

  private final PeripheralContext context;
  private final List<Runnable> afterChange = new ArrayList<>();

  private Clock source = OSCILLATOR;

  private long offset;

  FilterClock(PeripheralContext context, Runnable beforeChange) {
    this.context = context;
    context
        .input("clock", PortType.CLOCK)
        .onChange(
            bus -> {
              beforeChange.run();
              follow(bus);
            });
  }

  void onChange(Runnable action) {
    afterChange.add(action);
  }

  long now() {
    return sampleAt(context.now());
  }

  /** For a time since the last change of clock. */
  long sampleAt(long time) {
    return source.ticksAt(time) + offset;
  }

  long timeOf(long sample) {
    return Math.max(context.now(), pastTimeOf(sample));
  }

  long pastTimeOf(long sample) {
    return source.timeOf(sample - offset);
  }

  private void follow(Clock bus) {
    long samples = now();
    source = bus.isRunning() ? bus : OSCILLATOR;
    offset = samples - source.ticksAt(context.now());
    afterChange.forEach(Runnable::run);
  }
}
