package dev.zloop.peripherals.internal.pmf;

import static dev.zloop.peripherals.internal.pmf.PmfRegisters.PAIRS;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;
import dev.zloop.bus.Waveform;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import dev.zloop.peripherals.internal.flag.Reload;
import dev.zloop.peripherals.internal.waveform.WaveformBuilder;

/**
 * The pulse-width modulator with fault protection. It wakes at each reload and publishes all the
 * edges up to the next one as a waveform. A write or a fault in between replaces that waveform.
 */
final class Pmf implements Peripheral {
  private final PeripheralContext context;
  private final PmfRegisters registers;
  private final Generator[] generators = new Generator[PAIRS];
  private final Pair[] pairs = new Pair[PAIRS];
  private final FaultInputs faults;
  private final CurrentStatus currents;
  private final Routing routing;
  private final FlagRequest overrun;
  private final Port<Clock> clock;
  private final Port<Boolean> waiting;
  private final Port<Boolean> stopped;
  private final Port<Boolean> loadOk;
  private final Output<Integer> reload;
  private final Output<Boolean> commutates;
  private final Output<Boolean> overlap;
  private final TickTimer alarm;
  private final transient WaveformBuilder builder = new WaveformBuilder();

  /** The tick of the alarm, up to which the published waveform is right. */
  private long horizon = Time.NEVER;

  // MSK, OUTCTL and OUT as they act on the outputs; with ENCE the registers run ahead of these.
  private int msk;
  private int outctl;
  private int out;

  /** ENCE, once the timer has heard of it: the edge with which that catches up is an old one. */
  private boolean listening;

  // Bits for the generators whose reload is still to be announced, and for those that overran.
  private int reloaded;
  private int overran;

  /** A bit for each pair that can have both outputs high. */
  private int overlapping;

  Pmf(PeripheralContext context) {
    this.context = context;
    registers = new PmfRegisters(context.registers(), this::update, this::checkOverlap);
    clock = context.input("clock", PortType.CLOCK);
    alarm = context.timer(clock, this::slopeEnded);
    clock.onChange(changed -> update());
    for (int i = 0; i < PAIRS; i++) {
      generators[i] = new Generator(context, registers, i, alarm, this::update);
      pairs[i] = new Pair(registers, i);
      pairs[i].reset();
    }
    faults = new FaultInputs(context, registers, clock, this::update);
    currents = new CurrentStatus(context, registers, pairs, clock, this::update);
    routing = new Routing(context, this::update);
    overrun = new FlagRequest(context, "overrun", registers.roif, 7, registers.roie);
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> followWait());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> update());
    loadOk = context.input("loadOk", PortType.LEVEL);
    context.input("commutation", PortType.LEVEL).onChange(level -> commutate());
    reload = context.output("reload", PortType.EVENT);
    commutates = context.output("commutates", PortType.LEVEL);
    overlap = context.output("overlap", PortType.LEVEL);
  }

  @Override
  public void reset(ResetCause cause) {
    for (int i = 0; i < PAIRS; i++) {
      generators[i].reset();
      pairs[i].reset();
    }
    listening = false;
    faults.reset();
    currents.reset();
    overrun.update();
    update();
  }

  private void followWait() {
    if (registers.pmfwai.isSet()) {
      update();
    }
  }

  private Generator generatorOf(int pair) {
    return generators[registers.mtg.isSet() ? pair : 0];
  }

  private long catchUp() {
    long tick = alarm.ticks();
    for (Generator generator : generators) {
      generator.catchUp(tick, horizon);
    }
    return tick;
  }

  /** Applies the registers and the inputs. */
  private void update() {
    long tick = catchUp();
    for (int i = 0; i < PAIRS; i++) {
      if (generators[i].configure()) {
        restart(i, tick);
      }
    }
    if (!registers.ence.isSet()) {
      takeOutputControls();
    }
    publish(tick, 0);
    checkOverlap();
    commutates.set(registers.ence.isSet());
    listening = registers.ence.isSet();
  }

  private void takeOutputControls() {
    msk = registers.msk.get();
    outctl = registers.outctl.get();
    out = registers.out.get();
  }

  private void commutate() {
    if (!listening) {
      return;
    }
    long tick = catchUp();
    takeOutputControls();
    for (int i = 0; i < PAIRS; i++) {
      if (generators[i].restartsOnCommutation()) {
        restart(i, tick);
      }
    }
    overran = 0;
    publish(tick, Reload.ASYNCHRONOUS);
  }

  private void restart(int number, long tick) {
    generators[number].restartAt(tick);
    reload(number);
    slopeBegan(generators[number]);
  }

  private void slopeEnded() {
    long tick = catchUp();
    for (int i = 0; i < PAIRS; i++) {
      Generator generator = generators[i];
      if (generator.isRunning() && generator.end() <= tick) {
        if (generator.turn()) {
          reload(i);
        }
        slopeBegan(generator);
      }
    }
    publish(tick, 0);
  }

  private void reload(int number) {
    reloaded |= 1 << number;
    if (!generators[number].reload(loadOk.get())) {
      overran |= 1 << number;
      return;
    }
    for (int i = 0; i < PAIRS; i++) {
      if (generatorOf(i) == generators[number]) {
        pairs[i].load();
      }
    }
  }

  private void slopeBegan(Generator generator) {
    for (int i = 0; i < PAIRS; i++) {
      if (generatorOf(i) == generator) {
        faults.recover(i);
        if (generator.isCountingDown() || !generator.isCentred()) {
          currents.halfCycle(i);
        }
        if (!generator.isCountingDown()) {
          pairs[i].correct(currents.picksOdd(i));
        }
      }
    }
  }

  /** Sets the alarm, and then drives the outputs, any of which may lead back to an input. */
  private void publish(long tick, int kindOfReload) {
    horizon = Time.NEVER;
    for (int i = 0; i < PAIRS; i++) {
      Generator generator = generatorOf(i);
      if (!registers.isens.isSet()) {
        pairs[i].correct(false);
      }
      if (!generator.isRunning()) {
        faults.recover(i);
      } else if (registers.isens.isSet() || faults.canRecover(i)) {
        horizon = Math.min(horizon, generator.end());
      } else if (generator == generators[i]) {
        horizon = Math.min(horizon, generator.nextReload());
      }
      currents.setDeadTime(i, generator.deadTime());
    }
    if (horizon == Time.NEVER) {
      alarm.cancel();
    } else {
      alarm.atTick(horizon);
    }
    int toFlag = reloaded;
    int overruns = overran;
    reloaded = 0;
    overran = 0;
    Waveform waveform = project(tick);
    currents.schedule(tick);
    routing.send(waveform);
    for (int i = 0; toFlag >> i != 0; i++) {
      if ((toFlag >> i & 1) != 0) {
        generators[i].flagReload();
      }
    }
    overrun.raise(overruns);
    if ((toFlag << 1 >> registers.rev.get() & 1) != 0) {
      reload.set(kindOfReload);
    }
  }

  private Waveform project(long now) {
    int live = 0;
    for (int i = 0; i < PAIRS; i++) {
      Pair pair = pairs[i];
      live |= pair.liveOutputs(generatorOf(i), pair.share(outctl), pair.share(out)) << 2 * i;
    }
    boolean asleep = stopped.get() || (waiting.get() && registers.pmfwai.isSet());
    int passed = asleep ? 0 : live & ~msk & ~faults.taken();
    int flipped = (asleep ? 0 : faults.forced()) ^ registers.neg.get();
    long[] a = stepsOf(0, now);
    long[] b = stepsOf(1, now);
    long[] c = stepsOf(2, now);
    if (passed == 0) {
      return Waveform.steady(flipped);
    }
    Clock ticks = clock.get();
    int i = 0;
    int j = 0;
    int k = 0;
    for (long time = context.now(); time != Time.NEVER; ) {
      int levels = Pair.levelsOf(a[i]) | Pair.levelsOf(b[j]) << 2 | Pair.levelsOf(c[k]) << 4;
      builder.add(time, levels & passed ^ flipped);
      long step = Math.min(a[i + 1], Math.min(b[j + 1], c[k + 1]));
      long tick = Pair.tickOf(step);
      i += Pair.tickOf(a[i + 1]) == tick ? 1 : 0;
      j += Pair.tickOf(b[j + 1]) == tick ? 1 : 0;
      k += Pair.tickOf(c[k + 1]) == tick ? 1 : 0;
      time = step == Time.NEVER ? step : ticks.timeOf(tick);
    }
    return builder.build();
  }

  private long[] stepsOf(int number, long now) {
    Pair pair = pairs[number];
    return pair.project(generatorOf(number), now, horizon, pair.share(outctl), pair.share(out));
  }

  /**
   * Goes by the registers and not by what is loaded, so as to rise during the write at fault. It
   * falls and rises again when a further pair is affected.
   */
  private void checkOverlap() {
    int before = overlapping;
    overlapping = 0;
    for (int i = 0; i < PAIRS; i++) {
      overlapping |= canOverlap(i) ? 1 << i : 0;
    }
    if ((overlapping & ~before) != 0) {
      overlap.set(false);
    }
    overlap.set(overlapping != 0);
  }

  private boolean canOverlap(int number) {
    Pair pair = pairs[number];
    Generator generator = generatorOf(number);
    int neg = pair.share(registers.neg.get());
    boolean lacksDeadTime = !pair.isIndependent() && generator.deadTime() == 0;
    if (!(pair.isIndependent() || neg != 0 || lacksDeadTime)
        || pair.share(routing.diverted()) != 0) {
      return false;
    }
    int control = pair.share(registers.outctl.get());
    int states = pair.possibleLevels(generator, control, pair.share(registers.out.get()));
    int unmasked = ~pair.share(registers.msk.get());
    int everOn = 0;
    for (int levels = 0; levels <= Pair.BOTH; levels++) {
      int gates = (states >> levels & 1) == 0 ? 0 : levels & unmasked ^ neg;
      if (gates == Pair.BOTH) {
        return true;
      }
      everOn |= gates;
    }
    return lacksDeadTime && everOn == Pair.BOTH;
  }
}
