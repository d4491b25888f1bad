package dev.zloop.bridge.internal.uart;

import java.time.Duration;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** One link's messages to the user, each headed by the UART's name. */
final class Notices {
  private final String uart;
  private final Consumer<String> user;
  private final Set<String> topics = new HashSet<>();
  private final Queue<String> posted = new ConcurrentLinkedQueue<>();

  Notices(String uart, Consumer<String> user) {
    this.uart = uart;
    this.user = user;
  }

  static String seconds(Duration duration) {
    long millis = duration.toMillis();
    return millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
  }

  void log(String message) {
    user.accept(uart + ": " + message);
  }

  /** Whether nothing has been said on {@code topic} yet; the caller is about to. */
  boolean isFirst(String topic) {
    return topics.add(topic);
  }

  /** Keeps another thread's message for {@link #logPosted}. */
  void post(String message) {
    posted.add(message);
  }

  void logPosted() {
    for (String message = posted.poll(); message != null; message = posted.poll()) {
      log(message);
    }
  }
}
