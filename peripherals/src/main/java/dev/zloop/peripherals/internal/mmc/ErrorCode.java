package dev.zloop.peripherals.internal.mmc;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Region;
import java.util.Map;

/** The values of MMCEC, whose four-bit fields are ITR, TGT, ACC and ERR from the top down. */
public final class ErrorCode {
  private static final int ITR = 12;
  private static final int TGT = 8;
  private static final int ACC = 4;
  private static final int ERR = 0;
  private static final int FIELD_MASK = 0xF;

  private static final int CPU = 1;
  private static final int ILLEGAL_ACCESS = 1;
  private static final int ECC_ERROR = 2;

  private static final Map<Integer, String> INITIATORS =
      Map.of(0, "no initiator", CPU, "CPU", 3, "ADC0", 4, "ADC1", 5, "PTU");
  private static final Map<Integer, String> TARGETS =
      Map.of(0, "no target", 1, "register space", 2, "RAM", 3, "EEPROM", 4, "P-flash", 5, "IFR");
  private static final Map<Integer, String> ACCESSES =
      Map.of(0, "no access", 1, "opcode fetch", 2, "vector fetch", 3, "data load", 4, "data store");
  private static final Map<Integer, String> ERRORS =
      Map.of(0, "no error", ILLEGAL_ACCESS, "illegal access", ECC_ERROR, "uncorrectable ECC error");

  private ErrorCode() {}

  /** What MMCEC holds after {@code access}, if it was clear before. */
  public static int of(IllegalAccess access) {
    return initiator(access.master()) << ITR
        | target(access.region()) << TGT
        | kind(access.kind()) << ACC
        | (access.cause() == IllegalAccess.Cause.UNCORRECTABLE_ECC ? ECC_ERROR : ILLEGAL_ACCESS)
            << ERR;
  }

  /** Such as {@code CPU, P-flash, data store, illegal access}. */
  public static String describe(int code) {
    if (code == 0) {
      return "no error";
    }
    return String.join(
        ", ",
        words(INITIATORS, "initiator", code >> ITR),
        words(TARGETS, "target", code >> TGT),
        words(ACCESSES, "access type", code >> ACC),
        words(ERRORS, "error type", code >> ERR));
  }

  private static String words(Map<Integer, String> names, String field, int shifted) {
    int value = shifted & FIELD_MASK;
    return names.getOrDefault(value, "unknown " + field + " " + value);
  }

  private static int initiator(String master) {
    for (Map.Entry<Integer, String> known : INITIATORS.entrySet()) {
      if (known.getValue().equals(master)) {
        return known.getKey();
      }
    }
    return CPU;
  }

  private static int target(Region region) {
    return switch (region) {
      case REGISTERS -> 1;
      case RAM -> 2;
      case EEPROM -> 3;
      case P_FLASH -> 4;
      case IFR -> 5;
      // The chip's code for these is not known; 0 is "none".
      case RESERVED, RESERVED_READ_ONLY, UNMAPPED -> 0;
    };
  }

  private static int kind(IllegalAccess.Kind kind) {
    return switch (kind) {
      case OPCODE_FETCH -> 1;
      case VECTOR_FETCH -> 2;
      case LOAD -> 3;
      case STORE -> 4;
    };
  }
}
