package dev.zloop.bridge.internal.sensor;

/** Ends the reading of a line, and says where and why. */
final class Unreadable extends RuntimeException {
  final Skip skip;

  /** Whether the line was meant to be a reading, unlike a banner. */
  final boolean isAboutAField;

  Unreadable(Skip skip, String reason, boolean isAboutAField) {
    super(reason, null, false, false);
    this.skip = skip;
    this.isAboutAField = isAboutAField;
  }
}
