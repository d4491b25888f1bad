package dev.zloop.bench.internal.debug.control;

import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.debug.SourceLine;
import org.jspecify.annotations.Nullable;

/**
 * The lines at which a step may end. Steps in both directions ask here, so they undo each other.
 */
final class StepLines {
  private final DebugInfo info;

  StepLines(Chip chip) {
    info = chip.images().debugInfo();
  }

  boolean hasSource(int address) {
    return info.lines().rowAt(address).isPresent();
  }

  /**
   * Null in a prologue, where the locals are not in place, and where the line is not the real one.
   */
  @Nullable SourceLine at(int address) {
    LineTable.Row row = info.lines().rowAt(address).orElse(null);
    boolean inPrologue =
        info.functionAt(address).filter(function -> address < function.body()).isPresent();
    return row == null || row.stray() || inPrologue ? null : row.line();
  }
}
