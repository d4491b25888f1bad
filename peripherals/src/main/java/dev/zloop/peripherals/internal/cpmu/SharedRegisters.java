package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;

/** The registers whose bits belong to several parts of the CPMU. */
final class SharedRegisters {
  private static final int CPMUIFLG = 0x07;
  private static final int CPMUINT = 0x08;
  private static final int CPMUCLKS = 0x09;
  private static final int CPMUPROT = 0x1B;
  private static final int UNPROTECT = 0x26;

  private final PeripheralContext context;
  private final Register flags;
  private final Register enables;
  private final Register clockSelect;
  private boolean protect;

  SharedRegisters(PeripheralContext context) {
    this.context = context;
    Registers registers = context.registers();
    flags = registers.add("CPMUIFLG", CPMUIFLG, 1);
    enables = registers.add("CPMUINT", CPMUINT, 1);
    clockSelect = registers.add("CPMUCLKS", CPMUCLKS, 1).resetTo(0x80);
    protect(clockSelect);
    registers
        .add("CPMUPROT", CPMUPROT, 1)
        .field("PROT", 0, 8)
        .readsAs(() -> protect ? 1 : 0)
        .onWrite(written -> protect = written != UNPROTECT);
  }

  void reset() {
    protect = false;
  }

  /** Puts a register under CPMUPROT. */
  void protect(Register register) {
    register.writableWhen(() -> !protect, "CPMUPROT.PROT is set; write 0x26 to CPMUPROT first");
  }

  /** CPMUIFLG. */
  Register flags() {
    return flags;
  }

  /** CPMUCLKS. */
  Register clockSelect() {
    return clockSelect;
  }

  /** Declares a read-only bit of CPMUIFLG. */
  Field status(String name, int bit) {
    return flags.flag(name, bit, Access.READ_ONLY);
  }

  /** Declares a flag in CPMUIFLG, the enable at the same bit of CPMUINT, and their output. */
  InterruptFlag interrupt(String flag, String enable, int bit, String port) {
    return new InterruptFlag(
        context, flags.flag(flag, bit, Access.WRITE_1_TO_CLEAR), enables.flag(enable, bit), port);
  }
}
