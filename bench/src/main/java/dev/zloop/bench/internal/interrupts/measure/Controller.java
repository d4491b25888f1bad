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
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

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

  /** Empty if the controller is remote, or has other registers. */
  public static OptionalInt level(Chip chip, int vector) {
    return levels(chip).apply(vector);
  }

  /** As {@link #level}, for many calls. It moves the window there and back, as a debugger would. */
  public static IntFunction<OptionalInt> levels(Chip chip) {
    Slot controller = of(chip).filter(Slot::isLocal).orElse(null);
    if (controller == null) {
      return vector -> OptionalInt.empty();
    }
    OptionalInt select = offset(controller, "INT_CFADDR");
    OptionalInt[] data = new OptionalInt[WINDOW_SLOTS];
    Arrays.setAll(data, slot -> offset(controller, "INT_CFDATA" + slot));
    RegisterWindow registers = controller.window();
    return vector -> {
      int index = Requests.VECTORS - 1 - vector;
      if (select.isEmpty() || data[index % WINDOW_SLOTS].isEmpty()) {
        return OptionalInt.empty();
      }
      int selected = registers.peek(select.getAsInt(), 1);
      registers.write(select.getAsInt(), 1, index - index % WINDOW_SLOTS);
      int level = registers.peek(data[index % WINDOW_SLOTS].getAsInt(), 1);
      registers.write(select.getAsInt(), 1, selected);
      return OptionalInt.of(level);
    };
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
