package dev.zloop.peripherals.internal.timer;

import dev.zloop.bus.Clock;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;
import org.jspecify.annotations.Nullable;

/**
 * The timer module. It catches up with the clock when it is accessed or an input changes, and sets
 * an alarm only for the next event that moves a pin or raises a request.
 */
final class Tim implements Peripheral {
  private static final int CHANNEL_7 = 7;

  private final TimRegisters registers;
  private final Counter counter = new Counter();
  private final Channel[] channels;
  private final @Nullable PulseAccumulator accumulator;
  private final Port<Clock> clock;
  private final Port<Boolean> waiting;
  private final Output<Boolean> overflowRequest;
  private final InterruptSource overflowSource;
  private final TickTimer alarm;

  // Channel 0's compare output for the PMF, which says when it needs that.
  private final Output<Boolean> compareOutput;
  private final Port<Boolean> compareOutputUsed;

  // What {@link #update} has worked out from the settings.
  private boolean running;
  private boolean limited;
  private int compares;
  private int driven;
  private int movingPins;
  private boolean usesOverflows;

  /** The channels whose inputs it listens to. Until a channel needs that, its pad can be lazy. */
  private int listening;

  // What the channels' outputs last showed, so that only those that may have changed are driven.
  private int lastDriven;
  private int lastRequests;

  /** The clock tick that the state belongs to. */
  private long tick;

  /** Ticks from there to the next match or return to 0, observable or not. */
  private long untilEvent = Counter.NEVER;

  Tim(PeripheralContext context) {
    registers = new TimRegisters(context, this::update, this::schedule, () -> timeIn(untilEvent));
    clock = context.input("clock", PortType.CLOCK);
    alarm = context.timer(clock, this::alarmDue);
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> followWait());
    compareOutput = context.output("OC0", PortType.LEVEL);
    compareOutputUsed = context.input("OC0used", PortType.LEVEL).onChange(used -> refresh());
    overflowRequest = context.output("overflow", PortType.LEVEL);
    overflowSource =
        context
            .interruptSource(overflowRequest, registers.overflowInterruptEnabled::isSet)
            .flaggedBy(registers.overflowed, registers.overflowInterruptEnabled::get);
    overflowSource.gatedBy(registers.overflowed, registers.overflowInterruptEnabled, 1);
    overflowSource.raisedBy(
        unused -> {
          overflowSource.happened(1, 1, context.now());
          registers.overflowed.set(true);
          update();
          return true;
        });
    accumulator = registers.full ? new PulseAccumulator(context, registers, this::update) : null;
    channels = new Channel[registers.channels];
    for (int i = 0; i < channels.length; i++) {
      channels[i] = new Channel(context, registers, i, this::update);
    }

    registers.force.onWrite(forced -> act(forced & registers.outputCompare.get(), false));
    registers.count.onWrite(counter::load);
    registers.countRegister.onRead(this::countAccessed).onWrite(this::countAccessed);
    registers.countRegister.steadyUntil(
        () -> registers.fastFlagClear.isSet() ? 0 : timeIn(counter.ticksUntilStep()));
    registers.countRegister.withinUntil(this::countStaysWithin);
    registers.enabled.onChange(this::clearPrescaler);
    registers.flags.writableWhen(this::flagsCanClear, TimRegisters.OFF);
    registers.overflowed.writableWhen(this::flagsCanClear, TimRegisters.OFF);
    context.registers().beforeAccess(this::beforeAccess);
  }

  @Override
  public void reset(ResetCause cause) {
    running = false;
    tick = alarm.ticks();
    counter.load(0);
    clearPrescaler();
    for (Channel channel : channels) {
      channel.reset();
    }
    update();
  }

  private void beforeAccess() {
    if (catchUp()) {
      schedule();
    }
    registers.count.set(counter.count());
  }

  private long countStaysWithin(long lowest, long highest) {
    if (registers.fastFlagClear.isSet() || counter.count() < lowest || counter.count() > highest) {
      return 0;
    }
    long untilAbove =
        highest < Counter.MAX_COUNT ? counter.ticksUntil((int) highest + 1) : Counter.NEVER;
    return timeIn(Math.min(untilEvent, untilAbove));
  }

  /** When the counter will have run for so many more ticks. */
  private long timeIn(long ticks) {
    return running && ticks != Counter.NEVER ? clock.get().timeOf(tick + ticks) : Time.NEVER;
  }

  /** Firmware may sleep very often, which is nothing to a timer that is off. */
  private void followWait() {
    if (registers.stopsInWait.isSet() && registers.enabled.isSet()) {
      refresh();
    }
  }

  private void refresh() {
    catchUp();
    update();
  }

  private void alarmDue() {
    catchUp();
    schedule();
  }

  private boolean flagsCanClear() {
    return registers.enabled.isSet() || (accumulator != null && accumulator.isEnabled());
  }

  private boolean isAwake() {
    return !(waiting.get() && registers.stopsInWait.isSet());
  }

  private void countAccessed() {
    if (registers.fastFlagClear.isSet() && registers.overflowed.isSet()) {
      registers.overflowed.set(false);
      update();
    }
  }

  private void clearPrescaler() {
    configureCounter();
    counter.clearPrescaler();
    if (accumulator != null) {
      accumulator.clearDivider();
    }
  }

  private void configureCounter() {
    limited = registers.resetsOnChannel7() && channels[CHANNEL_7].compares();
    counter.configure(
        registers.prescaler(), limited ? channels[CHANNEL_7].value() : Counter.NO_LIMIT);
  }

  private void pinChanged(int channel, boolean level) {

    if (registers.edges(channel) == 0 && (accumulator == null || channel != CHANNEL_7)) {
      return;
    }
    catchUp();
    if (running) {
      channels[channel].capture(level, counter.count());
    }
    if (accumulator != null && channel == CHANNEL_7) {
      accumulator.inputChanged(level, isAwake());
    }
    update();
  }

  /** Brings the state up to the present, and tells whether an event lay on the way. */
  private boolean catchUp() {
    long now = alarm.ticks();
    long left = now - tick;
    tick = now;
    if (!running || left <= 0) {
      return false;
    }
    if (accumulator != null) {
      accumulator.advance(left);
    }
    boolean eventful = left >= untilEvent;
    int laps = 0;
    while (left >= untilEvent) {
      left -= untilEvent;
      runToNextEvent(now - left);
      // After one whole lap every flag that can be set is set, and two more laps change nothing.
      if (counter.count() == 0 && ++laps == 2 && untilEvent != Counter.NEVER) {
        long twoLaps = 2 * counter.ticksUntil(0);
        loseLaps(left / twoLaps * 2, clock.get().timeOf(now - left));
        left %= twoLaps;
      }
    }
    counter.advance(left);
    untilEvent -= untilEvent == Counter.NEVER ? 0 : left;
    return eventful;
  }

  private void loseLaps(long laps, long time) {
    if (laps == 0) {
      return;
    }
    for (Channel channel : channels) {
      if (channel.compares() && counter.ticksUntil(channel.value()) != Counter.NEVER) {
        channel.happened(laps, time);
      }
    }
    if (counter.ticksUntilOverflow() != Counter.NEVER) {
      overflowSource.happened(1, laps, time);
    }
  }

  private void runToNextEvent(long eventTick) {
    long time = clock.get().timeOf(eventTick);
    boolean overflow = counter.ticksUntilOverflow() == untilEvent;
    counter.advance(untilEvent);
    int matches = 0;
    for (int rest = compares; rest != 0; rest &= rest - 1) {
      if (lowest(rest).value() == counter.count()) {
        matches |= lowest(rest).mask();
        lowest(rest).happened(1, time);
      }
    }
    registers.flags.set(registers.flags.get() | matches);
    if (overflow) {
      overflowSource.happened(1, 1, time);
      registers.overflowed.set(true);
    }
    act(matches, overflow);
    findNextEvent();
  }

  private void act(int matches, boolean overflow) {
    int toggled = overflow ? registers.toggleOnOverflow.get() & registers.outputCompare.get() : 0;
    boolean channel7Event = ((matches | toggled) >> CHANNEL_7) != 0;
    for (int rest = registers.outputCompare.get() & registers.actingChannels();
        rest != 0;
        rest &= rest - 1) {
      lowest(rest).act(matches, overflow, channel7Event);
    }
  }

  private void findNextEvent() {
    untilEvent = counter.ticksUntil(0);
    for (int rest = compares; rest != 0; rest &= rest - 1) {
      untilEvent = Math.min(untilEvent, counter.ticksUntil(lowest(rest).value()));
    }
  }

  private Channel lowest(int mask) {
    return channels[Integer.numberOfTrailingZeros(mask)];
  }

  /** Applies the settings. */
  private void update() {
    running = registers.enabled.isSet() && isAwake();
    configureCounter();
    compares = registers.outputCompare.get();
    driven = registers.drivenPins();
    int used = compareOutputUsed.get() ? driven | 1 : driven;
    movingPins = used | ((used & registers.overrideMask()) == 0 ? 0 : 1 << CHANNEL_7);
    listen();
    // Once more after they were last in use, so that their requests fall.
    usesOverflows = true;
    schedule();
    usesOverflows =
        registers.overflowInterruptEnabled.isSet()
            || registers.toggleOnOverflow.isSet()
            || (accumulator != null && accumulator.canInterrupt());
  }

  private void listen() {
    for (int i = 0; i < channels.length; i++) {
      int number = i;
      boolean accumulates = number == CHANNEL_7 && accumulator != null && accumulator.isEnabled();
      if ((listening >> number & 1) == 0 && (accumulates || registers.edges(number) != 0)) {
        listening |= 1 << number;
        Port<Boolean> input = channels[number].input.onChange(level -> pinChanged(number, level));
        if (number == CHANNEL_7 && accumulator != null) {
          accumulator.inputChanged(input.get(), false);
        }
      }
    }
  }

  /** Applies the flags and the channels' values. */
  private void schedule() {
    if (limited) {
      configureCounter();
    }
    int enabled = registers.interruptEnables.get();
    int flags = registers.flags.get();
    int observable = enabled & ~flags | movingPins;
    long untilAlarm = usesOverflows ? ticksUntilObservableCount() : Counter.NEVER;
    untilEvent = counter.ticksUntil(0);
    for (int rest = compares; rest != 0; rest &= rest - 1) {
      long ticks = counter.ticksUntil(lowest(rest).value());
      untilEvent = Math.min(untilEvent, ticks);
      untilAlarm =
          (Integer.lowestOneBit(rest) & observable) == 0 ? untilAlarm : Math.min(untilAlarm, ticks);
    }
    if (running && untilAlarm != Counter.NEVER) {
      alarm.atTick(tick + untilAlarm);
    } else {
      alarm.cancel();
    }
    driveOutputs(enabled & flags);
  }

  /** This comes last, since a pin can lead straight back to an input. */
  private void driveOutputs(int requests) {

    int stale = driven | lastDriven | requests ^ lastRequests;
    lastDriven = driven;
    lastRequests = requests;
    for (; stale != 0; stale &= stale - 1) {
      lowest(stale).driveOutputs();
    }
    if (usesOverflows) {
      overflowRequest.set(
          registers.overflowInterruptEnabled.isSet() && registers.overflowed.isSet());
      if (accumulator != null) {
        accumulator.driveOutputs();
      }
    }
    compareOutput.set(channels[0].level());
  }

  /** To the next overflow of either counter that raises a request or moves a pin. */
  private long ticksUntilObservableCount() {
    long ticks = accumulator == null ? Counter.NEVER : accumulator.ticksUntilInterrupt();
    if ((registers.overflowInterruptEnabled.isSet() && !registers.overflowed.isSet())
        || (movingPins & registers.toggleOnOverflow.get()) != 0) {
      ticks = Math.min(ticks, counter.ticksUntilOverflow());
    }
    return ticks;
  }
}
