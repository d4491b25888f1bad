package dev.zloop.cpu.internal.datapath;

import java.util.ArrayList;
import java.util.Arrays;

/**
 * Observers of one kind, which snapshots leave alone. The array is replaced on change, so that one
 * may leave while being told.
 */
public final class Observers<T> {
  private transient T[] all;

  /** {@code none} is an empty array. */
  public Observers(T[] none) {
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
    var next = new ArrayList<>(Arrays.asList(all));
    next.remove(observer);
    all = next.toArray(Arrays.copyOf(all, 0));
  }
}
