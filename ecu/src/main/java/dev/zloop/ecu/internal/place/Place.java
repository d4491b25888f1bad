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

  /** One bit of the byte at {@code address}; 0 is the least significant. */
  public record Bit(int address, int number) {}

  /** The bits of a bit field or of a number of up to 4 bytes, or else of the first byte. */
  public int width() {
    return bits != 0 ? bits : Byte.SIZE * numberSize();
  }

  /** One of those bits; 0 is the least significant. */
  public Bit bit(int number) {
    int position = shift + number;
    int last = address() + (bits != 0 ? size : numberSize()) - 1;
    return new Bit(last - position / Byte.SIZE, position % Byte.SIZE);
  }

  private int numberSize() {
    return size >= 1 && size <= Integer.BYTES ? size : 1;
  }

  /** The first address. */
  public int address() {
    return addresses.get(0);
  }
}
