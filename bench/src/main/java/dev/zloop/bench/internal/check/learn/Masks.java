package dev.zloop.bench.internal.check.learn;

import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;

/** Tells, instruction by instruction, which levels could have been served just before it. */
public final class Masks {
  /** In place of a vector: the code outside all interrupt handlers. */
  public static final int MAIN = -1;

  /** XIRQ counts as the level above all others. */
  public static final int XIRQ_LEVEL = 8;

  private static final int MASKABLE = 0xFE;

  private boolean wasMasked;

  /** A bit for each level. Call it once before each instruction. */
  public int open(int ccw, Operation operation) {
    boolean masked = (ccw & Ccw.I) != 0;
    // The instruction after a CLI still runs first.
    int levels = masked || wasMasked ? 0 : MASKABLE & -2 << ((ccw & Ccw.IPL) >> Ccw.IPL_SHIFT);
    wasMasked = masked && operation != Operation.RTI;
    return (ccw & Ccw.X) == 0 ? levels | 1 << XIRQ_LEVEL : levels;
  }

  /** Whether hardware asks for this vector, at a moment that the code does not choose. */
  public static boolean isAsynchronous(int vector) {
    return vector >= Vectors.XIRQ;
  }

  public static int level(ActiveHandler handler) {
    return handler.vector() == Vectors.XIRQ ? XIRQ_LEVEL : handler.ipl();
  }

  /** The innermost interrupt up to this depth. A software exception works for whoever raised it. */
  public static int context(ActiveHandlers handlers, int depth) {
    for (int at = depth; at > 0; at--) {
      if (isAsynchronous(handlers.at(at).vector())) {
        return handlers.at(at).vector();
      }
    }
    return MAIN;
  }
}
