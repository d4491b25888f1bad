package dev.zloop.peripherals.internal.lin;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One entry of a master's schedule. */
public sealed interface LinSlot {
  /** In picoseconds, until the next slot begins. */
  long duration();

  /** A mistake that the master makes on purpose. */
  enum Fault {
    NONE,
    PARITY,
    CHECKSUM
  }

  /** A header and, unless {@code data} is empty and a slave is to answer, the response. */
  record Frame(
      int id,
      int length,
      List<Integer> data,
      LinProtocol.Checksum checksum,
      Fault fault,
      long duration)
      implements LinSlot {
    int protectedId() {
      return LinProtocol.protect(id) ^ (fault == Fault.PARITY ? 0x80 : 0);
    }

    /** What the master sends after the header. */
    List<Integer> response() {
      List<Integer> bytes = new ArrayList<>(data);
      if (!data.isEmpty()) {
        bytes.add(checksum.of(id, data) ^ (fault == Fault.CHECKSUM ? 0xFF : 0));
      }
      return bytes;
    }
  }

  /** A slot whose contents are decided as it begins, as a frame of signals is. */
  record Deferred(Supplier<LinSlot> contents, long duration) implements LinSlot {}

  /** A dominant pulse. */
  record WakeUp(long pulse, long duration) implements LinSlot {}

  /** Silence. */
  record Pause(long duration) implements LinSlot {}
}
