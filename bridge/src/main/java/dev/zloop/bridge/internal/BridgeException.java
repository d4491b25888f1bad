package dev.zloop.bridge.internal;

import dev.zloop.bus.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A connection to the outside could not be made or was lost. The message is complete and meant to
 * be shown as it is, without a stack trace.
 */
public final class BridgeException extends RuntimeException {
  private boolean silence;

  public BridgeException(String message) {
    super(message);
  }

  public BridgeException(String message, @Nullable Throwable cause) {
    super(message, cause);
    silence = cause instanceof BridgeException inner && inner.silence;
  }

  /** For a peer that is still connected, and has let its time run out. */
  public static BridgeException silence(String message) {
    var failure = new BridgeException(message);
    failure.silence = true;
    return failure;
  }

  /** What a model has thrown, in one line. */
  public static String explain(Throwable thrown) {
    if (thrown instanceof InputException || thrown instanceof BridgeException) {
      return String.valueOf(thrown.getMessage());
    }
    StackTraceElement[] stack = thrown.getStackTrace();
    return thrown + (stack.length > 0 ? " at " + stack[0] : "");
  }

  public boolean isSilence() {
    return silence;
  }

  /** The failure that this one puts in other words, or else itself. */
  public BridgeException origin() {
    return getCause() instanceof BridgeException inner ? inner.origin() : this;
  }
}
