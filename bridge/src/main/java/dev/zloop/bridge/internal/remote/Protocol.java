package dev.zloop.bridge.internal.remote;

/** The figures that both ends of a conversation keep to. */
public final class Protocol {
  public static final int VERSION = 1;

  /** In bytes, either way. */
  public static final int MAX_MESSAGE_BYTES = 1 << 20;

  public static final int MAX_TIMERS = 4096;

  /** The numbers of a model's saved states are below this. */
  public static final int MAX_SAVED_STATES = 65_536;

  /** How many requests may be unfinished at once. */
  public static final int MAX_NESTING = 64;

  /** In all the replies that are being applied at once. One message cannot hold this many. */
  static final int MAX_EFFECTS = 300_000;

  private Protocol() {}

  /** Why a peer of this version cannot be talked to. */
  public static String versionMismatch(String peer, int version) {
    return peer
        + " speaks protocol version "
        + Integer.toUnsignedString(version)
        + ", not version "
        + VERSION;
  }
}
