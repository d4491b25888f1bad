package dev.zloop.bridge.internal.sensor;

/** Why a line gave no values. */
enum Skip {
  /** Its start or its middle may be missing. */
  PARTIAL("partial"),
  TOO_LONG("too long"),
  /** It has control characters or is not UTF-8, as at a wrong rate. */
  NOISE("of noise"),
  /** A field is NaN, infinite or out of range. */
  NOT_A_NUMBER("not a number"),
  /** It is a banner or some other text, or has the wrong number of values. */
  OTHER_TEXT("of other text");

  private final String description;

  Skip(String description) {
    this.description = description;
  }

  /** What follows a count in a message. */
  String description() {
    return description;
  }
}
