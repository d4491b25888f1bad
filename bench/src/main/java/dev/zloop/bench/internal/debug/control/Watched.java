package dev.zloop.bench.internal.debug.control;

import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.datapath.Watchpoint;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.place.Variable;
import java.util.List;
import java.util.Optional;

/** A variable with a data breakpoint, and the value that it had before the latest access. */
final class Watched {
  private final Variable variable;
  private final Watchpoint range;
  private String value = "";

  Watched(Variable variable, Watchpoint range) {
    this.variable = variable;
    this.range = range;
    refresh();
  }

  void refresh() {
    value = variable.size() > 0 ? variable.text() : "";
  }

  /**
   * Tells of the access that has just been made. Empty for a write that left a bit field as it was,
   * since that cannot be told from a write to its neighbours.
   */
  Optional<String> explain(Chip chip) {
    String before = value;
    refresh();
    List<Watchpoint.Hit> hits =
        chip.cpu().watchpointHits().stream().filter(hit -> hit.watchpoint().equals(range)).toList();
    Watchpoint.Hit last = hits.get(hits.size() - 1);
    if (variable.isBitField() && !range.onRead() && !value.isEmpty() && value.equals(before)) {
      return Optional.empty();
    }
    return Optional.of(
        variable.path()
            + (last.kind().isWrite() ? " is written at " : " is read at ")
            + EcuView.exactly(chip.now())
            + " by "
            + chip.diagnosis().places().address(last.pc())
            + line(chip.images().debugInfo().lines(), last.pc())
            + ": "
            + values(last, before));
  }

  private static String line(LineTable lines, int address) {
    boolean isExact = lines.nearestLine(address).equals(lines.lineAt(address));
    return lines.nearestLine(address).map(line -> (isExact ? ", " : ", near ") + line).orElse("");
  }

  /** A register need not read as it was written, and hardware changes it too. */
  private String values(Watchpoint.Hit hit, String before) {
    boolean isRegister = range.address() < AddressSpace.REGISTER_SPACE;
    if (value.isEmpty() || (isRegister && !variable.isBitField())) {
      return Hex.of(Integer.toUnsignedLong(hit.value()), 2 * hit.size());
    }
    return hit.kind().isWrite() && !isRegister ? before + " -> " + value : value;
  }
}
