package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.interrupts.measure.Controller;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bus.InputException;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.InterruptSource.Payload;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request made by raising its peripheral's flag, or by holding its line until it is served. */
public final class RaisedRequest implements SweptFault {
  private final String name;
  private final int vector;
  private final Payload payload;
  private final Wire<Boolean> line;
  private final @Nullable Slot model;
  private final InterruptSource.@Nullable Event event;
  private final Overrides overrides;
  private boolean held;

  /**
   * @throws InputException if the chip has no such request, or no way to raise its flag
   */
  public RaisedRequest(Chip chip, Request request) {
    var names = new Names(chip);
    vector = names.vector(request.vector());
    name = names.vector(vector);
    overrides = Overrides.of(chip);
    payload = request.payload();
    Board board = chip.board();
    line = Controller.line(chip, vector);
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

  /** What would raise the event of a vector that is being served; empty if nothing can. */
  public static Optional<Request> pending(Chip chip, int vector, @Nullable DeclaredSource source) {
    Optional<Payload> payload =
        vector == Vectors.XIRQ
            ? Optional.of(Payload.NONE)
            : Optional.ofNullable(source).flatMap(DeclaredSource::waiting);
    return payload.map(
        each -> new Request(chip.diagnosis().places().vector(vector), each, false, 0));
  }

  @Override
  public int vector() {
    return vector;
  }

  /** The request as the CPU or the controller sees it. */
  @Override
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
      overrides.hold(this, new Overrides.Value<>(line, true));
      return Optional.empty();
    }
    model.catchUp();
    return payload.frame().map(event::receive).orElseGet(() -> event.happen(payload.value()))
        ? Optional.empty()
        : Optional.of(model.name() + " was not set up to take that event");
  }

  private void vectorFetched(int fetched) {
    if (held && (fetched == vector || fetched == Vectors.RESET)) {
      held = false;
      overrides.release(this, line);
    }
  }
}
