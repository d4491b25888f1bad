package dev.zloop.peripherals.internal.stepper;

import dev.zloop.bus.Access;
import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import dev.zloop.peripherals.internal.flag.GatedClock;
import java.util.ArrayList;
import java.util.List;

/**
 * The stepper stall detector. It drives one coil in full steps, and sums the voltage that the
 * turning rotor induces in the other. That voltage comes from outside, as {@code emf}.
 */
final class StallDetector implements Peripheral {
  private static final int RTZCTL = 0;
  private static final int MDCCTL = 1;
  private static final int SSDCTL = 2;
  private static final int SSDFLG = 3;
  private static final int MDCCNT = 4;
  private static final int ITGACC = 6;
  private static final int AOVIF = 0x01;
  private static final int MCZIF = 0x80;
  private static final int COUNTER_OFF = 0xFFFF;
  private static final List<String> PINS = List.of("cosMinus", "cosPlus", "sinMinus", "sinPlus");

  private final PeripheralContext context;
  private final Field step;
  private final Field inverted;
  private final Field drivesCoil;
  private final Field integrates;
  private final Field overflowEnabled;
  private final Field counterEnabled;
  private final Field slowCount;
  private final Field reloads;
  private final Field zeroEnabled;
  private final Field sampleRate;
  private final Field converterOn;
  private final Field enabled;
  private final Field loadValue;
  private final FlagRequest request;
  private final GatedClock clock;
  private final Port<Double> emf;
  private final Output<Boolean> ownsPins;
  private final Output<Integer> stepOutput;
  private final List<Output<Drive>> pins = new ArrayList<>();

  /** The tick that the state belongs to. */
  private long tick;

  private int count;
  private long ticksTowardsCount;

  /** With the fraction that the sigma-delta converter carries from sample to sample. */
  private double sum;

  private boolean stuck;
  private double heldEmf;
  private boolean emfIsDriven;

  StallDetector(PeripheralContext context) {
    this.context = context;
    String number = context.name().replaceFirst("^\\D*", "");
    Register steps = add("RTZ" + number + "CTL", RTZCTL, 1);
    step = steps.field("STEP", 0, 2);
    inverted = steps.flag("POL", 4);
    steps.flag("RCIR", 5);
    drivesCoil = steps.flag("DCOIL", 6);
    integrates = steps.flag("ITG", 7);

    Register counter = add("MDC" + number + "CTL", MDCCTL, 1);
    overflowEnabled = counter.flag("AOVIE", 0);
    counterEnabled = counter.flag("MCEN", 2);
    counter.flag("FLMC", 3, Access.WRITE_ONLY).onWrite(this::forceLoad);
    slowCount = counter.flag("PRE", 4);
    Field readsLoadValue = counter.flag("RDMCL", 5);
    reloads = counter.flag("MODMC", 6);
    zeroEnabled = counter.flag("MCZIE", 7);

    Register control = add("SSD" + number + "CTL", SSDCTL, 1);
    sampleRate = control.field("ACLKS", 0, 2);
    control.flag("FTST", 4).notModelled();
    clock = new GatedClock(context, control.flag("SSDWAI", 5), this::refresh);
    converterOn = control.flag("SDCPU", 6);
    enabled = control.flag("RTZE", 7);

    Register flags = add("SSD" + number + "FLG", SSDFLG, 1).steadyUntil(() -> Time.NEVER);
    request =
        new FlagRequest(
            context,
            "request",
            flags.field("FLG", 0, 8, Access.WRITE_1_TO_CLEAR),
            AOVIF | MCZIF,
            () -> overflowEnabled.get() * AOVIF | zeroEnabled.get() * MCZIF,
            () -> {});
    loadValue = add("MDC" + number + "CNT", MDCCNT, 2).resetTo(COUNTER_OFF).field("MDCCNT", 0, 16);
    loadValue
        .readsAs(() -> readsLoadValue.isSet() ? loadValue.get() : count)
        .onWrite(value -> forceLoad(reloads.isSet() ? 0 : 1));
    add("ITG" + number + "ACC", ITGACC, 2)
        .field("ITGACC", 0, 16, Access.READ_ONLY)
        .readsAs(() -> (int) sum);

    emf = context.input("emf", PortType.number("")).onChange(next -> emfChanged());
    ownsPins = context.output("ownsPins", PortType.LEVEL);
    stepOutput = context.output("step", PortType.INTEGER, -1);
    PINS.forEach(name -> pins.add(context.output(name, PortType.DRIVE)));
    context.registers().beforeAccess(this::catchUp);
  }

  private Register add(String name, int offset, int size) {
    return context.registers().add(name, offset, size).onWrite(this::update);
  }

  @Override
  public void reset(ResetCause cause) {
    clock.reset();
    tick = clock.ticks();
    update();
  }

  private void forceLoad(int forced) {
    if (forced != 0) {
      count = loadValue.get();
      ticksTowardsCount = 0;
    }
  }

  private void emfChanged() {
    catchUp();
    emfIsDriven = true;
    heldEmf = Double.isNaN(emf.get()) ? 0 : Math.max(-1, Math.min(1, emf.get()));
    update();
  }

  private void refresh() {
    catchUp();
    update();
  }

  private void catchUp() {
    long from = tick;
    tick = clock.ticks();
    if (isCounting()) {
      countDown(tick - from);
    }
    sum += slope() * (tick / ticksPerSample() - from / ticksPerSample());
    if (sum >= Short.MAX_VALUE + 1 || sum <= Short.MIN_VALUE - 1) {
      sum = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sum));
      stuck = true;
      request.raise(AOVIF);
    }
  }

  /** The alarm is set for every zero, so at most one lies within {@code ticks}. */
  private void countDown(long ticks) {
    ticksTowardsCount += ticks;
    count -= (int) Math.min(count, ticksTowardsCount / ticksPerCount());
    ticksTowardsCount %= ticksPerCount();
    if (count == 0) {
      count = reloads.isSet() ? loadValue.get() : 0;
      request.raise(MCZIF);
    }
  }

  private boolean isCounting() {
    return counterEnabled.isSet() && count > 0;
  }

  private int ticksPerCount() {
    return slowCount.isSet() ? 512 : 64;
  }

  private int ticksPerSample() {
    return 8 << sampleRate.get();
  }

  private boolean isIntegrating() {
    return integrates.isSet() && converterOn.isSet() && enabled.isSet();
  }

  /** What one sample adds to the sum, on average. */
  private double slope() {
    return !isIntegrating() || stuck ? 0 : inverted.isSet() ? -heldEmf : heldEmf;
  }

  private void update() {
    if (!counterEnabled.isSet()) {
      count = COUNTER_OFF;
      ticksTowardsCount = 0;
    }
    if (!integrates.isSet()) {
      sum = 0;
      stuck = false;
    }
    if (isIntegrating() && !emfIsDriven) {
      context.warn(
          "emf",
          "the motor of "
              + context.name()
              + " is not modelled: its sum is 0, as at a stall, until the input "
              + emf.name()
              + " is changed");
    }
    long zero = tick + (long) count * ticksPerCount() - ticksTowardsCount;
    clock.alarmAt(Math.min(isCounting() ? zero : Time.NEVER, overflowTick()));
    request.update();
    drivePins();
  }

  private long overflowTick() {
    if (slope() == 0) {
      return Time.NEVER;
    }
    double room = (slope() > 0 ? Short.MAX_VALUE + 1 : Short.MIN_VALUE - 1) - sum;
    long samples = (long) Math.min(Integer.MAX_VALUE, Math.max(1, Math.ceil(room / slope())));
    return (tick / ticksPerSample() + samples) * ticksPerSample();
  }

  /** The steps drive the cosine coil forwards, then the sine coil, then each of them backwards. */
  private void drivePins() {
    boolean driving = enabled.isSet() && drivesCoil.isSet() && !clock.isStopped();
    ownsPins.set(enabled.isSet());
    for (int pin = 0; pin < pins.size(); pin++) {
      boolean ofDrivenCoil = driving && pin / 2 == step.get() % 2;
      pins.get(pin).set(ofDrivenCoil ? Drive.of(pin % 2 != step.get() / 2) : Drive.FLOATING);
    }
    stepOutput.set(driving ? step.get() : -1);
  }
}
