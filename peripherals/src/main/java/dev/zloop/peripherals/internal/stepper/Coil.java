package dev.zloop.peripherals.internal.stepper;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import java.util.List;

/** One channel of the motor controller: a bridge whose two pins drive one coil. */
final class Coil {
  private static final int MCCC = 0x10;
  private static final int MCDC = 0x20;

  // MCOM
  private static final int HALF_BRIDGE_MINUS = 0;
  private static final int HALF_BRIDGE_PLUS = 1;
  private static final int DUAL_FULL_BRIDGE = 3;

  // MCAM
  private static final int LEFT_ALIGNED = 1;
  private static final int CENTRE_ALIGNED = 3;

  private final Field mode;
  private final Field alignment;
  private final Field delay;
  private final Field writtenDuty;
  private final Field writtenSign;
  private final Output<Drive> minus;
  private final Output<Drive> plus;
  private final Output<Double> meanDrive;
  private Coil odd = this;

  /** Whether the written duty waits for an overflow. Of a dual bridge, the odd channel's counts. */
  private boolean pending;

  private int duty;
  private boolean negative;

  /** Dither and centre alignment both repeat after two periods. */
  private boolean secondPeriod;

  // The counts at which the PWM is active, before CD delays it. The delay can carry the last
  // period's pulse into this one, and that pulse has negative counts.
  private int start;
  private int end;
  private int lastStart;
  private int lastEnd;

  Coil(PeripheralContext context, int number, Field fast, Runnable changed) {
    Registers registers = context.registers();
    Register control = registers.add("MCCC" + number, MCCC + number, 1).onWrite(changed);
    delay = control.field("CD", 0, 2);
    alignment = control.field("MCAM", 4, 2);
    mode = control.field("MCOM", 6, 2);

    Register wide = registers.add("MCDC" + number, MCDC + 2 * number, 2);
    writtenDuty = wide.visibleWhen(() -> !fast.isSet()).field("D", 0, 11);
    writtenSign = wide.flag("S", 15);
    Register narrow = registers.add("MCDC" + number + "_FAST", MCDC + 2 * number, 1);
    narrow.visibleWhen(fast::isSet);
    narrow
        .field("D", 0, 7)
        .readsAs(() -> writtenDuty.get() >> 2)
        .onWrite(d -> writtenDuty.set(d << 2));
    narrow.flag("S", 7).readsAs(writtenSign::get).onWrite(writtenSign::set);
    for (Register register : List.of(wide, narrow)) {
      register.onWrite(() -> pending = true).onWrite(changed);
    }

    minus = context.output("minus" + number, PortType.DRIVE);
    plus = context.output("plus" + number, PortType.DRIVE);
    meanDrive = context.output("duty" + number, PortType.number(""));
  }

  void pairWith(Coil next) {
    odd = next;
  }

  boolean isOn() {
    return alignment.isSet();
  }

  /** While the channel or the counter is off, the duty is not buffered. */
  void idle() {
    load();
    secondPeriod = false;
    lastStart = 0;
    lastEnd = 0;
  }

  /** Call this for the even channel of a pair first. */
  void overflow(int endedPeriod) {
    if (mode.get() == DUAL_FULL_BRIDGE ? odd.pending : pending) {
      load();
    }
    secondPeriod = !secondPeriod;
    lastStart = start - endedPeriod;
    lastEnd = end - endedPeriod;
  }

  private void load() {
    pending = false;
    duty = writtenDuty.get();
    negative = writtenSign.isSet();
  }

  /** Works out the pulse of a period that lasts this many counts. */
  void shape(int period, boolean dither) {
    int width = Math.min(period, dither ? (duty >> 1) + (secondPeriod ? duty & 1 : 0) : duty);
    boolean left =
        alignment.get() == LEFT_ALIGNED || (alignment.get() == CENTRE_ALIGNED && !secondPeriod);
    start = left ? 0 : period - width;
    end = start + width;
    double fraction = Math.min(1, (double) duty / (dither ? 2 * period : period));
    meanDrive.set(negative && isFullBridge() ? 0 - fraction : fraction);
  }

  /** The first count after this one at which a pin may change, or else {@code period}. */
  int nextEdge(int count, int period) {
    int next = earlier(period, start, count);
    next = earlier(next, end, count);
    next = earlier(next, lastStart, count);
    return earlier(next, lastEnd, count);
  }

  private int earlier(int next, int edge, int count) {
    return edge + delay.get() > count ? Math.min(next, edge + delay.get()) : next;
  }

  void drivePins(int count, boolean recirculatesLow) {
    int at = count - delay.get();
    boolean active = (at >= start && at < end) || (at >= lastStart && at < lastEnd);
    if (!isFullBridge()) {
      minus.set(mode.get() == HALF_BRIDGE_MINUS ? Drive.of(!active) : Drive.FLOATING);
      plus.set(mode.get() == HALF_BRIDGE_PLUS ? Drive.of(!active) : Drive.FLOATING);
    } else {
      // Between pulses both pins are on one rail, through which the coil's current circulates.
      minus.set(Drive.of(active ? negative : !recirculatesLow));
      plus.set(Drive.of(active ? !negative : !recirculatesLow));
    }
  }

  void releasePins() {
    minus.set(Drive.FLOATING);
    plus.set(Drive.FLOATING);
    meanDrive.set(0.0);
  }

  private boolean isFullBridge() {
    return mode.get() > HALF_BRIDGE_PLUS;
  }
}
