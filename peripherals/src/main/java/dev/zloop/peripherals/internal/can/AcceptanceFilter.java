package dev.zloop.peripherals.internal.can;

import dev.zloop.bus.Access;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.Field;
import dev.zloop.bus.Register;

/** The identifier acceptance filters: two of 32 bits, four of 16 or eight of 8. */
final class AcceptanceFilter {
  private static final int BYTES = 8;
  private static final int BANK_BYTES = 4;
  private static final int FIRST_BANK = 0x10;
  private static final int STANDARD_BYTES = 2;
  private static final int CLOSED = 3;

  final Field shownHit;
  private final Field mode;
  private final Field[] codes = new Field[BYTES];
  private final Field[] masks = new Field[BYTES];

  AcceptanceFilter(MscanRegisters registers) {
    Register control = registers.addSetting("IDAC", 0x0B);
    shownHit = control.field("IDHIT", 0, 3, Access.READ_ONLY);
    mode = control.field("IDAM", 4, 2);
    for (int i = 0; i < BYTES; i++) {
      int offset = FIRST_BANK + i / BANK_BYTES * BYTES + i % BANK_BYTES;
      codes[i] = registers.addSetting("IDAR" + i, offset).field("AC", 0, Byte.SIZE);
      masks[i] = registers.addSetting("IDMR" + i, offset + BANK_BYTES).field("AM", 0, Byte.SIZE);
    }
  }

  /** A frame of eight zeros whose identifier is the code in IDAR0 to IDAR3. */
  CanFrame frameOfFirstCode() {
    var buffer = new MessageBuffer();
    for (int i = 0; i < BANK_BYTES; i++) {
      buffer.set(i, codes[i].get());
    }
    buffer.set(MessageBuffer.LENGTH, Long.BYTES);
    return buffer.frame();
  }

  /** The lowest filter that accepts the frame, or -1. */
  int hit(CanFrame frame) {
    if (mode.get() == CLOSED) {
      return -1;
    }
    int word = MessageBuffer.identifierWord(frame);
    int width = BANK_BYTES >> mode.get();
    int compared = frame.extended() ? width : Math.min(width, STANDARD_BYTES);
    for (int filter = 0; filter < BYTES / width; filter++) {
      int differences = 0;
      for (int i = 0; i < compared; i++) {
        int at = filter * width + i;
        int received = word >>> Byte.SIZE * (BANK_BYTES - 1 - i) & 0xFF;
        differences |= (received ^ codes[at].get()) & ~masks[at].get();
      }
      if (differences == 0) {
        return filter;
      }
    }
    return -1;
  }
}
