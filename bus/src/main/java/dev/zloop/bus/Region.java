package dev.zloop.bus;

/** A kind of place in the address space, which decides what the CPU may do there. */
public enum Region {
  REGISTERS("register space"),
  RAM("RAM"),
  EEPROM("EEPROM"),
  P_FLASH("P-flash"),
  IFR("IFR"),
  RESERVED("reserved space"),
  RESERVED_READ_ONLY("read-only reserved space"),
  UNMAPPED("unmapped space");

  private final String description;

  Region(String description) {
    this.description = description;
  }

  @Override
  public String toString() {
    return description;
  }
}
