package dev.zloop.peripherals.internal.gdu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;

/** The GDU's registers, but for those of the two amplifiers. */
final class GduRegisters {
  // The bits of GDUF. GDUSTAT and GDUIE have theirs in the places of the four interrupt flags.
  static final int GLVLSIF = 0x01;
  static final int GHHDIF = 0x02;
  static final int GOCIF0 = 0x08;
  static final int GOCIF = 0x18;
  static final int GLVLSF = 0x20;
  static final int GHHDF = 0x40;
  static final int GSUF = 0x80;
  static final int INTERRUPT_FLAGS = GLVLSIF | GHHDIF | GOCIF;

  static final int GDSEIE = 0x04;

  final Register gdue;
  final Register gducso;
  final Field gfde;
  final Field gboe;
  final Field ghhdlvl;
  final Field gbktim1;
  final Field gbktim2;
  final Field gduie;
  final Field gdudse;
  final Field gdustat;
  final Field gduf;
  final Field gphmx;
  final Field gdslls;
  final Field gdslhs;
  final Field gphl;

  private final Registers registers;
  private final Field gwp;

  GduRegisters(PeripheralContext context, Runnable written) {
    registers = context.registers();
    gdue = add("E", 0x0).resetTo(0x01).onWrite(written);
    gfde = protect(gdue.flag("GFDE", 0));
    protect(gdue.flag("GCPE", 1));
    boolean boosts = !context.settings().flag("noBoost");
    gboe = protect(gdue.flag("GBOE", 3, boosts ? Access.READ_WRITE : Access.READ_ONLY));
    protect(gdue.flag("EPRES", 5));
    gwp = protect(gdue.flag("GWP", 7));

    Register ctr = add("CTR", 0x1).onWrite(written);
    gbktim1 = protect(ctr.field("GBKTIM1", 0, 2));
    gbktim2 = protect(ctr.field("GBKTIM2", 2, 4));
    ghhdlvl = protect(ctr.flag("GHHDLVL", 7));

    gduie = add("IE", 0x2).onWrite(written).field("GDUIE", 0, 5);
    gdudse = add("DSE", 0x3).onWrite(written).field("GDUDSE", 0, 7, Access.WRITE_1_TO_CLEAR);
    gdustat = add("STAT", 0x4).field("GDUSTAT", 0, 8, Access.READ_ONLY);
    Register src = add("SRC", 0x5);
    protect(src.field("GSRCLS", 0, 3));
    protect(src.field("GSRCHS", 4, 3));
    gduf = add("F", 0x6).onWrite(written).field("GDUF", 0, 8, Access.WRITE_1_TO_CLEAR);
    if (boosts) {
      protect(add("CLK1", 0x7).field("GBOCD_GBODC", 0, 7));
      protect(add("BCL", 0x8).field("GBCL", 0, 4));
    }
    gphmx = add("PHMUX", 0x9).field("GPHMX", 0, 2);
    gducso = add("CSO", 0xA).onWrite(written);
    Register dslvl = add("DSLVL", 0xB).resetTo(0x07).onWrite(written);
    gdslls = protect(dslvl.field("GDSLLS", 0, 3));
    gdslhs = protect(dslvl.field("GDSLHS", 4, 3));
    if (context.settings().flag("laterBits")) {
      protect(gdue.flag("GOVA", 6)).notModelled();
      protect(ctr.flag("GVLSLVL", 6)).notModelled();
      protect(dslvl.flag("GDSFLS", 3)).notModelled();
      protect(dslvl.flag("GDSFHS", 7)).notModelled();
    }
    gphl = add("PHL", 0xC).field("GPHL", 0, 3, Access.READ_ONLY);
    protect(add("CLK2", 0xD).field("GCPCD", 0, 4));
  }

  Register add(String name, int offset) {
    return registers.add("GDU" + name, offset, 1);
  }

  Field protect(Field field) {
    return field.writableWhen(this::isUnprotected, "GDUE.GWP is set");
  }

  private boolean isUnprotected() {
    return !gwp.isSet();
  }
}
