package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bus.InputException;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A request made by raising its peripheral's flag, or by holding its line until it is served. */
public final class RaisedRequest implements Fault {
  private final String name;
  private final int vector;
  private final OptionalInt value;
  private final Wire<Boolean> line;
  private final @Nullable Slot model;
  private final InterruptSource.@Nullable Event event;
  private boolean held;

  /**
   * @throws InputException if the chip has no such request, or no way to raise its flag
   */
  public RaisedRequest(Chip chip, Request request) {
    var names = new Names(chip);
    vector = names.vector(request.vector());
    name = names.vector(vector);
    value = request.value();
    if (vector < Vectors.XIRQ) {
      throw new InputException(name + " is the CPU's own exception, which no line requests");
    }
    Board board = chip.board();
    line = (vector == Vectors.XIRQ ? board.input("CPU.xirq") : input(board)).as(PortType.LEVEL);
    Wire<?> output = request.lineOnly() ? null : line.source().orElse(null);
    model = output == null ? null : board.ownerOf(output);
    event = model == null || output == null ? null : model.event(output).orElse(null);
    if (event == null && !request.lineOnly() && vector != Vectors.XIRQ) {
      throw new InputException(
          "the flag behind "
              + name
              + " cannot be raised: its model is absent or has no such event. {request: "
              + name
              + ", line-only: true} requests the interrupt and sets no flag");
    }
    if (event == null) {
      board.output("CPU.acknowledge").as(PortType.EVENT).onChange(this::vectorFetched);
    }
  }

  private Wire<?> input(Board board) {
    Wire<?> level = board.input("CPU.level").source().orElse(null);
    if (level == null) {
      throw new InputException("this part has no interrupt controller");
    }
    return board.input(board.ownerOf(level).name() + "." + name);
  }

  public int vector() {
    return vector;
  }

  /** The request as the CPU or the controller sees it. */
  public Wire<Boolean> line() {
    return line;
  }

  @Override
  public String description() {
    return "a request of " + name;
  }

  @Override
  public Optional<String> inject() {
    if (event == null || model == null) {
      held = true;
      line.force(true);
      return Optional.empty();
    }
    model.catchUp();
    return event.happen(value)
        ? Optional.empty()
        : Optional.of(model.name() + " was not set up to take that event");
  }

  private void vectorFetched(int fetched) {
    if (held && (fetched == vector || fetched == Vectors.RESET)) {
      held = false;
      line.release();
    }
  }
}
