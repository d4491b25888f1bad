package dev.zloop.bus.internal;

import java.util.regex.Pattern;

/**
 * Tells an interrupt's enable bit by its name, for hardware of which no more than that is known.
 */
public final class InterruptEnables {
  /** Such as ACIE, GOCIE0 and PIEL1. DIEN enables a digital input. */
  private static final Pattern NAME = Pattern.compile("(?!DIEN)\\w*IE[A-Z]?\\d*");

  private InterruptEnables() {}

  public static boolean isOne(String field) {
    return NAME.matcher(field).matches();
  }
}
