package dev.zloop.bridge.internal.uart;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.ByteLine;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;

/** The body of the thread that moves a line's input into the inbox. */
final class Intake implements Runnable {
  private static final int CHUNK = 8192;
  private static final Duration STALL = Duration.ofMillis(200);

  private final ByteLine line;
  private final Inbox.Channel channel;
  private final Runnable onFirstStall;
  private final Consumer<IOException> onFailure;
  private boolean stalled;
  private volatile boolean stopped;

  Intake(
      ByteLine line,
      Inbox.Channel channel,
      Runnable onFirstStall,
      Consumer<IOException> onFailure) {
    this.line = line;
    this.channel = channel;
    this.onFirstStall = onFirstStall;
    this.onFailure = onFailure;
  }

  /** Once the channel closes, input is read and dropped, so that a peer can get on to reading. */
  @Override
  public void run() {
    var buffer = new byte[CHUNK];
    try {
      int count;
      while (!stopped && (count = line.read(buffer)) >= 0) {
        if (count > 0) {
          queue(Arrays.copyOf(buffer, count));
        }
      }
    } catch (IOException e) {
      onFailure.accept(e);
    }
    // Not after a crash, which must not pass for the end of the input.
    channel.close();
  }

  private void queue(byte[] bytes) {
    while (!channel.offer(bytes, STALL) && channel.isOpen()) {
      if (!stalled) {
        stalled = true;
        onFirstStall.run();
      }
    }
  }

  /** Ends the thread after its present read. */
  void stop() {
    stopped = true;
  }
}
