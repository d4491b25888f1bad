package dev.zloop.peripherals.internal.flag;

import dev.zloop.bus.InterruptSource.Payload;
import java.util.Optional;
import java.util.OptionalInt;

/** Chooses the flag that an injected event sets. */
public final class InjectedFlag {
  private InjectedFlag() {}

  /** The mask of the flag that {@code value} numbers, or else of the lowest enabled one. */
  public static int mask(OptionalInt value, int enabled) {
    return value.isPresent()
        ? (value.getAsInt() < Integer.SIZE ? 1 << value.getAsInt() : 0)
        : Integer.lowestOneBit(enabled);
  }

  /** What raises the lowest of these flags again. */
  public static Optional<Payload> waiting(int flags) {
    return flags == 0
        ? Optional.empty()
        : Optional.of(Payload.of(Integer.numberOfTrailingZeros(flags)));
  }
}
