package dev.zloop.peripherals.internal.flash;

import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.internal.text.Hex;

/** FPROT and DFPROT: which bytes may not be programmed or erased. */
final class Protection {
  private static final int FPROT = 0x8;
  private static final int DFPROT = 0x9;

  private static final int OPEN = 0x80;
  private static final int RNV6 = 0x40;
  private static final int FPHDIS = 0x20;
  private static final int FPLDIS = 0x04;
  private static final int FPHS_SHIFT = 3;
  private static final int SIZE_MASK = 3;

  private static final int TOP = 0x1000000;
  private static final int LOW_RANGE = 0xFF8000;
  private static final int SMALLEST_HIGH_RANGE = 2048;
  private static final int SMALLEST_LOW_RANGE = 1024;
  private static final int EEPROM_STEP = 32;

  private final int sizeMask;
  private final Field flashField;
  private final Field eepromField;
  private int flash;
  private int eeprom;

  Protection(PeripheralContext context, int eepromSize) {
    int needed =
        Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, eepromSize - 1) / EEPROM_STEP);
    long bits = Math.max(needed, context.settings().integer("dpsBits", 0));
    sizeMask = (1 << Math.min(bits, Byte.SIZE - 1)) - 1;
    flashField = context.registers().add("FPROT", FPROT, 1).field("FPROT", 0, 8);
    eepromField = context.registers().add("DFPROT", DFPROT, 1).field("DFPROT", 0, 8);
    flashField.onWrite(
        written -> {
          boolean taken = onlyAdds(written) || mayRemove(context, "FPROT", written);
          setFlash(taken ? written & ~RNV6 | flash & RNV6 : flash);
        });
    eepromField.onWrite(
        written -> {
          boolean taken =
              eepromBytes(written) >= eepromBytes(eeprom) || mayRemove(context, "DFPROT", written);
          setEeprom(taken ? written : eeprom);
        });
  }

  private static boolean mayRemove(PeripheralContext context, String register, int written) {
    String write = " the write of " + Hex.of(written, 2);
    context.warn(
        register,
        context.specialMode()
            ? register
                + " takes"
                + write
                + " only in special mode; with no debugger protection cannot be removed"
            : register
                + " ignores"
                + write
                + ": protection cannot be removed, except in special mode, as under a debugger");
    return context.specialMode();
  }

  int flash() {
    return flash;
  }

  int eeprom() {
    return eeprom;
  }

  void setFlash(int value) {
    flash = value & 0xFF;
    flashField.set(flash);
  }

  void setEeprom(int value) {
    eeprom = value & (OPEN | sizeMask);
    eepromField.set(eeprom);
  }

  void protectAll() {
    setFlash(~OPEN);
    setEeprom(~OPEN);
  }

  boolean coversFlash(int address) {
    return covers(flash, address);
  }

  boolean coversAnyFlash() {
    return (flash & (OPEN | FPHDIS | FPLDIS)) != (OPEN | FPHDIS | FPLDIS);
  }

  /** {@code offset} counts from the start of the EEPROM. */
  boolean coversEeprom(int offset) {
    return offset < eepromBytes(eeprom);
  }

  private int eepromBytes(int setting) {
    return (setting & OPEN) != 0 ? 0 : EEPROM_STEP * ((setting & sizeMask) + 1);
  }

  private boolean onlyAdds(int setting) {
    // One step below the low range stands for all the flash that lies there.
    for (int at = LOW_RANGE - SMALLEST_LOW_RANGE; at < TOP; at += SMALLEST_LOW_RANGE) {
      if (covers(flash, at) && !covers(setting, at)) {
        return false;
      }
    }
    return true;
  }

  private static boolean covers(int setting, int address) {
    int highSize = SMALLEST_HIGH_RANGE << (setting >> FPHS_SHIFT & SIZE_MASK);
    int lowSize = SMALLEST_LOW_RANGE << (setting & SIZE_MASK);
    boolean inHigh = (setting & FPHDIS) == 0 && address >= TOP - highSize;
    boolean inLow =
        (setting & FPLDIS) == 0 && address >= LOW_RANGE && address < LOW_RANGE + lowSize;
    return (inHigh || inLow) == ((setting & OPEN) != 0);
  }
}
