package dev.zloop.ecu.internal.place;

import java.util.List;

/**
 * What a name stands for in the address space.
 *
 * @param addresses in rising order. Only a source line can have several.
 * @param size in bytes; 0 if it is not known
 * @param shift of a bit field, its lowest bit within those bytes, read as one big-endian number
 * @param bits of a bit field, its width; otherwise 0
 * @param isConstant whether this is a number or a symbol for one, which need not be an address
 */
public record Place(List<Integer> addresses, int size, int shift, int bits, boolean isConstant) {
  public Place {
    addresses = List.copyOf(addresses);
  }

  /** The first address. */
  public int address() {
    return addresses.get(0);
  }
}
