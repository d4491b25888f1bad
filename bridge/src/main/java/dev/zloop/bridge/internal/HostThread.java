package dev.zloop.bridge.internal;

import java.util.function.Consumer;

/** Makes the threads that serve a connection. None keeps the JVM alive, and none dies unheard. */
public final class HostThread {
  private HostThread() {}

  /** Not yet started. {@code onDeath} runs on the thread if {@code body} throws. */
  public static Thread create(
      String owner, String job, Runnable body, Consumer<BridgeException> onDeath) {
    var thread = new Thread(body, "zloop " + owner + " " + job);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (dead, cause) ->
            onDeath.accept(new BridgeException(owner + ": " + job + " failed: " + cause, cause)));
    return thread;
  }
}
