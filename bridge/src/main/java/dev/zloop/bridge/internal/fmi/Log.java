package dev.zloop.bridge.internal.fmi;

import com.sun.jna.Pointer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An instance's messages. An FMU may send them from any thread. */
final class Log {
  private static final int MAX_PENDING = 20;

  private final Consumer<String> notes;
  private final List<String> pending = new ArrayList<>();

  Log(Consumer<String> notes) {
    this.notes = notes;
  }

  static String text(@Nullable Pointer string) {
    return string == null ? "" : string.getString(0, StandardCharsets.UTF_8.name());
  }

  synchronized void add(Status status, String message) {
    if (status == Status.OK) {
      notes.accept(message);
      return;
    }
    // The last messages are the ones that explain a failure.
    if (pending.size() == MAX_PENDING) {
      pending.remove(0);
    }
    pending.add(message.strip());
  }

  /** The warnings and errors since the last call. */
  synchronized List<String> take() {
    List<String> taken = List.copyOf(pending);
    pending.clear();
    return taken;
  }
}
