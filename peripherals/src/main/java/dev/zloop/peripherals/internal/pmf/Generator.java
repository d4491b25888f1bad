package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.flag.FlagRequest;

/**
 * One of the three counters. It runs in <em>slopes</em>: up from 0 to the modulus and, if it is
 * centre-aligned, down again. Times are ticks of the core clock.
 */
final class Generator {
  private static final int FULL_COUNT = 0x8000;

  private final PeripheralContext context;
  private final PmfRegisters registers;
  private final int number;
  private final String letter;
  private final Field pwmen;
  private final Field gldok;
  private final Field rstrt;
  private final Field ldok;
  private final Field ldfq;
  private final Field half;
  private final Field prsc;
  private final Field mod;
  private final Field dtm;
  private final FlagRequest reloaded;

  private boolean running;
  private boolean centred;
  private boolean reloadsAtTop;
  private int modulus;
  private int shift;
  private long start;
  private boolean down;
  private int opportunitiesLeft;

  Generator(
      PeripheralContext context,
      PmfRegisters registers,
      int number,
      TickTimer clock,
      Runnable changed) {
    this.context = context;
    this.registers = registers;
    this.number = number;
    letter = "ABC".substring(number, number + 1);
    Register enc = add("ENC", 0, 1);
    Field pwmrie = enc.flag("PWMRIE", 0);
    ldok = enc.flag("LDOK", 1);
    rstrt = enc.flag("RSTRT", 2).writableWhen(registers::isUnprotected, PmfRegisters.PROTECTED);
    gldok = enc.flag("GLDOK", 6).writableWhen(registers::isUnprotected, PmfRegisters.PROTECTED);
    pwmen = enc.flag("PWMEN", 7).onChange(changed);
    Register fqc = add("FQC", 1, 1);
    Field pwmrf = fqc.flag("PWMRF", 0, Access.WRITE_1_TO_CLEAR);
    prsc = fqc.field("PRSC", 1, 2);
    half = fqc.flag("HALF", 3).onChange(changed);
    ldfq = fqc.field("LDFQ", 4, 4);
    add("CNT", 2, 2)
        .steadyUntil(() -> running ? 0 : Time.NEVER)
        .field("CNT", 0, 15, Access.READ_ONLY)
        .readsAs(() -> countAt(clock.ticks()));
    mod = add("MOD", 4, 2).field("MOD", 0, 15);
    dtm = add("DTM", 6, 2).resetTo(0x0FFF).field("DTM", 0, 12);
    dtm.writableWhen(registers::isUnprotected, PmfRegisters.PROTECTED).onChange(changed);
    reloaded = new FlagRequest(context, "reload" + letter, pwmrf, 1, pwmrie);
  }

  private Register add(String name, int offset, int size) {
    Register register = registers.add(name + letter, 0x20 + 8 * number + offset, size);
    return number == 0
        ? register
        : register.visibleWhen(registers.mtg::isSet).steadyUntil(() -> Time.NEVER);
  }

  void reset() {
    running = false;
    modulus = 0;
    shift = 0;
    reloaded.update();
  }

  /** Passes the slopes that have ended by {@code tick} and before {@code horizon}. */
  void catchUp(long tick, long horizon) {
    while (running && end() <= tick && end() < horizon) {
      turn();
    }
  }

  /** Applies the registers, and tells whether that starts the counter. */
  boolean configure() {
    centred = !PmfRegisters.bit(registers.edge, number);
    reloadsAtTop = half.isSet();
    boolean starts = pwmen.isSet() && !running;
    running = pwmen.isSet();
    return starts;
  }

  void restartAt(long tick) {
    start = tick;
    down = false;
  }

  /** Begins the next slope, and tells whether it begins with a reload. */
  boolean turn() {
    start = end();
    down = centred && !down;
    return (!down || reloadsAtTop) && --opportunitiesLeft == 0;
  }

  /** Takes the buffered modulus and prescaler if load-OK is set, and tells whether it was. */
  boolean reload(boolean globalLoadOk) {
    opportunitiesLeft = ldfq.get() + 1;
    boolean loads = gldok.isSet() ? globalLoadOk : ldok.isSet();
    if (loads) {
      ldok.set(gldok.isSet() && ldok.isSet());
      modulus = mod.get();
      shift = prsc.get();
    }
    if (modulus == 0) {
      modulus = FULL_COUNT;
      context.warn(
          "PMFMOD" + letter,
          "the PMF's generator %1$s runs with the illegal modulus 0, which counts as 32768: write PMFMOD%1$s and set load-OK before PWMEN%1$s"
              .formatted(letter));
    }
    return loads;
  }

  void flagReload() {
    reloaded.raise(1);
  }

  long nextReload() {
    long tick = start;
    boolean falling = down;
    for (int left = opportunitiesLeft; left > 0; ) {
      tick += length();
      falling = centred && !falling;
      left -= !falling || reloadsAtTop ? 1 : 0;
    }
    return tick;
  }

  private int countAt(long tick) {
    if (!running) {
      return 0;
    }
    long clocks = (tick - start) >> shift;
    int along = (int) (clocks % modulus);
    if (!centred) {
      return along + 1;
    }
    return down == (clocks / modulus % 2 == 0) ? modulus - along : along;
  }

  boolean isRunning() {
    return running;
  }

  boolean isCentred() {
    return centred;
  }

  boolean isCountingDown() {
    return down;
  }

  boolean restartsOnCommutation() {
    return running && rstrt.isSet();
  }

  int modulus() {
    return modulus;
  }

  /** The modulus that the next load will take. */
  int bufferedModulus() {
    return mod.get();
  }

  /** The counter steps once in 2^shift ticks. */
  int shift() {
    return shift;
  }

  int deadTime() {
    return dtm.get();
  }

  long start() {
    return start;
  }

  long end() {
    return start + length();
  }

  long length() {
    return (long) modulus << shift;
  }
}
