package dev.zloop.bridge.internal.remote;

import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;

/** Carries one conversation with one model. It belongs to the simulation's thread. */
public interface Transport extends AutoCloseable {
  /**
   * Sends a request and waits, for a bounded time, for its reply.
   *
   * @throws BridgeException with a message that can follow the model's name and a colon
   */
  Reply exchange(Request request);

  /** Throws as {@link #exchange} would if the peer is known to have gone. It sends nothing. */
  default void check() {}

  /** Whether the answers come from a recording, whose position is then all of the model's state. */
  default boolean isReplay() {
    return false;
  }

  /** Releases all that the transport holds. It does not throw, and may be called again. */
  @Override
  void close();
}
