package dev.zloop.peripherals.internal.can;

import dev.zloop.bus.Access;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.InterruptSource.Payload;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongSupplier;

/** The five receive buffers, of which firmware sees the oldest. */
final class ReceiveFifo {
  private static final int WINDOW = 0x20;
  private static final int DEPTH = 5;
  private static final int LAST_STANDARD_IDENTIFIER = 0x7FF;
  private static final int EXTENDED_IDENTIFIER_BITS = 29;

  private final MscanRegisters registers;
  private final InterruptSource source;
  private final LongSupplier now;
  private final AcceptanceFilter filter;
  private final MessageBuffer[] buffers = new MessageBuffer[DEPTH];
  private final int[] hits = new int[DEPTH];
  private int front;
  private int count;

  /** Whether RXF has been set for the buffer at the front. */
  private boolean shown;

  ReceiveFifo(MscanRegisters registers, InterruptSource source, LongSupplier now) {
    this.now = now;
    source
        .gatedBy(registers.receiveFull, registers.receiveInterrupt, 1)
        .carrying(this::waitingFrame);
    this.source = source;
    this.registers = registers;
    filter = new AcceptanceFilter(registers);
    Arrays.setAll(buffers, index -> new MessageBuffer());
    for (int i = 0; i < MessageBuffer.SIZE; i++) {
      int offset = i;
      String name = "RX" + MessageBuffer.nameAt(offset);
      if (offset != MessageBuffer.PRIORITY) {
        registers
            .addPassive(name, WINDOW + offset)
            .field(name, 0, Byte.SIZE, Access.READ_ONLY)
            .readsAs(() -> buffers[front].get(offset));
      }
    }
  }

  void reset() {
    count = 0;
    shown = false;
  }

  void receive(CanFrame frame, long stamp) {
    registers.frameSeen.set(true);
    int hit = filter.hit(frame);
    if (hit >= 0 && count == DEPTH) {
      registers.overrun.set(true);
      source.happened(1, 1, now.getAsLong());
    } else if (hit >= 0) {
      int back = (front + count++) % DEPTH;
      buffers[back].store(frame);
      hits[back] = hit;
      if (registers.timeStamps.isSet()) {
        buffers[back].stamp(stamp);
      }
    }
  }

  /**
   * Receives a made-up frame, extended if its identifier needs that, unless the filters rule it
   * out.
   */
  boolean inject(OptionalInt identifier, long stamp) {
    int id = identifier.orElse(0);
    if (id >>> EXTENDED_IDENTIFIER_BITS != 0) {
      return false;
    }
    CanFrame frame =
        identifier.isPresent()
            ? CanFrame.of(id, id > LAST_STANDARD_IDENTIFIER, new byte[Long.BYTES])
            : filter.frameOfFirstCode();
    return inject(frame, stamp);
  }

  boolean inject(CanFrame frame, long stamp) {
    if (filter.hit(frame) < 0) {
      return false;
    }
    receive(frame, stamp);
    return true;
  }

  private Optional<Payload> waitingFrame() {
    return shown ? Optional.of(Payload.of(buffers[front].frame())) : Optional.empty();
  }

  /** Frees a buffer that firmware has released and shows the next, which sleep puts off. */
  void shift() {
    if (registers.receiveFull.isSet() || registers.asleep.isSet()) {
      return;
    }
    if (shown) {
      front = (front + 1) % DEPTH;
      count--;
    }
    shown = count > 0;
    if (shown) {
      filter.shownHit.set(hits[front]);
      source.happened(1, 1, now.getAsLong());
      registers.receiveFull.set(true);
    }
  }
}
