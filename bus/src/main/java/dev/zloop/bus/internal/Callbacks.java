package dev.zloop.bus.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Callbacks are kept in arrays, because a list's indirection shows in every register access. */
final class Callbacks {
  static final Runnable[] NONE = {};

  private record Both(Runnable first, Runnable second) implements Runnable {
    @Override
    public void run() {
      first.run();
      second.run();
    }
  }

  private Callbacks() {}

  /** One action that runs these, or null if there are none. */
  static @Nullable Runnable inOrder(Runnable[] actions) {
    Runnable all = null;
    for (Runnable action : actions) {
      all = all == null ? action : new Both(all, action);
    }
    return all;
  }

  static <T> T[] with(T[] array, T last) {
    T[] longer = Arrays.copyOf(array, array.length + 1);
    longer[array.length] = last;
    return longer;
  }
}
