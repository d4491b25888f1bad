package dev.zloop.bench.internal.inject;

import java.util.Optional;

/** Something that can be made to happen to a chip. */
public interface Fault {
  /** Such as {@code a request of tim0ch0}. */
  String description();

  /** Makes it happen now, or says why it cannot. */
  Optional<String> inject();

  /** For a fault that waits for the CPU, why the CPU has not yet met it. */
  default Optional<String> outstanding() {
    return Optional.empty();
  }
}
