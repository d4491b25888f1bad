package dev.zloop.peripherals.internal.stepper;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import dev.zloop.peripherals.internal.flag.GatedClock;
import java.util.Arrays;

/** The stepper motor controller: one 11-bit counter, and a PWM bridge for each coil. */
final class MotorController implements Peripheral {
  private static final int MCCTL0 = 0x00;
  private static final int MCCTL1 = 0x01;
  private static final int MCPER = 0x02;
  private static final int MAX_CHANNELS = 8;

  private final Field overflowed;
  private final Field dither;
  private final Field prescaler;
  private final Field interruptEnabled;
  private final Field recirculatesLow;
  private final Field writtenPeriod;
  private final FlagRequest request;
  private final GatedClock clock;
  private final Coil[] coils;

  // The period in progress. It has 0 counts while the counter is off.
  private long startTick;
  private int counts;
  private int ticksPerCount = 1;
  private boolean dithered;

  MotorController(PeripheralContext context) {
    long channels = context.settings().integer("channels");
    if (channels < 2 || channels > MAX_CHANNELS || channels % 2 != 0) {
      throw new InputException("the setting \"channels\" must be 2, 4, 6 or 8, not " + channels);
    }
    Registers registers = context.registers();
    Register control0 = registers.add("MCCTL0", MCCTL0, 1).onWrite(this::update);
    overflowed = control0.flag("MCTOIF", 0, Access.WRITE_1_TO_CLEAR);
    dither = control0.flag("DITH", 2);
    Field fast = control0.flag("FAST", 3);
    clock = new GatedClock(context, control0.flag("MCSWAI", 4), this::refresh);
    prescaler = control0.field("MCPRE", 5, 2);
    control0.steadyUntil(() -> Time.NEVER);

    Register control1 = registers.add("MCCTL1", MCCTL1, 1).onWrite(this::update);
    interruptEnabled = control1.flag("MCTOIE", 0);
    recirculatesLow = control1.flag("RECIRC", 7);
    writtenPeriod = registers.add("MCPER", MCPER, 2).onWrite(this::update).field("P", 0, 11);
    request = new FlagRequest(context, "request", overflowed, 1, interruptEnabled);

    coils = new Coil[(int) channels];
    Arrays.setAll(coils, number -> new Coil(context, number, fast, this::update));
    for (int even = 0; even < coils.length; even += 2) {
      coils[even].pairWith(coils[even + 1]);
    }
    registers.beforeAccess(this::catchUp);
  }

  @Override
  public void reset(ResetCause cause) {
    clock.reset();
    counts = 0;
    request.update();
    update();
  }

  private void refresh() {
    catchUp();
    drive();
  }

  private void catchUp() {
    while (counts > 0 && clock.ticks() >= periodEnd()) {
      int ended = counts;
      beginPeriod(periodEnd());
      if (isUnheeded()) {
        long length = periodEnd() - startTick;
        startTick += (clock.ticks() - startTick) / length * length;
      }
      for (Coil coil : coils) {
        if (coil.isOn()) {
          coil.overflow(ended);
          coil.shape(counts, dithered);
        }
      }
      request.raise(1);
    }
  }

  private void beginPeriod(long tick) {
    startTick = tick;
    dithered = dither.isSet();
    counts = Math.max(1, writtenPeriod.get() >> dither.get());
    ticksPerCount = 1 << prescaler.get();
  }

  private long periodEnd() {
    return startTick + (long) counts * ticksPerCount;
  }

  /** Whether further overflows would change nothing. */
  private boolean isUnheeded() {
    for (Coil coil : coils) {
      if (coil.isOn()) {
        return false;
      }
    }
    return overflowed.isSet() && !interruptEnabled.isSet();
  }

  /** Applies a write. */
  private void update() {
    boolean wasOff = counts == 0;
    if (!writtenPeriod.isSet()) {
      counts = 0;
    } else if (wasOff) {
      beginPeriod(clock.ticks());
    }
    for (Coil coil : coils) {
      if (wasOff || counts == 0 || !coil.isOn()) {
        coil.idle();
      }
    }
    drive();
  }

  private void drive() {
    boolean running = counts > 0 && !clock.isStopped();
    int count = running ? (int) ((clock.ticks() - startTick) / ticksPerCount) : 0;
    int next = counts;
    for (Coil coil : coils) {
      if (running && coil.isOn()) {
        coil.shape(counts, dithered);
        next = coil.nextEdge(count, next);
        coil.drivePins(count, recirculatesLow.isSet());
      } else {
        coil.releasePins();
      }
    }
    clock.alarmAt(running && !isUnheeded() ? startTick + (long) next * ticksPerCount : Time.NEVER);
  }
}
