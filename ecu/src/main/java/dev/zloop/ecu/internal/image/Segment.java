package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Bytes at consecutive addresses, which all lie within the 24-bit address space. */
public final class Segment {
  private static final long END = AddressSpace.ADDRESS_MASK + 1L;

  private final int address;
  private final byte[] bytes;
  private final String origin;

  /** {@code origin} is the file that the bytes come from, with {@code :line} if it has lines. */
  public Segment(long address, byte[] bytes, String origin) {
    if (address < 0 || address + bytes.length > END) {
      throw InputException.in(
          origin,
          "data at "
              + Hex.of(Math.max(address, END), 8)
              + " is beyond the S12Z's 24-bit address space");
    }
    this.address = (int) address;
    this.bytes = bytes.clone();
    this.origin = origin;
  }

  public int address() {
    return address;
  }

  public int size() {
    return bytes.length;
  }

  /** The first address after the segment. */
  public int end() {
    return address + bytes.length;
  }

  /** A copy of the bytes. */
  public byte[] bytes() {
    return bytes.clone();
  }

  public String origin() {
    return origin;
  }

  public boolean contains(int at) {
    return at >= address && at < end();
  }

  /** The bytes from one address up to, and without, another. */
  Segment part(int from, int to) {
    return new Segment(from, Arrays.copyOfRange(bytes, from - address, to - address), origin);
  }

  int byteAt(int at) {
    return bytes[at - address] & 0xFF;
  }

  /**
   * The same bytes in address order, with neighbours and overlaps joined. Different bytes at one
   * address are an error that names both origins.
   */
  static List<Segment> join(List<Segment> segments) {
    List<Segment> sorted = new ArrayList<>(segments);
    sorted.removeIf(segment -> segment.size() == 0);
    sorted.sort(Comparator.comparingInt(Segment::address).thenComparing(Segment::origin));
    List<Segment> runs = new ArrayList<>();
    for (int next = 0; next < sorted.size(); ) {
      Segment first = sorted.get(next);
      Segment furthest = first;
      var run = new ByteArrayOutputStream();
      run.writeBytes(first.bytes);
      while (++next < sorted.size() && sorted.get(next).address <= furthest.end()) {
        Segment segment = sorted.get(next);
        int shared = Math.min(segment.end(), furthest.end()) - segment.address;
        segment.requireSameAs(furthest, shared);
        run.write(segment.bytes, shared, segment.size() - shared);
        furthest = segment.end() > furthest.end() ? segment : furthest;
      }
      runs.add(new Segment(first.address, run.toByteArray(), first.origin));
    }
    return runs;
  }

  private String file() {
    return origin.replaceFirst(":\\d+$", "");
  }

  private void requireSameAs(Segment other, int length) {
    int offset = address - other.address;
    int differs = Arrays.mismatch(bytes, 0, length, other.bytes, offset, offset + length);
    if (differs >= 0) {
      int at = address + differs;
      throw InputException.in(
          origin,
          "puts %s at %s, where %s puts %s"
                  .formatted(
                      Hex.of(byteAt(at), 2),
                      Hex.address(at),
                      other.origin,
                      Hex.of(other.byteAt(at), 2))
              + (at >= ResetVector.SECTOR && !file().equals(other.file())
                  ? "; if both have vectors, as a bootloader and its application may, say which wins with --reset-vector FILE"
                  : ""));
    }
  }
}
