package dev.zloop.ecu.internal.dwarf;

/** Debug information that cannot be read. It costs a unit, and never the run. */
final class DwarfException extends RuntimeException {
  DwarfException(String cause) {
    super(cause, null, false, false);
  }
}
