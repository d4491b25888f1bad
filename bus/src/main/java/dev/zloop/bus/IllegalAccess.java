package dev.zloop.bus;

/**
 * An access that the address space refused.
 *
 * @param size in bytes
 * @param region where the first refused byte lies
 * @param pc the address of the instruction that made the access
 * @param ccw the control bits of the condition code register at that moment; N, Z, V and C are 0
 * @param master the model that made the access; empty for the CPU
 */
public record IllegalAccess(
    Kind kind, int address, int size, Region region, int pc, int ccw, Cause cause, String master) {
  /** An access by the CPU. */
  public IllegalAccess(
      Kind kind, int address, int size, Region region, int pc, int ccw, Cause cause) {
    this(kind, address, size, region, pc, ccw, cause, "");
  }

  /** Why the access was refused. */
  public enum Cause {
    /** The region never allows it. */
    FORBIDDEN,
    /** A flash command is using the memory. */
    COLLISION,
    /** The word has more wrong bits than its check bits can correct. */
    UNCORRECTABLE_ECC
  }

  /** What the CPU was doing. */
  public enum Kind {
    OPCODE_FETCH,
    VECTOR_FETCH,
    LOAD,
    STORE
  }
}
