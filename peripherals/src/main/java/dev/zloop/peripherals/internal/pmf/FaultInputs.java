package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.Access;
import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The six fault inputs: their filters and flags, and the outputs that they take over. */
final class FaultInputs {
  private static final int INPUTS = 6;

  /** In the registers, input 5 has bit 6. All masks of inputs here do the same. */
  private static final int ALL = 0x5F;

  private static final int INPUTS_0_AND_2 = 0x05;
  private static final int[] FILTER_TICKS = {0, 5, 10, 15};
  private static final int DISABLES = 2;
  private static final int FORCES = 3;

  private final Runnable changed;
  private final Field fen;
  private final Field fmod;
  private final Field fif;
  private final Field outf;
  private final Field[] qsmp = new Field[INPUTS];
  private final Field[] dmp = new Field[PmfRegisters.OUTPUTS];
  private final List<Port<Boolean>> inputs = new ArrayList<>();
  private final TickTimer[] filters = new TickTimer[INPUTS];
  private final FlagRequest request;

  /** The inputs that are enabled and high. */
  private int active;

  /** For each pair, the inputs from which it has not yet recovered. */
  private final int[] latched = new int[PmfRegisters.PAIRS];

  FaultInputs(
      PeripheralContext context, PmfRegisters registers, Port<Clock> clock, Runnable changed) {
    this.changed = changed;
    fen = inputBits(registers.addProtected("FEN", 0x04, 1), Access.READ_WRITE);
    fmod = inputBits(registers.add("FMOD", 0x05, 1), Access.READ_WRITE).onChange(changed);
    Field fie = inputBits(registers.add("FIE", 0x06, 1), Access.READ_WRITE);
    fif = inputBits(registers.add("FIF", 0x07, 1), Access.WRITE_1_TO_CLEAR).onChange(changed);
    request = new FlagRequest(context, "fault", fif, ALL, fie, () -> latch(fif.get()));
    fen.onChange(this::follow);
    Register qsmp0 = registers.addProtected("QSMP0", 0x08, 1);
    Register qsmp1 = registers.addProtected("QSMP1", 0x09, 1);
    for (int m = 0; m < INPUTS; m++) {
      int mask = mask(m);
      qsmp[m] = (m < 4 ? qsmp1 : qsmp0).field("QSMP" + m, 2 * m % 8, 2);
      filters[m] = context.timer(clock, () -> request.raise(mask));
      inputs.add(context.input("FAULT" + m, PortType.LEVEL).onChange(level -> follow()));
    }
    for (int n = 0; n < dmp.length; n++) {
      dmp[n] = registers.addProtected("DMP" + n, 0x38 + n, 1).field("DMP", 0, 8).onChange(changed);
    }
    outf = registers.addProtected("OUTF", 0x3E, 1).field("OUTF", 0, 6).onChange(changed);
  }

  private static Field inputBits(Register register, Access access) {
    Field field = register.steadyUntil(() -> Time.NEVER).field("INPUTS", 0, 7, access);
    return field.readsAs(() -> field.get() & ALL);
  }

  private static int mask(int input) {
    return input == INPUTS - 1 ? 0x40 : 1 << input;
  }

  void reset() {
    active = 0;
    Arrays.fill(latched, 0);
    request.update();
  }

  private void follow() {
    int before = active;
    int qualified = 0;
    active = 0;
    for (int m = 0; m < INPUTS; m++) {
      if (!inputs.get(m).get() || (fen.get() & mask(m)) == 0) {
        filters[m].cancel();
        continue;
      }
      active |= mask(m);
      if ((before & mask(m)) == 0 && qsmp[m].isSet()) {
        filters[m].afterTicks(FILTER_TICKS[qsmp[m].get()]);
      } else if ((before & mask(m)) == 0) {
        qualified |= mask(m);
      }
    }
    if (active != before) {
      int rising = active & ~before;
      request.raise(qualified);
      latch(rising);
    }
  }

  private void latch(int tripped) {
    for (int pair = 0; pair < latched.length; pair++) {
      latched[pair] |= tripped & fen.get();
    }
    changed.run();
  }

  /** The inputs that no longer keep a pair from recovering. */
  private int released() {
    int filtering = (filters[0].isSet() ? mask(0) : 0) | (filters[2].isSet() ? mask(2) : 0);
    int manual = ~fif.get() & (~active | INPUTS_0_AND_2 & ~filtering);
    return fmod.get() & ~active | ~fmod.get() & manual;
  }

  boolean canRecover(int pair) {
    return latched[pair] != 0 && (latched[pair] & released()) != 0;
  }

  void recover(int pair) {
    if (latched[pair] != 0) {
      latched[pair] &= ~released();
    }
  }

  /** The outputs that faults have taken over. */
  int taken() {
    return outputs(false);
  }

  /** Those of them that are forced to be active. */
  int forced() {
    return outputs(true) & outf.get();
  }

  private int outputs(boolean forcedOnly) {
    if ((active | latched[0] | latched[1] | latched[2]) == 0) {
      return 0;
    }
    int unfiltered = (qsmp[0].isSet() ? 0 : mask(0)) | (qsmp[2].isSet() ? 0 : mask(2));
    int disabled = 0;
    int forced = 0;
    for (int n = 0; n < dmp.length; n++) {
      int tripped = latched[n / 2] | active & unfiltered;
      int fourth = (tripped & mask(4)) == 0 ? 0 : dmp[n].get() >> 4 & 3;
      int fifth = (tripped & mask(5)) == 0 ? 0 : dmp[n].get() >> 6;
      if ((tripped & dmp[n].get() & 0xF) != 0 || fourth == DISABLES || fifth == DISABLES) {
        disabled |= 1 << n;
      } else if (fourth == FORCES || fifth == FORCES) {
        forced |= 1 << n;
      }
    }
    return forcedOnly ? forced : disabled | forced;
  }
}
