package dev.zloop.bench.internal.check.trace;

import dev.zloop.bus.internal.AddressSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A load or store of a register, or of RAM outside the stack, and what came of it. */
public final class Access {
  /** Two values have gone into one instruction. */
  record Meeting(Origins left, Origins right, boolean isComparison) {
    boolean joins(Access one, Access other) {
      return (left.contains(one) && right.contains(other))
          || (left.contains(other) && right.contains(one));
    }
  }

  final int number;
  final Trace.Position position;
  private final int address;
  private final int size;
  private final boolean isWrite;
  private final int value;
  private final int previous;

  /** The bits of a read that the code looks at. */
  int bits = -1;

  /** What a register holds just after a write. */
  int readBack;

  /** Whether something other than the CPU had written this RAM. */
  boolean isExternal;

  boolean isConstant;
  Origins origins = Origins.NONE;
  boolean isStoredElsewhere;
  @Nullable Frame branchFrame;
  int branchCount;
  final List<Meeting> meetings = new ArrayList<>(0);

  Access(
      int number,
      Trace.Position position,
      int address,
      int size,
      boolean isWrite,
      int value,
      int previous) {
    this.number = number;
    this.position = position;
    this.address = address;
    this.size = size;
    this.isWrite = isWrite;
    this.value = value & mask(size);
    this.previous = previous & mask(size);
    readBack = this.value;
  }

  private static int mask(int size) {
    return (int) ((1L << size * Byte.SIZE) - 1);
  }

  public Trace.Position position() {
    return position;
  }

  /** How many instructions the interrupted code had executed before this one. */
  public int step() {
    return position.step();
  }

  public int pc() {
    return position.pc();
  }

  public int pass() {
    return position.pass();
  }

  public int address() {
    return address;
  }

  public int size() {
    return size;
  }

  public boolean isWrite() {
    return isWrite;
  }

  public boolean isRegister() {
    return address < AddressSpace.REGISTER_SPACE;
  }

  public int value() {
    return value;
  }

  /** What was there before a write. */
  public int previous() {
    return previous;
  }

  public int readBack() {
    return readBack;
  }

  public boolean isExternal() {
    return isExternal;
  }

  /** Whether a write stores, adds or masks with a value that stands in the code. */
  public boolean isConstant() {
    return isConstant;
  }

  /** The reads that a write's value or address is made from. */
  public Origins origins() {
    return origins;
  }

  /** Whether the value read has reached another variable or register. */
  public boolean isStoredElsewhere() {
    return isStoredElsewhere;
  }

  /** Whether the value read has decided a branch. */
  public boolean decides() {
    return branchFrame != null;
  }

  public boolean isBefore(Access other) {
    return number < other.number;
  }

  public boolean covers(int byteAddress) {
    return byteAddress >= address && byteAddress < address + size;
  }

  public boolean overlaps(Access other) {
    return address < other.address + other.size && other.address < address + size;
  }

  public boolean conflictsWith(Access other) {
    return (isWrite || other.isWrite) && overlaps(other);
  }

  public int byteAt(int byteAddress) {
    return part(value, byteAddress);
  }

  public int previousByteAt(int byteAddress) {
    return part(previous, byteAddress);
  }

  private int part(int whole, int byteAddress) {
    return whole >>> (address + size - 1 - byteAddress) * Byte.SIZE & 0xFF;
  }

  /** Whether this write changes a bit that {@code read} looks at. */
  public boolean changes(Access read) {
    for (int at = address; at < address + size; at++) {
      if (read.covers(at) && (part(value ^ previous, at) & read.part(read.bits, at)) != 0) {
        return true;
      }
    }
    return false;
  }

  /** For a write, the latest read of the same place that it is made from. */
  public Optional<Access> updated() {
    return origins.reads().stream().filter(this::overlaps).reduce((earlier, later) -> later);
  }

  /** Whether the function that made this access is still running at {@code later}. */
  public boolean isInScopeAt(Access later) {
    return position.frame().isActiveAt(later.step());
  }

  /** Whether this read has decided a branch in a function that goes on to {@code later}. */
  public boolean guards(Access later) {
    return branchFrame != null
        && branchCount < later.position.count()
        && branchFrame.isActiveAt(later.step());
  }

  /** Whether the two values read go into one calculation. */
  public boolean meets(Access other) {
    return meets(other, false);
  }

  /** Whether one value is compared with the other, or subtracted from it. */
  public boolean isComparedWith(Access other) {
    return meets(other, true);
  }

  private boolean meets(Access other, boolean asComparison) {
    for (Access side : List.of(this, other)) {
      for (Meeting meeting : side.meetings) {
        if ((meeting.isComparison() || !asComparison) && meeting.joins(this, other)) {
          return true;
        }
      }
    }
    return false;
  }
}
