package dev.zloop.bus;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * What a model knows about one of its interrupt requests, beyond the level of the line. Declaring
 * it is optional and changes nothing in a run; interrupt measurements and warnings use it.
 */
public interface InterruptSource {
  /**
   * Counts events that found their flag still set while their interrupt was enabled. A model that
   * works lazily calls this when it {@linkplain Registers#beforeAccess catches up}.
   */
  void lost(long events);

  /**
   * Names the flags that {@link #happened} tells of. Each has its enable at the same bit.
   *
   * @param bits those of the two fields that belong to this request
   */
  InterruptSource gatedBy(Field flags, Field enables, int bits);

  /**
   * In place of {@link #lost}, for a model that has called {@link #gatedBy}. Call it before the
   * flags are set, enabled or not. An event that waits for its enable bit is then timed from when
   * it came, and those that it kept out count as lost.
   *
   * @param events how many have come for each of these flags
   * @param time when the first came, which for a lazy model can be in the past
   */
  void happened(int bits, long events, long time);

  /**
   * Names the write-1-to-clear flags behind the request.
   *
   * @param enabled the bits of {@code flags} that would now raise this request
   */
  InterruptSource flaggedBy(Field flags, IntSupplier enabled);

  /** Says how fault injection and sweeps make this source's event happen. */
  InterruptSource raisedBy(Event event);

  /**
   * Says what would repeat the event that now waits to be served, for {@code zloop check} to bring
   * forward. It is empty for one that cannot come at any time, such as the end of a transfer; the
   * check then delays real ones. Without this, an event carries nothing.
   */
  InterruptSource carrying(Supplier<Optional<Payload>> waiting);

  /** What an event brings: a number such as a received byte, a CAN frame, or neither. */
  record Payload(OptionalInt value, Optional<CanFrame> frame) {
    public static final Payload NONE = new Payload(OptionalInt.empty(), Optional.empty());

    public static Payload of(int value) {
      return new Payload(OptionalInt.of(value), Optional.empty());
    }

    public static Payload of(CanFrame frame) {
      return new Payload(OptionalInt.empty(), Optional.of(frame));
    }
  }

  /** The hardware's event, at a time of someone else's choosing. */
  @FunctionalInterface
  interface Event {
    /**
     * Sets the flag as the hardware would, and counts a loss if it was set. The model has caught
     * up.
     *
     * @param value what the user gave, such as a received byte or the number of a flag
     * @return false if the model's state or the value allows no such event
     */
    boolean happen(OptionalInt value);

    /** The same for the reception of a whole CAN frame. */
    default boolean receive(CanFrame frame) {
      return false;
    }
  }
}
