package dev.zloop.bus.internal;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** The warnings of a model that names no topics. Each text is shown once, up to a limit. */
public final class ModelWarnings implements Consumer<String> {
  private static final int MAX_WARNINGS = 1000;

  private final Slot slot;
  private final String prefix;
  private final Set<String> shown = new HashSet<>();

  public ModelWarnings(Slot slot, String prefix) {
    this.slot = slot;
    this.prefix = prefix;
  }

  @Override
  public void accept(String message) {
    if (shown.size() < MAX_WARNINGS && shown.add(message)) {
      slot.board().warn(prefix + message);
      if (shown.size() == MAX_WARNINGS) {
        slot.board().warn("no more warnings from " + slot.name() + " will be shown");
      }
    }
  }
}
