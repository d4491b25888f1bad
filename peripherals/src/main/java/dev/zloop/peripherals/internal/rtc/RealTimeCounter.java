package dev.zloop.peripherals.internal.rtc;

import dev.zloop.bus.Access;
import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import java.util.List;

/** The real-time counter. Only power-on resets it, so the time of day outlasts other resets. */
final class RealTimeCounter implements Peripheral {
  private static final int RTCCTL1 = 0x0;
  private static final int RTCCTL2 = 0x1;
  private static final int RTCCTL3 = 0x2;
  private static final int RTCCTL4 = 0x3;
  private static final int RTCS1 = 0x4;
  private static final int RTCCCR = 0x5;
  private static final int RTCMOD = 0x6;
  private static final int RTCCNT = 0x8;
  private static final int RTCSECR = 0xD;
  private static final int RTCMINR = 0xE;
  private static final int RTCHRR = 0xF;

  private static final int TB0F = 0x01;
  private static final int COMPF = 0x04;
  private static final int SECF = 0x08;
  private static final int MINF = 0x10;
  private static final int HRF = 0x20;

  // CLKSRC; the other two values choose the internal reference.
  private static final int MAIN_OSCILLATOR = 0;
  private static final int WATCH_CRYSTAL = 1;

  private static final int QUARTERS = 4;
  private static final List<Integer> CYCLE_SECONDS = List.of(5, 15, 30, 60);
  private static final Clock REFERENCE = Clock.ofHertz(1_000_000);

  private final PeripheralContext context;
  private final Field compensates;
  private final Field enabled;
  private final Field prescaler;
  private final Field clockSelect;
  private final Field longSeconds;
  private final Field cycleSelect;
  private final Field modulus;
  private final Field seconds;
  private final Field minutes;
  private final Field hours;
  private final FlagRequest request;
  private final Port<Clock> oscillator;
  private final Port<Clock> crystal;
  private final Port<Boolean> stopped;
  private final Timer alarm;

  // What has clocked the counter since {@link #sourceTicks}.
  private Clock source = Clock.STOPPED;
  private int divisor = 1;
  private long sourceTicks;

  private int count;
  private int quarter;
  private int secondOfCycle;

  RealTimeCounter(PeripheralContext context) {
    this.context = context;
    Register control1 = add("RTCCTL1", RTCCTL1, 1);
    compensates = control1.flag("COMPE", 1);
    enabled = control1.flag("RTCEN", 7);
    Register control2 = add("RTCCTL2", RTCCTL2, 1);
    prescaler = control2.field("RTCPS", 0, 4);
    clockSelect = control2.field("CLKSRC", 6, 2);
    Register control3 = add("RTCCTL3", RTCCTL3, 1);
    control3.flag("CALS", 1).notModelled();
    control3.flag("FRZ", 3);
    control3.field("RTCWE", 6, 2, Access.WRITE_ONLY);

    int all = TB0F | COMPF | SECF | MINF | HRF;
    Field enables = add("RTCCTL4", RTCCTL4, 1).field("IE", 0, 6);
    enables.onWrite(written -> enables.set(written & all));
    Register status = add("RTCS1", RTCS1, 1).steadyUntil(() -> Time.NEVER);
    Field flags = status.field("F", 0, 6, Access.WRITE_1_TO_CLEAR);
    status.flag("CDLC", 7, Access.READ_ONLY).readsAs(() -> isLastOfCycle() ? 1 : 0);
    request = new FlagRequest(context, "request", flags, all, enables);

    Register compensation = add("RTCCCR", RTCCCR, 1);
    longSeconds = compensation.field("Q", 0, 6);
    cycleSelect = compensation.field("CCS", 6, 2);
    modulus = add("RTCMOD", RTCMOD, 2).field("RTCMOD", 0, 16);
    add("RTCCNT", RTCCNT, 2).field("RTCCNT", 0, 16, Access.READ_ONLY).readsAs(() -> count);
    seconds = add("RTCSECR", RTCSECR, 1).field("SEC", 0, 6);
    minutes = add("RTCMINR", RTCMINR, 1).field("MIN", 0, 6);
    hours = add("RTCHRR", RTCHRR, 1).field("HR", 0, 5);

    oscillator = context.input("oscillator", PortType.CLOCK).onChange(clock -> refresh());
    crystal =
        context
            .input("crystal", PortType.CLOCK, Clock.ofHertz(32_768))
            .onChange(clock -> refresh());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> refresh());
    alarm = context.timer(this::refresh);
    context.registers().beforeAccess(this::catchUp);
    control1.onWrite(this::warnOfMissingClock);
  }

  private Register add(String name, int offset, int size) {
    return context.registers().add(name, offset, size).keptOnReset().onWrite(this::update);
  }

  @Override
  public void reset(ResetCause cause) {
    refresh();
    request.update();
  }

  private void refresh() {
    catchUp();
    update();
  }

  private void catchUp() {
    long counts = (source.ticksAt(context.now()) - sourceTicks) / divisor;
    sourceTicks += counts * divisor;
    count += (int) counts;
    while (enabled.isSet() && counts > 0 && count >= quarterEnd()) {
      if (quarter < QUARTERS - 1) {
        quarter++;
        request.raise(TB0F);
      } else {
        quarter = 0;
        count = 0;
        request.raise(TB0F | nextSecond());
      }
    }
  }

  /** Returns the flags that this sets. */
  private int nextSecond() {
    secondOfCycle = (secondOfCycle + 1) % CYCLE_SECONDS.get(cycleSelect.get());
    int flags = SECF | (isLastOfCycle() ? COMPF : 0);
    if (carries(seconds, 60)) {
      flags |= MINF;
      if (carries(minutes, 60)) {
        flags |= HRF;
        carries(hours, 24);
      }
    }
    return flags;
  }

  private static boolean carries(Field digit, int limit) {
    digit.set(digit.get() + 1 < limit ? digit.get() + 1 : 0);
    return !digit.isSet();
  }

  private boolean isLastOfCycle() {
    return compensates.isSet() && secondOfCycle == CYCLE_SECONDS.get(cycleSelect.get()) - 1;
  }

  private int quarterEnd() {
    boolean longer = compensates.isSet() && secondOfCycle < longSeconds.get();
    int second = (modulus.isSet() ? modulus.get() : 1 << Short.SIZE) + (longer ? 1 : 0);
    return second * (quarter + 1) / QUARTERS;
  }

  private void update() {
    if (!enabled.isSet()) {
      count = 0;
      quarter = 0;
      secondOfCycle = 0;
    }
    Clock selected = enabled.isSet() ? selectedClock() : Clock.STOPPED;
    if (!selected.equals(source)) {
      source = selected;
      sourceTicks = source.ticksAt(context.now());
    }
    divisor = clockSelect.get() == WATCH_CRYSTAL ? 1 : 32 * (prescaler.get() + 1);
    long due = sourceTicks + (long) Math.max(1, quarterEnd() - count) * divisor;
    alarm.at(source.isRunning() ? Math.max(context.now(), source.timeOf(due)) : Time.NEVER);
  }

  private Clock selectedClock() {
    return switch (clockSelect.get()) {
      case MAIN_OSCILLATOR -> oscillator.get();
      case WATCH_CRYSTAL -> crystal.get();
      default -> stopped.get() ? Clock.STOPPED : REFERENCE;
    };
  }

  private void warnOfMissingClock() {
    if (enabled.isSet() && clockSelect.get() == MAIN_OSCILLATOR && !source.isRunning()) {
      context.warn(
          "clock",
          context.name()
              + " stands still: CLKSRC = 0 selects the oscillator, which is not running"
              + " (see CPMUOSC.OSCE and --crystal)");
    }
  }
}
