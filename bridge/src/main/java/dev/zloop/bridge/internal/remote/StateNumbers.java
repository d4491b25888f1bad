package dev.zloop.bridge.internal.remote;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Chooses the numbers under which a model keeps its saved states. A number is used again once
 * nothing refers to its state, so the model holds at most about twice the states that are in use.
 */
final class StateNumbers {
  /** Up to this many numbers are handed out before the collector is asked which are free. */
  private static final int FIRST_CAPACITY = 64;

  /** It keeps its number for as long as it is reachable. */
  record State(int number) {}

  private final List<WeakReference<State>> states = new ArrayList<>();
  private final Deque<Integer> free = new ArrayDeque<>();
  private int capacity = FIRST_CAPACITY;

  /** Empty if all the numbers that the protocol allows are in use. */
  Optional<State> take() {
    if (free.isEmpty() && states.size() == capacity) {
      reclaim();
    }
    if (free.isEmpty() && states.size() == capacity) {
      return Optional.empty();
    }
    var state = new State(free.isEmpty() ? states.size() : free.remove());
    if (state.number() == states.size()) {
      states.add(new WeakReference<>(state));
    } else {
      states.set(state.number(), new WeakReference<>(state));
    }
    return Optional.of(state);
  }

  private void reclaim() {
    findFree();
    if (free.size() < capacity / 2) {
      // The memory is another process's, so nothing here would prompt a collection.
      System.gc();
      findFree();
    }
    int inUse = states.size() - free.size();
    capacity = Math.min(Protocol.MAX_SAVED_STATES, Math.max(capacity, 2 * inUse));
  }

  private void findFree() {
    free.clear();
    for (int number = 0; number < states.size(); number++) {
      if (states.get(number).refersTo(null)) {
        free.add(number);
      }
    }
  }
}
