package dev.zloop.peripherals.internal.flag;

/** The bits in the value of a reload event, as the PMF and the PTU pass it on. */
public final class Reload {
  /** PTULDOK was set. */
  public static final int LOAD_OK = 1;

  /** A commutation caused it, so it may come at any point of the cycle. */
  public static final int ASYNCHRONOUS = 2;

  private Reload() {}
}
