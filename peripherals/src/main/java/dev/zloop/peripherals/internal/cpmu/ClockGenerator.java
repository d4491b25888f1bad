package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.ArrayList;
import java.util.List;

/** The oscillator, the PLL, and the core and bus clocks that come from them. */
final class ClockGenerator {
  static final String OSCILLATOR_DOWN = "CPMUIFLG.UPOSC is 0; wait for the oscillator first";

  private static final String PLL_NOT_SELECTED = "CPMUCLKS.PLLSEL is 0";
  private static final int CPMUSYNR = 0x04;
  private static final int CPMUREFDIV = 0x05;
  private static final int CPMUPOSTDIV = 0x06;
  private static final int CPMUPLL = 0x0A;
  private static final int CPMUIRCTRIM = 0x18;
  private static final int CPMUOSC = 0x1A;
  private static final int CPMUOSC2 = 0x1E;

  private static final long LOCK_BASE_TIME = Time.micros(150);
  private static final int LOCK_REFERENCE_PERIODS = 256;
  private static final int UNLOCKED_DIVISOR = 4;
  private static final int CORE_CLOCKS_PER_BUS_CYCLE = 2;

  /** With no reference the VCO is taken to run at the bottom of its range. */
  private static final Frequency FREE_RUNNING_VCO = Frequency.of(32_000_000);

  private final PeripheralContext context;
  private final long maxBusHertz;
  private final Port<Clock> crystal;
  private final Port<Boolean> stopped;
  private final Output<Clock> core;
  private final Output<Clock> bus;
  private final Output<Clock> oscillatorOutput;
  private final Output<ResetCause> resetRequest;

  private final Field multiplier;
  private final Field referenceDivider;
  private final Field postDivider;
  private final Field pllSelected;
  private final Field pseudoStop;
  private final Field oscillatorEnabled;
  private final Field monitorEnabled;
  private final Field locked;
  private final Field oscillatorUp;
  private final InterruptFlag lockChanged;
  private final InterruptFlag oscillatorChanged;

  private final Timer lockTimer;
  private final TunableClock coreClock = new TunableClock();
  private final TunableClock oscillatorClock = new TunableClock();
  private final List<Runnable> listeners = new ArrayList<>();
  private long crystalHertz;
  private boolean heldInReset;

  ClockGenerator(
      PeripheralContext context, SharedRegisters shared, Output<ResetCause> resetRequest) {
    this.context = context;
    this.resetRequest = resetRequest;
    maxBusHertz = context.settings().integer("maxBusHertz", Long.MAX_VALUE);
    if (maxBusHertz <= 0) {
      throw new InputException("the setting \"maxBusHertz\" must be above 0, not " + maxBusHertz);
    }
    crystal = context.input("oscillator", PortType.CLOCK);
    stopped = context.input("stopped", PortType.LEVEL);
    core = context.output("core", PortType.CLOCK);
    bus = context.output("bus", PortType.CLOCK);
    oscillatorOutput = context.output("oscclk", PortType.CLOCK);

    locked = shared.status("LOCK", 3);
    oscillatorUp = shared.status("UPOSC", 0);
    lockChanged = shared.interrupt("LOCKIF", "LOCKIE", 4, "lock");
    oscillatorChanged = shared.interrupt("OSCIF", "OSCIE", 1, "osc");
    pllSelected =
        shared.clockSelect().flag("PLLSEL", 7).writableWhen(oscillatorUp::isSet, OSCILLATOR_DOWN);
    pseudoStop = shared.clockSelect().flag("PSTP", 6);

    // VCOFRQ, REFFRQ and OSCMOD tune analogue circuits and change no frequency.
    Registers registers = context.registers();
    Register synthesizer = registers.add("CPMUSYNR", CPMUSYNR, 1).resetTo(0x58);
    synthesizer.field("VCOFRQ", 6, 2);
    multiplier = synthesizer.field("SYNDIV", 0, 6);
    Register reference = registers.add("CPMUREFDIV", CPMUREFDIV, 1).resetTo(0x0F);
    reference.field("REFFRQ", 6, 2);
    referenceDivider = reference.field("REFDIV", 0, 4);
    postDivider = registers.add("CPMUPOSTDIV", CPMUPOSTDIV, 1).resetTo(0x03).field("POSTDIV", 0, 5);
    Register modulation = registers.add("CPMUPLL", CPMUPLL, 1);
    modulation.field("FM", 4, 2).notModelled();
    Register trim = registers.add("CPMUIRCTRIM", CPMUIRCTRIM, 2);
    trim.field("TCTRIM", 11, 5).notModelled();
    trim.field("IRCTRIM", 0, 10).notModelled();
    Register oscillator = registers.add("CPMUOSC", CPMUOSC, 1);
    oscillatorEnabled = oscillator.flag("OSCE", 7);
    Register options = registers.add("CPMUOSC2", CPMUOSC2, 1);
    monitorEnabled = options.flag("OMRE", 1);
    options.flag("OSCMOD", 0);
    lockTimer = context.timer(this::lock);

    for (Register register :
        List.of(synthesizer, reference, modulation, trim, oscillator, options)) {
      shared.protect(register);
      register.writableWhen(pllSelected::isSet, PLL_NOT_SELECTED);
    }
    for (Register register : List.of(synthesizer, reference, modulation, trim, oscillator)) {
      register.onWrite(this::restartPll);
    }
    Output<Integer> readUnlocked = context.output("readUnlocked", PortType.EVENT);
    shared
        .flags()
        .onRead(
            () -> {
              if (!locked.isSet() && !lockChanged.isEnabled()) {
                readUnlocked.set(lockChanged.isSet() ? 1 : 0);
              }
            });
    postDivider.writableWhen(pllSelected::isSet, PLL_NOT_SELECTED).onChange(this::updateClocks);
    pllSelected.onChange(this::updateClocks);
    oscillatorEnabled.onChange(this::warnOfMissingCrystal);
    crystal.onChange(this::crystalChanged);
    stopped.onChange(this::stopChanged);
  }

  /** Runs {@code listener} whenever a clock may have changed. */
  void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** UPOSC, without which nothing can select the oscillator. */
  Field oscillatorUp() {
    return oscillatorUp;
  }

  Clock bus() {
    return bus.get();
  }

  boolean isStopped() {
    return stopped.get();
  }

  /** IRCCLK, which is off in both stop modes. */
  Frequency internalReference() {
    return stopped.get() || heldInReset ? Frequency.OFF : Frequency.IRC;
  }

  /** OSCCLK, which runs on in pseudo stop. */
  Frequency oscillator() {
    return oscillatorEnabled.isSet() && !isFullStop() ? Frequency.of(crystalHertz) : Frequency.OFF;
  }

  void reset(boolean held) {
    heldInReset = held;
    lockChanged.updateRequest();
    oscillatorChanged.updateRequest();
    restartPll();
  }

  /** Starts the clocks if the RESET pin was holding them. */
  void release() {
    if (heldInReset) {
      heldInReset = false;
      restartPll();
    }
  }

  private boolean isFullStop() {
    return stopped.get() && !(pseudoStop.isSet() && oscillatorEnabled.isSet());
  }

  private void warnOfMissingCrystal() {
    if (oscillatorEnabled.isSet() && !crystal.get().isRunning()) {
      context.warn(
          "CPMUOSC",
          "CPMUOSC.OSCE enables the oscillator, but there is no crystal, so UPOSC and LOCK stay 0;"
              + " give its frequency with --crystal");
    }
  }

  private void crystalChanged(Clock next) {
    long before = crystalHertz;
    crystalHertz = Math.round(next.hertz());
    if (crystalHertz == before || !oscillatorEnabled.isSet() || isFullStop()) {
      return;
    }
    restartPll();
    if (crystalHertz == 0 && monitorEnabled.isSet()) {
      resetRequest.set(ResetCause.OSCILLATOR_MONITOR);
    }
  }

  /** The PLL is off in both stop modes, but only full stop loses the oscillator. */
  private void stopChanged(boolean entering) {
    if (entering && isFullStop()) {
      restartPll();
    } else {
      seekLock();
    }
  }

  private void restartPll() {
    oscillatorChanged.track(oscillatorUp, false);
    pllSelected.set(true);
    seekLock();
  }

  private void seekLock() {
    lockChanged.track(locked, false);
    Frequency reference = reference();
    if (reference.isOff() || stopped.get() || heldInReset) {
      lockTimer.cancel();
    } else {
      lockTimer.after(LOCK_BASE_TIME + reference.durationOf(LOCK_REFERENCE_PERIODS));
    }
    updateClocks();
  }

  private void lock() {
    lockChanged.track(locked, true);
    oscillatorChanged.track(oscillatorUp, oscillatorEnabled.isSet());
    updateClocks();
  }

  private Frequency reference() {
    return oscillatorEnabled.isSet()
        ? Frequency.of(crystalHertz).dividedBy(referenceDivider.get() + 1L)
        : Frequency.IRC;
  }

  private Frequency coreFrequency() {
    if (stopped.get() || heldInReset) {
      return Frequency.OFF;
    }
    if (!pllSelected.isSet()) {
      return oscillator();
    }
    Frequency reference = reference();
    Frequency vco =
        reference.isOff() ? FREE_RUNNING_VCO : reference.times(2 * (multiplier.get() + 1L));
    return vco.dividedBy(locked.isSet() ? postDivider.get() + 1 : UNLOCKED_DIVISOR);
  }

  private void updateClocks() {
    Frequency frequency = coreFrequency();
    if (coreClock.tune(context.now(), frequency)) {
      core.set(coreClock.clock());
      bus.set(coreClock.clock().dividedBy(CORE_CLOCKS_PER_BUS_CYCLE));
    }
    if (oscillatorClock.tune(context.now(), oscillator())) {
      oscillatorOutput.set(oscillatorClock.clock());
    }
    // Firmware passes through odd settings while it programs the PLL one register at a time.
    Frequency busFrequency = frequency.dividedBy(CORE_CLOCKS_PER_BUS_CYCLE);
    if (locked.isSet() && busFrequency.exceeds(maxBusHertz)) {
      context.warn(
          "bus clock",
          "the bus clock is %s, above this part's limit of %s; check CPMUSYNR, CPMUREFDIV, CPMUPOSTDIV and the crystal"
              .formatted(busFrequency, Frequency.of(maxBusHertz)));
    }
    listeners.forEach(Runnable::run);
  }
}
