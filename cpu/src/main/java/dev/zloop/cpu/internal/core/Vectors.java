package dev.zloop.cpu.internal.core;

/** The vector numbers that belong to the CPU itself, and the layout of the vector table. */
public final class Vectors {
  /** How many slots the table has. */
  public static final int COUNT = 128;

  public static final int RESET = 0;
  public static final int SPARE = 1;
  public static final int TRAP = 2;
  public static final int SWI = 3;
  public static final int SYS = 4;
  public static final int MACHINE_EXCEPTION = 5;
  public static final int SPURIOUS = 8;
  public static final int XIRQ = 9;

  /** Where the table is after reset. The reset vector never moves. */
  public static final int DEFAULT_BASE = 0xFFFE00;

  private static final int TOP_SLOT = 0x1FC;
  private static final int SLOT_BYTES = 4;

  private Vectors() {}

  /** The address of a vector's four bytes, of which the low three hold the handler's address. */
  public static int slot(int base, int vector) {
    return (vector == RESET ? DEFAULT_BASE : base) + TOP_SLOT - SLOT_BYTES * vector;
  }
}
