package dev.zloop.ecu.internal.chip;

import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.peripherals.internal.ecc.WrongBits;

/** An upset of one bit of RAM, flash or EEPROM. Two in one ECC word are a double error. */
public final class BitFlip {
  private final Wire<Integer> port;
  private final int message;

  private BitFlip(Wire<Integer> port, int message) {
    this.port = port;
    this.message = message;
  }

  /**
   * Bit 0 is the least significant of a bit field or a variable of up to 4 bytes, or else of the
   * byte at {@code place}.
   */
  public static BitFlip of(Chip chip, String place, int bit) {
    Place whole = chip.place(place);
    if (bit < 0 || bit >= whole.width()) {
      throw new InputException(
          place + " has the bits 0 to " + (whole.width() - 1) + ", not " + bit);
    }
    int address = whole.bit(bit).address();
    chip.requireMapped(address, 1);
    Region region = chip.board().space().regionAt(address);
    String port =
        switch (region) {
          case RAM -> "SRAM_ECC.flip";
          case P_FLASH, EEPROM, IFR -> "FTMRZ.flip";
          default -> throw new InputException(place + " is in " + region + ", which has no ECC");
        };
    return new BitFlip(
        chip.board().input(port).as(PortType.EVENT),
        WrongBits.flipMessage(address, whole.bit(bit).number()));
  }

  /** Inverts the cell now. Doing so again puts it right. */
  public void apply() {
    port.set(message);
  }
}
