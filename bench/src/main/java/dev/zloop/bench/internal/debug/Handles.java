package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.debug.view.FrameView;
import dev.zloop.bench.internal.debug.view.Node;
import dev.zloop.bus.InputException;
import java.util.ArrayList;
import java.util.List;

/** The numbers by which a client names frames and variables. They last until the next movement. */
final class Handles {
  /** A node, and the frame in which it was found. */
  record Owned(Node node, FrameView frame) {}

  private final List<Object> objects = new ArrayList<>();

  /** No number is used twice, so a late request cannot be answered for something else. */
  private int first = 1;

  int add(FrameView frame) {
    objects.add(frame);
    return first + objects.size() - 1;
  }

  int add(Node node, FrameView frame) {
    objects.add(new Owned(node, frame));
    return first + objects.size() - 1;
  }

  FrameView frame(int id) {
    return get(id, FrameView.class, "frame");
  }

  Owned node(int reference) {
    return get(reference, Owned.class, "variable");
  }

  void clear() {
    first += objects.size();
    objects.clear();
  }

  private <T> T get(int number, Class<T> type, String what) {
    if (number < first
        || number >= first + objects.size()
        || !type.isInstance(objects.get(number - first))) {
      throw new InputException("there is no " + what + " " + number + " at this stop");
    }
    return type.cast(objects.get(number - first));
  }
}
