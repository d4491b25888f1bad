package dev.zloop.peripherals.internal.flash;

import java.util.List;
import java.util.Optional;

/** What the flash controller knows of the cells besides their data, which outlasts the power. */
public interface NvmCells {
  /**
   * An ECC word that does not hold what was written.
   *
   * @param wrongBits a mask with the data bits from bit 0 and the check bits from bit 32
   */
  record Damage(int address, int size, long wrongBits) {}

  /** Leaves the work of a running command half done. Returns that command, if it changes cells. */
  Optional<String> losePower();

  /** In address order within each memory. */
  List<Damage> damage();

  /** Takes back a word's damage, once its data is in place. False if there is no such word. */
  boolean restore(Damage damage);
}
