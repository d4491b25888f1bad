package dev.zloop.cpu.internal.datapath;

import dev.zloop.bus.internal.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable collection of one CPU's watchpoints, in which one may occur several times. */
public final class Watchpoints {

  private final List<Watchpoint> all;
  private final Watchpoint[] distinct;
  private byte @Nullable [] readClearances;
  private byte @Nullable [] writeClearances;

  Watchpoints() {
    this(List.of());
  }

  private Watchpoints(List<Watchpoint> all) {
    this.all = all;
    distinct = new LinkedHashSet<>(all).toArray(new Watchpoint[0]);
  }

  public Watchpoints with(Watchpoint watchpoint) {
    var next = new ArrayList<>(all);
    next.add(watchpoint);
    return new Watchpoints(next);
  }

  public Watchpoints without(Watchpoint watchpoint) {
    var next = new ArrayList<>(all);
    return next.remove(watchpoint) ? new Watchpoints(next) : this;
  }

  public boolean contains(Watchpoint watchpoint) {
    return all.contains(watchpoint);
  }

  /** Whether an access to these bytes hits a watchpoint. */
  public boolean covers(boolean write, int address, int size) {
    for (Watchpoint watchpoint : distinct) {
      if (watchpoint.covers(write, address, size)) {
        return true;
      }
    }
    return false;
  }

  public boolean covers(boolean write, Memory memory) {
    return covers(write, memory.start(), memory.bytes().length);
  }

  /**
   * For each byte of the RAM, how long an access from there may be without a hit, up to 127. With
   * it, translated code tests any number of watchpoints in one comparison.
   */
  public byte[] clearances(boolean write, Memory ram) {
    if (readClearances == null || writeClearances == null) {
      readClearances = measure(false, ram);
      writeClearances = measure(true, ram);
    }
    return write ? writeClearances : readClearances;
  }

  private byte[] measure(boolean write, Memory memory) {
    byte[] table = new byte[memory.bytes().length];
    Arrays.fill(table, Byte.MAX_VALUE);
    for (Watchpoint watchpoint : distinct) {
      if (watchpoint.covers(write, memory.start(), table.length)) {
        int first = watchpoint.address() - memory.start();
        int end = Math.min(first + watchpoint.length(), table.length);
        for (int at = Math.max(0, first - Byte.MAX_VALUE); at < end; at++) {
          table[at] = (byte) Math.min(table[at], Math.max(0, first - at));
        }
      }
    }
    return table;
  }

  Watchpoint[] distinct() {
    return distinct;
  }
}
