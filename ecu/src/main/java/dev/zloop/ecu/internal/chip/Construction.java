package dev.zloop.ecu.internal.chip;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.Board;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.ecu.internal.part.Part;
import java.util.Map;

/** Fills a board with what a part file lists. */
final class Construction {
  private Construction() {}

  static Cpu build(Part part, Board board, ModelSource source) {
    for (Part.MemoryBlock block : part.memories()) {
      board.space().addMemory(block.region(), block.start(), block.size());
    }
    for (Part.ModuleInstance module : part.modules()) {
      from(
          module.origin(),
          () ->
              board.add(
                  module.name(),
                  module.base(),
                  module.settings(),
                  slot -> source.create(module, slot)));
    }
    Cpu cpu =
        board.add("CPU", 0, Map.of(), slot -> new Cpu(slot, board.scheduler(), board.space()));
    for (Part.Connection wire : part.wires()) {
      from(wire.origin(), () -> connect(board, wire));
    }
    part.optionalModules().forEach(board::letGiveWay);
    return cpu;
  }

  private static void connect(Board board, Part.Connection wire) {
    if (wire.byDefault()) {
      board.connectByDefault(wire.from(), wire.to());
    } else {
      board.connect(wire.from(), wire.to());
    }
  }

  private static void from(String origin, Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      throw InputException.in(origin, String.valueOf(e.getMessage()));
    }
  }
}
