package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.peripherals.internal.flag.InjectedFlag;
import java.util.Arrays;
import java.util.OptionalInt;

/** The edge flags of one port and its request. Only an enabled pin's edge sets an alarm. */
final class PinInterrupts {
  private final FilterClock clock;
  private final Field enables;
  private final Field flags;
  private final Field risingEdges;
  private final PinFilter[] filters;
  private final Output<Boolean> request;
  private final InterruptSource source;
  private final Timer alarm;

  private int inputs;

  /** The pins whose filters are part-way through an edge. */
  private int busy;

  private int everEnabled;

  // The pins whose filters have yet to hear of one change, and of two. Older ones no longer matter.
  private int deferred;
  private int deferredTwice;
  private final long[] lastChange;
  private final long[] changeBefore;
  private final PeripheralContext context;

  PinInterrupts(
      PeripheralContext context,
      String port,
      int pins,
      FilterClock clock,
      Field enables,
      Field flags,
      Field risingEdges) {
    this.clock = clock;
    this.enables = enables;
    this.flags = flags;
    this.risingEdges = risingEdges;
    this.context = context;
    lastChange = new long[pins];
    changeBefore = new long[pins];
    filters = new PinFilter[pins];
    Arrays.setAll(filters, pin -> new PinFilter());
    request = context.output(port, PortType.LEVEL);
    source = context.interruptSource(request, enables::isSet).flaggedBy(flags, enables::get);
    source.gatedBy(flags, enables, (1 << pins) - 1);
    source
        .raisedBy(this::edgeInjected)
        .carrying(() -> InjectedFlag.waiting(flags.get() & enables.get()));
    alarm = context.timer(this::catchUp);
    enables.onChange(this::update);
    flags.onChange(this::update);
    clock.onChange(this::update);
  }

  void reset(int levels) {
    inputs = levels;
    busy = 0;
    deferred = 0;
    deferredTwice = 0;
    everEnabled = 0;
    for (int pin = 0; pin < filters.length; pin++) {
      filters[pin].reset((levels >> pin & 1) != 0, clock.now());
    }
    flags.set(0);
    update();
  }

  /**
   * As {@link #inputsChanged}, for changes by the data register, which are more than a sample
   * apart. While a pin's flag is set and nobody counts its edges, only the times of its last two
   * can come to matter.
   */
  void outputsChanged(int levels) {
    int changed = inputs ^ levels;
    if ((changed & (everEnabled | ~flags.get())) != 0) {
      inputsChanged(levels);
      return;
    }
    inputs = levels;
    deferredTwice |= deferred & changed;
    deferred |= changed;
    for (int rest = changed; rest != 0; rest &= rest - 1) {
      int pin = Integer.numberOfTrailingZeros(rest);
      changeBefore[pin] = lastChange[pin];
      lastChange[pin] = context.now();
    }
  }

  private void replayDeferred() {
    for (int rest = deferred; rest != 0; rest &= rest - 1) {
      int pin = Integer.numberOfTrailingZeros(rest);
      boolean level = (inputs >> pin & 1) != 0;
      long last = clock.sampleAt(lastChange[pin]);
      if ((deferredTwice >> pin & 1) != 0) {
        filters[pin].holdFrom(!level, clock.sampleAt(changeBefore[pin]));
      } else {
        filters[pin].passesEdge(last);
      }
      filters[pin].change(level, last);
    }
    busy |= deferred;
    deferred = 0;
    deferredTwice = 0;
  }

  void inputsChanged(int levels) {
    long now = clock.now();
    catchUpTo(now);
    int changed = inputs ^ levels;
    inputs = levels;
    busy |= changed;
    for (int rest = changed; rest != 0; rest &= rest - 1) {
      int pin = Integer.numberOfTrailingZeros(rest);
      filters[pin].change((levels >> pin & 1) != 0, now);
    }
    if (enables.isSet()) {
      update();
    }
  }

  boolean isEnabled() {
    return enables.isSet();
  }

  void onEnablesChange(Runnable action) {
    enables.onChange(action);
  }

  /** Whether a flag may yet be set by an edge that has already come. */
  boolean isFiltering() {
    return (busy | deferred) != 0;
  }

  void catchUp() {
    catchUpTo(clock.now());
  }

  private void catchUpTo(long now) {
    if (deferred != 0) {
      replayDeferred();
    }
    if (busy == 0) {
      return;
    }
    int edges = 0;
    for (int rest = busy; rest != 0; rest &= rest - 1) {
      int pin = Integer.numberOfTrailingZeros(rest);
      PinFilter filter = filters[pin];
      long due = filter.due();
      if (filter.passesEdge(now) && filter.level() == ((risingEdges.get() >> pin & 1) != 0)) {
        edges |= 1 << pin;
        source.happened(1 << pin, 1, clock.pastTimeOf(Math.min(due, now)));
      }
      if (filter.due() == PinFilter.NEVER) {
        busy &= ~(1 << pin);
      }
    }
    if (edges != 0) {
      flags.set(flags.get() | edges);
    }
    if (enables.isSet()) {
      update();
    }
  }

  private boolean edgeInjected(OptionalInt pin) {
    catchUp();
    int edge = InjectedFlag.mask(pin, enables.get()) & (1 << filters.length) - 1;
    source.happened(edge, 1, clock.timeOf(clock.now()));
    flags.set(flags.get() | edge);
    return edge != 0;
  }

  private void update() {
    everEnabled |= enables.get();
    long due = PinFilter.NEVER;
    for (int rest = busy & enables.get() & ~flags.get(); rest != 0; rest &= rest - 1) {
      due = Math.min(due, filters[Integer.numberOfTrailingZeros(rest)].due());
    }
    alarm.at(due == PinFilter.NEVER ? Time.NEVER : clock.timeOf(due));
    request.set((flags.get() & enables.get()) != 0);
  }
}
