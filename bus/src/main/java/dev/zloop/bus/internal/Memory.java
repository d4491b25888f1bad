package dev.zloop.bus.internal;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.MemoryArray.Guard;
import dev.zloop.bus.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One block of RAM or non-volatile memory. */
public final class Memory implements Snapshot.Custom {
  /** Told when memory changes by any means but a direct write to {@link #bytes()}. */
  public interface ChangeListener {
    void changed(int address, int length);
  }

  private record GuardedRange(int start, int end, Guard guard) {
    boolean overlaps(int address, int length) {
      return address < end && start < address + length;
    }
  }

  private static final int PAGE_BYTES = 1024;

  private final Region region;
  private final int start;
  private final transient byte[] bytes;

  /** Each page as the latest snapshot or restore had it, or null if it is known to have changed. */
  private final transient byte[] @Nullable [] savedPages;

  private final transient List<ChangeListener> listeners = new ArrayList<>();
  private final transient List<Runnable> guardListeners = new ArrayList<>();

  /** Replaced on change, so that a guard may leave while being told. */
  @Snapshot.Fixed private GuardedRange[] guards = {};

  private transient GuardedRange[] announcedGuards = guards;

  /** RAM and reserved space start as zeros, and non-volatile memory erased. */
  public Memory(Region region, int start, int size) {
    this.region = region;
    this.start = start;
    bytes = new byte[size];
    savedPages = new byte[(size + PAGE_BYTES - 1) / PAGE_BYTES][];
    if (region == Region.P_FLASH || region == Region.EEPROM || region == Region.IFR) {
      Arrays.fill(bytes, (byte) 0xFF);
    }
  }

  public Region region() {
    return region;
  }

  public int start() {
    return start;
  }

  /** The first address after the block. */
  public int end() {
    return start + bytes.length;
  }

  /**
   * The contents themselves, for the CPU's fast path. The array is never replaced, and only RAM may
   * be written through it.
   */
  public byte[] bytes() {
    return bytes;
  }

  public boolean contains(int address) {
    return address >= start && address < end();
  }

  public void onChange(ChangeListener listener) {
    listeners.add(listener);
  }

  /**
   * As {@link MemoryArray#guard}. Guards are part of a snapshot. While a memory has one, the CPU's
   * stores to it are announced like any other change.
   */
  public void setGuard(int address, int length, Guard guard) {
    var kept = new ArrayList<GuardedRange>();
    for (GuardedRange range : guards) {
      if (range.guard() != guard) {
        kept.add(range);
      }
    }
    if (length > 0) {
      kept.add(new GuardedRange(address, address + length, guard));
    }
    if (!kept.equals(Arrays.asList(guards))) {
      guards = kept.toArray(new GuardedRange[0]);
      announceGuards();
    }
  }

  public boolean isGuarded() {
    return guards.length > 0;
  }

  public boolean isGuarded(int address, int length) {
    for (GuardedRange range : guards) {
      if (range.overlaps(address, length)) {
        return true;
      }
    }
    return false;
  }

  void onGuardChange(Runnable listener) {
    guardListeners.add(listener);
  }

  /** Tells every guard of these bytes, and returns the first reason to refuse the access. */
  IllegalAccess.@Nullable Cause askGuards(IllegalAccess.Kind kind, int address, int size) {
    IllegalAccess.Cause first = null;
    for (GuardedRange range : guards) {
      if (range.overlaps(address, size)) {
        IllegalAccess.Cause cause = range.guard().check(kind, address, size).orElse(null);
        first = first == null ? cause : first;
      }
    }
    return first;
  }

  private void announceGuards() {
    if (announcedGuards == guards) {
      return;
    }
    announcedGuards = guards;
    for (Runnable listener : guardListeners) {
      listener.run();
    }
  }

  int read(int address, int size) {
    int value = 0;
    for (int i = 0; i < size; i++) {
      value = value << Byte.SIZE | bytes[address - start + i] & 0xFF;
    }
    return value;
  }

  void write(int address, int size, int value) {
    for (int i = 0; i < size; i++) {
      bytes[address - start + i] = (byte) (value >> Byte.SIZE * (size - 1 - i));
    }
    announce(address, size);
  }

  /** Copies bytes in, whatever the access rights. */
  public void load(int address, byte[] source, int from, int length) {
    copyIn(address, source, from, length);
    for (GuardedRange range : guards) {
      if (range.overlaps(address, length)) {
        range.guard().replaced(address, length);
      }
    }
  }

  private void copyIn(int address, byte[] source, int from, int length) {
    System.arraycopy(source, from, bytes, address - start, length);
    announce(address, length);
  }

  private void announce(int address, int length) {
    if (region != Region.RAM && length > 0) {
      int offset = address - start;
      Arrays.fill(savedPages, offset / PAGE_BYTES, (offset + length - 1) / PAGE_BYTES + 1, null);
    }
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).changed(address, length);
    }
  }

  /** A restore announces only the bytes that differ, so decoded code elsewhere survives it. */
  @Override
  public Runnable save() {

    byte[][] pages = new byte[savedPages.length][];
    for (int page = 0; page < pages.length; page++) {
      int from = page * PAGE_BYTES;
      int to = Math.min(from + PAGE_BYTES, bytes.length);
      byte[] earlier = savedPages[page];
      boolean same = earlier != null && Arrays.equals(bytes, from, to, earlier, 0, earlier.length);
      pages[page] = same ? earlier : Arrays.copyOfRange(bytes, from, to);
      savedPages[page] = pages[page];
    }
    return () -> {
      announceGuards();
      for (int page = 0; page < pages.length; page++) {
        if (region == Region.RAM || savedPages[page] != pages[page]) {
          restorePage(page * PAGE_BYTES, pages[page]);
          savedPages[page] = pages[page];
        }
      }
    };
  }

  private void restorePage(int offset, byte[] saved) {
    int end = saved.length;
    int at = 0;
    for (int same;
        (same = Arrays.mismatch(bytes, offset + at, offset + end, saved, at, end)) >= 0; ) {
      int first = at + same;
      at = first;
      while (at < end && bytes[offset + at] != saved[at]) {
        at++;
      }
      copyIn(start + offset + first, saved, first, at - first);
    }
  }
}
