package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import java.util.List;

/** The RTI: a periodic interrupt from the internal reference or the oscillator. */
final class RealTimeInterrupt {
  private static final int CPMURTI = 0x0B;

  // Indexed by RTR[6:4].
  private static final List<Integer> BINARY_PRESCALERS =
      List.of(0, 1 << 10, 1 << 11, 1 << 12, 1 << 13, 1 << 14, 1 << 15, 1 << 16);
  private static final List<Integer> DECIMAL_PRESCALERS =
      List.of(1_000, 2_000, 5_000, 10_000, 20_000, 50_000, 100_000, 200_000);

  private final PeripheralContext context;
  private final ClockGenerator clocks;
  private final Field decimal;
  private final Field prescaler;
  private final Field modulus;
  private final Field onOscillator;
  private final Field runsInPseudoStop;
  private final TunableClock source = new TunableClock();
  private final PeriodCounter counter;

  RealTimeInterrupt(PeripheralContext context, SharedRegisters shared, ClockGenerator clocks) {
    this.context = context;
    this.clocks = clocks;
    Register rate = context.registers().add("CPMURTI", CPMURTI, 1);
    decimal = rate.flag("RTDEC", 7);
    prescaler = rate.field("RTR[6:4]", 4, 3);
    modulus = rate.field("RTR[3:0]", 0, 4);
    onOscillator = shared.clockSelect().flag("RTIOSCSEL", 1);
    runsInPseudoStop = shared.clockSelect().flag("PRE", 3);
    counter = new PeriodCounter(context, shared.interrupt("RTIF", "RTIE", 7, "rti"));

    shared.flags().steadyUntil(counter::periodEnd);
    rate.onWrite(this::restart);
    onOscillator
        .writableWhen(clocks.oscillatorUp()::isSet, ClockGenerator.OSCILLATOR_DOWN)
        .onChange(this::restart);
    clocks.oscillatorUp().onChange(() -> onOscillator.set(false));
    clocks.onChange(this::followSource);
  }

  void reset() {
    source.clear();
    counter.reset();
  }

  private void restart() {
    counter.catchUp();
    source.tune(context.now(), frequency());
    long divisor = (decimal.isSet() ? DECIMAL_PRESCALERS : BINARY_PRESCALERS).get(prescaler.get());
    counter.restart(source.clock(), divisor * (modulus.get() + 1));
  }

  private void followSource() {
    if (source.tune(context.now(), frequency())) {
      counter.follow(source.clock());
    }
  }

  private Frequency frequency() {
    if (!onOscillator.isSet()) {
      return clocks.internalReference();
    }
    return clocks.isStopped() && !runsInPseudoStop.isSet() ? Frequency.OFF : clocks.oscillator();
  }
}
