package dev.zloop.bench.internal.inject;

import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;

/** A fault that a sweep can move through its window. */
public interface SweptFault extends Fault {
  /** The vector that the CPU takes because of it. */
  int vector();

  /** Rises when it happens. */
  Wire<Boolean> line();

  /**
   * @throws InputException if the chip has no such request, or no way to make it
   */
  static SweptFault of(Chip chip, Request request) {
    return request.isPowerCut()
        ? new PowerCut(chip, request.heldFor())
        : new RaisedRequest(chip, request);
  }
}
