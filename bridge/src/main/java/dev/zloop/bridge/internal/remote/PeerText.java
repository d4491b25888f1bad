package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.internal.text.Printable;

/** Text that a peer wrote. */
public final class PeerText {
  public static final int MAX_LENGTH = 4000;

  private PeerText() {}

  /** Keeps it from steering or flooding the terminal. */
  public static String printable(String text) {
    String cut = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
    return Printable.of(cut);
  }
}
