package dev.zloop.cpu.internal.datapath;

import java.util.ArrayList;
import java.util.Arrays;

/**
 * Observers of one kind, which snapshots leave alone. The array is replaced on change, so that one
 * may leave while being told.
 */
public final class Observers<T> {
  private final transient T[] none;
  private transient T[] all;

  /** {@code none} is an empty array. */
  public Observers(T[] none) {
    this.none = none;
    all = none;
  }

  public T[] all() {
    return all;
  }

  public boolean isEmpty() {
    return all.length == 0;
  }

  public void add(T observer) {
    all = Arrays.copyOf(all, all.length + 1);
    all[all.length - 1] = observer;
  }

  public void remove(T observer) {
    // The search for loops that only wait comes and goes thousands of times a second.
    if (all.length == 1 && all[0] == observer) {
      all = none;
      return;
    }
    var next = new ArrayList<>(Arrays.asList(all));
    next.remove(observer);
    all = next.toArray(none);
  }
}
