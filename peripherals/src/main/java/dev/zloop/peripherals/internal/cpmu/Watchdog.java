package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Timer;
import java.util.List;

/** The COP, which resets the chip unless firmware services it in time. */
final class Watchdog {
  private static final int CPMUCOP = 0x0C;
  private static final int CPMUARMCOP = 0x0F;

  /** The flash byte behind FOPT, which holds WCOP and CR inverted. */
  private static final int OPTION_BYTE = 0xFFFE0E;

  private static final int ERASED = 0xFF;
  private static final int OPTION_WINDOW = 0x08;
  private static final int OPTION_RATE = 0x07;

  private static final int ARM = 0x55;
  private static final int SERVICE = 0xAA;
  private static final int OFF = 0;
  private static final String CONFIGURED =
      "CPMUCOP has had its one write; outside special mode, choose the watchdog's clock before that";

  /** The period as a power of two, for CR = 1 to 7. */
  private static final List<Integer> PERIOD_BITS = List.of(14, 16, 18, 20, 22, 23, 24);

  /** On ACLK every period is 2^7 times fewer clocks. */
  private static final int ACLK_BITS_FEWER = 7;

  private final PeripheralContext context;
  private final ClockGenerator clocks;
  private final Output<ResetCause> resetRequest;
  private final Field writtenWindow;
  private final Field writtenRate;
  private final Field writeMask;
  private final Field stopsInDebug;
  private final Field onAutonomousClock;
  private final Field onOscillator;
  private final Field stopsAutonomousClock;
  private final Field runsInPseudoStop;
  private final TunableClock source = new TunableClock();
  private final Timer timeout;

  private int rate = OFF;
  private boolean windowed;
  private boolean writtenOnce;
  private boolean oscillatorLost;
  private boolean armed;
  private long startTick;

  Watchdog(
      PeripheralContext context,
      SharedRegisters shared,
      ClockGenerator clocks,
      Output<ResetCause> resetRequest) {
    this.context = context;
    this.clocks = clocks;
    this.resetRequest = resetRequest;
    timeout = context.timer(() -> resetRequest.set(ResetCause.COP_TIMEOUT));

    // A write of zeros to WCOP and CR may change nothing, so their state is kept apart.
    Register control = context.registers().add("CPMUCOP", CPMUCOP, 1);
    writtenWindow = control.flag("WCOP", 7, Access.WRITE_ONCE).readsAs(() -> windowed ? 1 : 0);
    stopsInDebug = control.flag("RSBCK", 6);
    writeMask = control.flag("WRTMASK", 5, Access.WRITE_ONLY);
    writtenRate = control.field("CR", 0, 3, Access.WRITE_ONCE).readsAs(() -> rate);
    writtenWindow.maskedBy(writeMask);
    writtenRate.maskedBy(writeMask);
    Register select = shared.clockSelect();
    stopsAutonomousClock = select.flag("CSAD", 5);
    onAutonomousClock = select.flag("COPOSCSEL1", 4);
    runsInPseudoStop = select.flag("PCE", 2);
    onOscillator = select.flag("COPOSCSEL0", 0);

    control.onWrite(this::configure);
    stopsInDebug
        .writableWhen(() -> context.specialMode() || !stopsInDebug.isSet())
        .onChange(this::restart);
    stopsAutonomousClock.writableWhen(this::isConfigurable, CONFIGURED);
    onAutonomousClock.writableWhen(this::isConfigurable, CONFIGURED).onChange(this::restart);
    onOscillator
        .writableWhen(clocks.oscillatorUp()::isSet, ClockGenerator.OSCILLATOR_DOWN)
        .writableWhen(() -> isConfigurable() || oscillatorLost, CONFIGURED)
        .onChange(this::oscillatorSelectionChanged);
    context
        .registers()
        .add("CPMUARMCOP", CPMUARMCOP, 1)
        .repeatableWhen(() -> !windowed)
        .field("ARMCOP", 0, 8, Access.WRITE_ONLY)
        .onWrite(this::service);
    clocks.oscillatorUp().onChange(() -> onOscillator.set(false));
    clocks.onChange(this::followSource);
  }

  /** The period starts when the clock generator, which is reset later, starts the clock. */
  void reset() {
    int options = ~context.memory().read(OPTION_BYTE, 1).orElse(ERASED);
    rate = options & OPTION_RATE;
    windowed = (options & OPTION_WINDOW) != 0;
    writtenOnce = false;
    oscillatorLost = false;
    armed = false;
    startTick = 0;
    source.clear();
  }

  private boolean isConfigurable() {
    return context.specialMode() || !writtenOnce;
  }

  private void configure() {
    if (context.specialMode()) {
      if (!writeMask.isSet()) {
        rate = writtenRate.get();
        windowed = writtenWindow.isSet();
      }
      restart();
    } else if (!writeMask.isSet() && !writtenOnce) {
      // Zeros use up the one write, but cannot undo what the option byte switched on.
      writtenOnce = true;
      if (rate != OFF && !writtenRate.isSet()) {
        context.warn(
            "CPMUCOP",
            "CPMUCOP.CR ignores the write of 0: the flash option byte at 0xFFFE0E has started the watchdog,"
                + " and only special mode can stop it");
      }
      rate = writtenRate.isSet() ? writtenRate.get() : rate;
      windowed |= writtenWindow.isSet();
      restart();
    }
  }

  private void oscillatorSelectionChanged() {
    oscillatorLost = !clocks.oscillatorUp().isSet();
    if (!onAutonomousClock.isSet()) {
      restart();
    }
  }

  private void service(int written) {
    if (rate == OFF) {
      return;
    }
    if (written != ARM && written != SERVICE) {
      resetRequest.set(ResetCause.COP_WRONG_VALUE);
    } else if (windowed && !isInLastQuarter()) {
      resetRequest.set(ResetCause.COP_TOO_EARLY);
    } else if (written == ARM) {
      armed = true;
    } else if (armed) {
      restart();
    }
  }

  private boolean isInLastQuarter() {
    return source.clock().ticksAt(context.now()) - startTick >= period() - period() / 4;
  }

  private long period() {
    return 1L << (PERIOD_BITS.get(rate - 1) - (onAutonomousClock.isSet() ? ACLK_BITS_FEWER : 0));
  }

  private void restart() {
    source.tune(context.now(), frequency());
    startTick = source.clock().ticksAt(context.now());
    armed = false;
    schedule();
  }

  private void followSource() {
    if (source.tune(context.now(), frequency())) {
      schedule();
    }
  }

  private void schedule() {
    if (rate == OFF) {
      timeout.cancel();
    } else {
      timeout.at(Math.max(context.now(), source.clock().timeOf(startTick + period())));
    }
  }

  private Frequency frequency() {
    if (onAutonomousClock.isSet()) {
      return clocks.isStopped() && stopsAutonomousClock.isSet()
          ? Frequency.OFF
          : Frequency.HALF_ACLK;
    }
    if (onOscillator.isSet()) {
      return clocks.isStopped() && !runsInPseudoStop.isSet() ? Frequency.OFF : clocks.oscillator();
    }
    return clocks.internalReference();
  }
}
