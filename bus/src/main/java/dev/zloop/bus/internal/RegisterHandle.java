package dev.zloop.bus.internal;

/**
 * The CPU's way to 1 to 4 bytes of register space, looked up once. It holds until the {@linkplain
 * AddressSpace.Initiator#handlesStale initiator hears otherwise}.
 */
public interface RegisterHandle {
  /** As {@link AddressSpace#read(int, int)}. */
  int read();

  /** As {@link AddressSpace#write}, of a value that fits. */
  void write(int value);

  /** Whether a read runs no code of a model, so that neither the time nor the CPU matters to it. */
  default boolean isPlainToRead() {
    return false;
  }

  default boolean isPlainToWrite() {
    return false;
  }
}
