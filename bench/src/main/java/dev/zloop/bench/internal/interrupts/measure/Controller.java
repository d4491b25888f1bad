package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.RegisterPlace;
import dev.zloop.bus.internal.RegisterWindow;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Optional;
import java.util.OptionalInt;

/** Looks at how a chip's interrupt controller is wired and set, and changes nothing. */
public final class Controller {
  private static final int WINDOW_SLOTS = 8;

  private Controller() {}

  private static Optional<Slot> of(Chip chip) {
    return chip.board().input("CPU.level").source().map(chip.board()::ownerOf);
  }

  /** A request as the CPU or the controller sees it; empty if the vector has no line. */
  public static Optional<Wire<Boolean>> findLine(Chip chip, int vector) {
    Optional<Wire<?>> input =
        vector == Vectors.XIRQ
            ? Optional.of(chip.board().input("CPU.xirq"))
            : of(chip).map(slot -> slot.inputs().get(chip.diagnosis().places().vector(vector)));
    return input
        .filter(wire -> wire.type().equals(PortType.LEVEL))
        .map(wire -> wire.as(PortType.LEVEL));
  }

  /**
   * @throws InputException if the vector has no line
   */
  public static Wire<Boolean> line(Chip chip, int vector) {
    String name = chip.diagnosis().places().vector(vector);
    return findLine(chip, vector)
        .orElseThrow(
            () ->
                new InputException(
                    vector < Vectors.XIRQ
                        ? name + " is the CPU's own exception, which no line requests"
                        : "this part has no interrupt controller with a line for " + name));
  }

  /** What the model behind a line says of it; empty for one that is remote or says nothing. */
  public static Optional<DeclaredSource> source(Chip chip, Wire<?> line) {
    Board board = chip.board();
    return line.source().map(output -> board.ownerOf(output).interruptSources().get(output));
  }

  /** Moves the controller's window there and back, as a debugger would, unless it is remote. */
  public static OptionalInt level(Chip chip, int vector) {
    Slot controller = of(chip).filter(Slot::isLocal).orElse(null);
    int index = Requests.VECTORS - 1 - vector;
    if (controller == null) {
      return OptionalInt.empty();
    }
    OptionalInt select = offset(controller, "INT_CFADDR");
    OptionalInt data = offset(controller, "INT_CFDATA" + index % WINDOW_SLOTS);
    if (select.isEmpty() || data.isEmpty()) {
      return OptionalInt.empty();
    }
    RegisterWindow registers = controller.window();
    int selected = registers.peek(select.getAsInt(), 1);
    registers.write(select.getAsInt(), 1, index - index % WINDOW_SLOTS);
    int level = registers.peek(data.getAsInt(), 1);
    registers.write(select.getAsInt(), 1, selected);
    return OptionalInt.of(level);
  }

  private static OptionalInt offset(Slot controller, String register) {
    for (RegisterPlace place : controller.registerPlaces()) {
      if (place.name().equals(register)) {
        return OptionalInt.of(place.offset());
      }
    }
    return OptionalInt.empty();
  }
}
