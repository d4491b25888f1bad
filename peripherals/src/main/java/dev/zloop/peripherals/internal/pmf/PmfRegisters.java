package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;

/** The registers that the generators and pairs share. */
final class PmfRegisters {
  static final int PAIRS = 3;
  static final int OUTPUTS = 6;
  static final int ALL_OUTPUTS = 0x3F;
  static final String PROTECTED = "PMFCFG0.WP is set";

  /** For each VLMODE, how many value registers a write to PMFVAL0 reaches. */
  private static final int[] VALUES_WRITTEN = {1, 6, 4, 1};

  final Field indep;
  final Field edge;
  final Field mtg;
  final Field neg;
  final Field ence;
  final Field msk;
  final Field rev;
  final Field pinv;
  final Field pmfwai;
  final Field outctl;
  final Field out;
  final Field ipol;
  final Field isens;
  final Field roie;
  final Field roif;
  final Field icc;
  final Field pec;
  final Field cinv;
  final Field[] val = new Field[OUTPUTS];

  private final Registers registers;
  private final Field wp;

  /**
   * @param changed runs when the outputs may have to change at once
   * @param buffered runs after a write that waits for a reload
   */
  PmfRegisters(Registers registers, Runnable changed, Runnable buffered) {
    this.registers = registers;
    Register cfg0 =
        add("CFG0", 0x00, 1).writableWhen(this::isUnprotected, PROTECTED).onWrite(changed);
    indep = cfg0.field("INDEP", 0, 3);
    edge = cfg0.field("EDGE", 3, 3);
    mtg = cfg0.flag("MTG", 6);
    mtg.writableWhen(() -> !mtg.isSet(), "MTG is set, which only a reset undoes");
    wp = cfg0.flag("WP", 7);

    Register cfg1 = addProtected("CFG1", 0x01, 1).onWrite(changed);
    neg = cfg1.field("NEG", 0, 6);
    ence = cfg1.flag("ENCE", 6);

    Register cfg2 = add("CFG2", 0x02, 1);
    msk = cfg2.field("MSK", 0, 6).onChange(changed);
    rev = cfg2.field("REV", 6, 2).writableWhen(this::isUnprotected, PROTECTED);

    Register cfg3 = add("CFG3", 0x03, 1);
    pinv = cfg3.field("PINV", 0, 3);
    Field vlmode = cfg3.field("VLMODE", 3, 2).writableWhen(this::isUnprotected, PROTECTED);
    cfg3.flag("PMFFRZ", 6);
    pmfwai = cfg3.flag("PMFWAI", 7).onChange(changed);

    outctl = add("OUTC", 0x0C, 1).field("OUTCTL", 0, 6).onChange(changed);
    out = add("OUTB", 0x0D, 1).field("OUT", 0, 6).onChange(changed);
    Register cctl = add("CCTL", 0x0F, 1);
    ipol = cctl.field("IPOL", 0, 3);
    isens = cctl.field("ISENS", 4, 2).onChange(changed);

    for (int n = 0; n < OUTPUTS; n++) {
      val[n] = add("VAL" + n, 0x10 + 2 * n, 2).onWrite(buffered).field("VAL", 0, 16);
    }
    val[0].onWrite(
        value -> {
          for (int n = 1; n < VALUES_WRITTEN[vlmode.get()]; n++) {
            val[n].set(value);
          }
        });

    roie = add("ROIE", 0x1C, 1).field("PMFROIE", 0, 3);
    roif = add("ROIF", 0x1D, 1).field("PMFROIF", 0, 3, Access.WRITE_1_TO_CLEAR);
    Register icctl = add("ICCTL", 0x1E, 1).onWrite(changed);
    icc = icctl.field("ICC", 0, 3);
    pec = icctl.field("PEC", 3, 3);
    cinv = add("CINV", 0x1F, 1).field("CINV", 0, 6).onChange(changed);
  }

  Register add(String name, int offset, int size) {
    return registers.add("PMF" + name, offset, size);
  }

  Register addProtected(String name, int offset, int size) {
    return add(name, offset, size).writableWhen(this::isUnprotected, PROTECTED);
  }

  boolean isUnprotected() {
    return !wp.isSet();
  }

  static boolean bit(Field field, int number) {
    return (field.get() >> number & 1) != 0;
  }
}
