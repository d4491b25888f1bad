package dev.zloop.peripherals.internal.flash;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The registers of the FTMRZ, but for FPROT and DFPROT. */
final class FlashRegisters {
  private static final int FCLKDIV = 0x0;
  private static final int FSEC = 0x1;
  private static final int FCCOBIX = 0x2;
  private static final int FPSTAT = 0x3;
  private static final int FCNFG = 0x4;
  private static final int FERCNFG = 0x5;
  private static final int FSTAT = 0x6;
  private static final int FERSTAT = 0x7;
  private static final int FOPT = 0xA;
  private static final int FCCOB0 = 0xC;
  private static final int COMMAND_WORDS = 6;
  private static final String BUSY = "a command is running; wait for FSTAT.CCIF";

  final Field divider;
  final Field dividerLoaded;
  final Field security;
  final Field lastWord;
  final Field overridden;
  final Field forceSingleFault;
  final Field forceDoubleFault;
  final Field ignoreSingleFault;
  final Field completeEnabled;
  final Field singleFaultEnabled;
  final Field verifyStatus;
  final Field busy;
  final Field protectionViolation;
  final Field accessError;
  final Field complete;
  final Field singleFault;
  final Field doubleFault;
  final Field options;
  final List<Field> words = new ArrayList<>();

  FlashRegisters(Registers registers) {
    Register status = registers.add("FSTAT", FSTAT, 1).resetTo(0x80);
    verifyStatus = status.field("MGSTAT", 0, 2, Access.READ_ONLY);
    busy = status.flag("MGBUSY", 3, Access.READ_ONLY);
    protectionViolation = status.flag("FPVIOL", 4, Access.WRITE_1_TO_CLEAR);
    accessError = status.flag("ACCERR", 5, Access.WRITE_1_TO_CLEAR);
    complete = status.flag("CCIF", 7, Access.WRITE_1_TO_CLEAR);
    // Firmware may clear the errors by writing back what it read, so the refusal is no mistake.
    complete.writableWhen(
        () -> complete.isSet() && !accessError.isSet() && !protectionViolation.isSet());

    Register clock = registers.add("FCLKDIV", FCLKDIV, 1).writableWhen(complete::isSet, BUSY);
    Field locked = clock.flag("FDIVLCK", 6);
    locked.writableWhen(() -> !locked.isSet());
    divider = clock.field("FDIV", 0, 6).writableWhen(() -> !locked.isSet(), "FDIVLCK is set");
    dividerLoaded = clock.flag("FDIVLD", 7, Access.READ_ONLY);
    clock.onWrite(() -> dividerLoaded.set(true));

    security = registers.add("FSEC", FSEC, 1).field("FSEC", 0, 8, Access.READ_ONLY);
    lastWord = registers.add("FCCOBIX", FCCOBIX, 1).field("CCOBIX", 0, 3);
    Register protectionStatus = registers.add("FPSTAT", FPSTAT, 1).resetTo(0x01);
    protectionStatus.flag("WSTATACK", 0, Access.READ_ONLY);
    overridden = protectionStatus.flag("FPOVRD", 7, Access.READ_ONLY);

    Register configuration = registers.add("FCNFG", FCNFG, 1);
    forceSingleFault = configuration.flag("FSFD", 0);
    forceDoubleFault = configuration.flag("FDFD", 1);
    // Flash is read with no wait states, whatever this asks for.
    configuration.field("WSTAT", 2, 2);
    ignoreSingleFault = configuration.flag("IGNSF", 4);
    completeEnabled = configuration.flag("CCIE", 7);
    singleFaultEnabled = registers.add("FERCNFG", FERCNFG, 1).flag("SFDIE", 0);

    Register faults = registers.add("FERSTAT", FERSTAT, 1);
    singleFault = faults.flag("SFDIF", 0, Access.WRITE_1_TO_CLEAR);
    doubleFault = faults.flag("DFDF", 1, Access.WRITE_1_TO_CLEAR);
    options = registers.add("FOPT", FOPT, 1).field("NV", 0, 8, Access.READ_ONLY);
    for (int i = 0; i < COMMAND_WORDS; i++) {
      words.add(
          registers
              .add("FCCOB" + i, FCCOB0 + 2 * i, 2)
              .writableWhen(complete::isSet, BUSY)
              .field("CCOB", 0, 16));
    }
  }

  int word(int index) {
    return words.get(index).get();
  }

  /** The contents of FCCOB{@code first} to FCCOB{@code last}. */
  byte[] bytes(int first, int last) {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * (last - first + 1));
    for (int i = first; i <= last; i++) {
      bytes.putShort((short) word(i));
    }
    return bytes.array();
  }
}
