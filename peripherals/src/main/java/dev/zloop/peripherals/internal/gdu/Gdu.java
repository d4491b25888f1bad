package dev.zloop.peripherals.internal.gdu;

import static dev.zloop.peripherals.internal.gdu.GduRegisters.GDSEIE;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.GHHDF;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.GHHDIF;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.GLVLSF;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.GLVLSIF;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.GOCIF;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.GSUF;
import static dev.zloop.peripherals.internal.gdu.GduRegisters.INTERRUPT_FLAGS;
import static dev.zloop.peripherals.internal.gdu.PowerStage.PHASES;
import static dev.zloop.peripherals.internal.gdu.PowerStage.VOLTS;

import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Waveform;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import dev.zloop.peripherals.internal.flag.Reload;
import dev.zloop.peripherals.internal.waveform.WaveformBuilder;
import java.util.ArrayList;
import java.util.List;

/** The gate drive unit: its supply monitors, what its flags do to the gates, and the ADC's view. */
final class Gdu implements Peripheral {
  private static final int FOPT_IN_FLASH = 0xFFFE0E;
  private static final int DESATURATION_FLAGS = 0x77;
  private static final int FAULTS = 5;
  private static final int MUX_CHANNEL = 10;
  private static final int AN0_CHANNEL = 16;
  private static final double HD_DIVIDER = 5;
  private static final double HD_MUX_DIVIDER = 12;
  private static final double PHASE_DIVIDER = 6;
  private static final double[] HD_TRIPS = {21, 28.3};
  private static final double[] HD_RELEASES = {20.5, 27.9};
  private static final double VLS_TRIPS = 6.5;
  private static final double VLS_RELEASES = 6.58;
  private static final double VLS_DROPOUT = 0.5;

  /** The least VSUP from which the boost converter keeps VLS up. */
  private static final double BOOST_FROM = 3.5;

  private final DirectMemory memory;
  private final GduRegisters registers;
  private final PowerStage stage;
  private final Amplifier[] amplifiers;

  /** The gates of the half bridges that this GDU has. */
  private final int gatesFitted;

  private final Desaturation desaturation;
  private final Drivers drivers;
  private final FlagRequest desaturated;
  private final FlagRequest limitExceeded;
  private final Port<Waveform> pwm;
  private final Port<Boolean> stopped;
  private final List<Output<Boolean>> faults = new ArrayList<>();
  private final Output<Double> dcLink;
  private final Output<Double> mux;
  private final transient WaveformBuilder builder = new WaveformBuilder();

  /** GHHDS and GLVLSS. */
  private int supplyStatus;

  private int loadedMux;

  Gdu(PeripheralContext context) {
    memory = context.memory();
    registers = new GduRegisters(context, this::update);
    stage = new PowerStage(context);
    long phases = context.settings().integer("phases", PHASES);
    if (phases < 1 || phases > PHASES) {
      throw new InputException("phases is " + phases + ", but must be from 1 to " + PHASES);
    }
    gatesFitted = (1 << 2 * phases) - 1;
    amplifiers = new Amplifier[phases == PHASES ? 2 : 1];
    for (int n = 0; n < amplifiers.length; n++) {
      int number = n;
      amplifiers[n] = new Amplifier(context, registers, n, this::update, () -> trip(number));
      context.input("sampling" + n, PortType.EVENT).onChange(channel -> prepare(number, channel));
    }
    desaturated =
        new FlagRequest(
            context,
            "desaturation",
            registers.gdudse,
            DESATURATION_FLAGS,
            () -> (registers.gduie.get() & GDSEIE) == 0 ? 0 : DESATURATION_FLAGS,
            this::protect);
    limitExceeded =
        new FlagRequest(
            context, "limit", registers.gduf, INTERRUPT_FLAGS, registers.gduie, this::protect);
    desaturation =
        new Desaturation(
            context,
            registers,
            stage,
            flags -> {
              desaturated.raise(flags);
              protect();
            });
    drivers = new Drivers(context);
    pwm = context.input("pwm", PortType.WAVEFORM).onChange(waveform -> driveGates());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> driveGates());
    for (int m = 0; m < FAULTS; m++) {
      faults.add(context.output("FAULT" + m, PortType.LEVEL));
    }
    dcLink = context.output("dcLink", VOLTS);
    mux = context.output("mux", VOLTS);
    Output<Integer> phaseStatus = context.output("IS", PortType.INTEGER);
    context
        .input("samplingIS", PortType.EVENT)
        .onChange(any -> phaseStatus.set(stage.phaseStatus()));
    context.input("reload", PortType.EVENT).onChange(this::reload);
    stage.hd.onChange(volts -> followSupplies());
    stage.vsup.onChange(volts -> followSupplies());
    registers.gdustat.readsAs(this::status);
  }

  @Override
  public void reset(ResetCause cause) {
    supplyStatus = 0;
    loadedMux = 0;
    registers.gduf.set(~memory.read(FOPT_IN_FLASH, 1).orElse(0xFF) & GSUF);
    update();
  }

  /** Applies the registers. A flag that was cleared while its cause lasts is set again. */
  private void update() {
    for (int n = 0; n < amplifiers.length; n++) {
      stage.refresh(amplifiers[n].compares() ? amplifiers[n].sampleBit() : 0);
      if (amplifiers[n].isOverLimit()) {
        limitExceeded.raise(amplifiers[n].flag() & ~registers.gduf.get());
      }
    }
    monitorSupplies();
    desaturated.update();
    limitExceeded.update();
    for (Amplifier amplifier : amplifiers) {
      amplifier.driveOutputs();
    }
    desaturation.driveLimits();
    protect();
  }

  private void followSupplies() {
    int before = registers.gduf.get();
    monitorSupplies();
    if (registers.gduf.get() != before) {
      protect();
    }
  }

  private void monitorSupplies() {
    double vsup = stage.vsup.get();
    boolean boosted = registers.gboe.isSet() && vsup >= BOOST_FROM;
    double vlsLimit = (supplyStatus & GLVLSIF) == 0 ? VLS_TRIPS : VLS_RELEASES;
    double[] hdLimits = (supplyStatus & GHHDIF) == 0 ? HD_TRIPS : HD_RELEASES;
    boolean low = !boosted && vsup - VLS_DROPOUT < vlsLimit;
    boolean high = stage.hd.get() > hdLimits[registers.ghhdlvl.get()];
    int before = supplyStatus;
    supplyStatus = (low ? GLVLSIF : 0) | (high ? GHHDIF : 0);
    limitExceeded.raise(supplyStatus ^ before | (low ? GLVLSF : 0) | (high ? GHHDF : 0));
    dcLink.set(stage.hd.get() / HD_DIVIDER);
    driveMux();
  }

  private void trip(int amplifier) {
    int flag = amplifiers[amplifier].flag();
    if ((registers.gduf.get() & flag) == 0) {
      limitExceeded.raise(flag);
      protect();
    }
  }

  /** Acts on the flags. Faults go first, so that the PMF has taken its outputs back. */
  private void protect() {
    for (int n = 0; n < PHASES; n++) {
      faults.get(n).set(isFlagged(GOCIF) || isDesaturated(n));
    }
    faults.get(PHASES).set(isFlagged(GLVLSF));
    faults.get(PHASES + 1).set(isFlagged(GHHDF));
    driveGates();
  }

  private boolean isFlagged(int flags) {
    return (registers.gduf.get() & flags) != 0;
  }

  private boolean isDesaturated(int phase) {
    return (registers.gdudse.get() >> phase & 0x11) != 0;
  }

  private void driveGates() {
    int usable = registers.gfde.isSet() && !isFlagged(GLVLSF) && !stopped.get() ? gatesFitted : 0;
    for (int n = 0; n < PHASES; n++) {
      usable &= isDesaturated(n) ? ~(3 << 2 * n) : usable;
    }
    for (Amplifier amplifier : amplifiers) {
      usable = isFlagged(amplifier.flag()) && amplifier.turnsAllOff() ? 0 : usable;
    }
    Waveform gates = pwm.get();
    if (isFlagged(GOCIF | GHHDF | GSUF)) {
      gates = Waveform.steady(usable & Drivers.LOW_SIDES);
    } else if (usable != Drivers.ALL) {
      gates = builder.masked(gates, usable, 0);
    }
    desaturation.follow(gates);
    drivers.drive(gates);
  }

  private int status() {
    int bits = supplyStatus | stage.phaseStatus() << 5;
    for (Amplifier amplifier : amplifiers) {
      stage.refresh(amplifier.compares() ? amplifier.sampleBit() : 0);
      bits |= amplifier.isOverLimit() ? amplifier.flag() : 0;
    }
    return bits;
  }

  private void reload(int kind) {
    if ((kind & Reload.LOAD_OK) != 0) {
      loadedMux = registers.gphmx.get();
    }
  }

  /** An ADC is about to take its sample. */
  private void prepare(int adc, int channel) {
    if (channel == AN0_CHANNEL) {
      stage.refresh(amplifiers[adc].sampleBit());
    } else if (channel == MUX_CHANNEL) {
      stage.refresh(loadedMux == 0 ? 0 : PowerStage.PHASE_VOLTAGES);
      driveMux();
    }
  }

  private void driveMux() {
    mux.set(
        loadedMux == 0
            ? stage.hd.get() / HD_MUX_DIVIDER
            : stage.phases.get(loadedMux - 1).get() / PHASE_DIVIDER);
  }
}
