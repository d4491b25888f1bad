package dev.zloop.ecu.run;

import dev.zloop.bus.internal.api.Internal;
import java.util.function.Consumer;

/** A breakpoint or a watchpoint, which stops runs until it is removed. */
public final class Breakpoint implements AutoCloseable {
  private final String place;
  private final Consumer<Breakpoint> remover;

  @Internal
  public Breakpoint(String place, Consumer<Breakpoint> remover) {
    this.place = place;
    this.remover = remover;
  }

  /** As it was given. */
  public String place() {
    return place;
  }

  /** Removes it, unless that has been done. */
  @Override
  public void close() {
    remover.accept(this);
  }

  @Override
  public String toString() {
    return place;
  }
}
