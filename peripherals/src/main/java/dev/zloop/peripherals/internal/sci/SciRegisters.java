package dev.zloop.peripherals.internal.sci;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import java.util.function.BooleanSupplier;

/** The register map. AMAP chooses which of two sets answers at the first three addresses. */
final class SciRegisters {
  final Field divisorHigh;
  final Field divisorLow;

  final Field loops;
  final Field stopsInWait;
  final Field singleWire;
  final Field nineBits;
  final Field wakesOnAddress;
  final Field idleAfterStop;
  final Field parityEnabled;
  final Field oddParity;

  final Field edgeSeen;
  final Field bitErrorValue;
  final Field bitError;
  final Field breakSeen;
  final Field bitErrorMode;
  final Field detectsBreaks;

  final Field transmitterEnabled;
  final Field receiverEnabled;
  final Field asleep;
  final Field sendBreak;

  final Register status;
  final Field transmitEmpty;
  final Field transmitComplete;
  final Field receiveFull;
  final Field idle;
  final Field overrun;
  final Field noise;
  final Field framingError;
  final Field parityError;

  final Field transmitInverted;
  final Field receiveInverted;
  final Field longBreak;
  final Field singleWireOutput;
  final Field receiverActive;

  final Field receivedBit8;
  final Field transmitBit8;
  final Register dataLow;
  final Field data;

  final Field edgeInterrupt;
  private final Field bitErrorInterrupt;
  private final Field breakInterrupt;
  private final Field emptyInterrupt;
  private final Field completeInterrupt;
  final Field receiveInterrupt;
  private final Field idleInterrupt;

  private final PeripheralContext context;
  private final Runnable afterWrite;

  SciRegisters(PeripheralContext context, Runnable afterWrite) {
    this.context = context;
    this.afterWrite = afterWrite;

    Register status2 = repeatable(add("SR2", 5, 1));
    Field alternative = status2.flag("AMAP", 7);
    transmitInverted = status2.flag("TXPOL", 4);
    receiveInverted = status2.flag("RXPOL", 3);
    longBreak = status2.flag("BRK13", 2);
    singleWireOutput = status2.flag("TXDIR", 1);
    receiverActive = status2.flag("RAF", 0, Access.READ_ONLY);

    BooleanSupplier usual = () -> !alternative.isSet();
    divisorHigh = add("BDH", 0, 1).visibleWhen(usual).field("SBR", 0, 8);
    divisorLow = add("BDL", 1, 1).visibleWhen(usual).resetTo(0x40).field("SBR", 0, 8);

    Register control1 = repeatable(add("CR1", 2, 1).visibleWhen(usual));
    loops = control1.flag("LOOPS", 7);
    stopsInWait = control1.flag("SCISWAI", 6);
    singleWire = control1.flag("RSRC", 5);
    nineBits = control1.flag("M", 4);
    wakesOnAddress = control1.flag("WAKE", 3);
    idleAfterStop = control1.flag("ILT", 2);
    parityEnabled = control1.flag("PE", 1);
    oddParity = control1.flag("PT", 0);

    Register alternativeStatus = add("ASR1", 0, 1).visibleWhen(alternative::isSet);
    edgeSeen = alternativeStatus.flag("RXEDGIF", 7, Access.WRITE_1_TO_CLEAR);
    bitErrorValue = alternativeStatus.flag("BERRV", 2, Access.READ_ONLY);
    bitError = alternativeStatus.flag("BERRIF", 1, Access.WRITE_1_TO_CLEAR);
    breakSeen = alternativeStatus.flag("BKDIF", 0, Access.WRITE_1_TO_CLEAR);

    Register alternativeControl1 = repeatable(add("ACR1", 1, 1).visibleWhen(alternative::isSet));
    edgeInterrupt = alternativeControl1.flag("RXEDGIE", 7);
    bitErrorInterrupt = alternativeControl1.flag("BERRIE", 1);
    breakInterrupt = alternativeControl1.flag("BKDIE", 0);

    Register alternativeControl2 = repeatable(add("ACR2", 2, 1).visibleWhen(alternative::isSet));
    alternativeControl2.flag("IREN", 7).notModelled();
    alternativeControl2.field("TNP", 5, 2).notModelled();
    bitErrorMode = alternativeControl2.field("BERRM", 1, 2);
    detectsBreaks = alternativeControl2.flag("BKDFE", 0);

    Register control2 = add("CR2", 3, 1);
    emptyInterrupt = control2.flag("TIE", 7);
    completeInterrupt = control2.flag("TCIE", 6);
    receiveInterrupt = control2.flag("RIE", 5);
    idleInterrupt = control2.flag("ILIE", 4);
    transmitterEnabled = control2.flag("TE", 3);
    receiverEnabled = control2.flag("RE", 2);
    asleep = control2.flag("RWU", 1);
    sendBreak = control2.flag("SBK", 0);

    status = add("SR1", 4, 1).resetTo(0xC0);

    transmitEmpty = status.flag("TDRE", 7, Access.READ_ONLY);
    transmitComplete = status.flag("TC", 6, Access.READ_ONLY);
    receiveFull = status.flag("RDRF", 5, Access.READ_ONLY);
    idle = status.flag("IDLE", 4, Access.READ_ONLY);
    overrun = status.flag("OR", 3, Access.READ_ONLY);
    noise = status.flag("NF", 2, Access.READ_ONLY);
    framingError = status.flag("FE", 1, Access.READ_ONLY);
    parityError = status.flag("PF", 0, Access.READ_ONLY);

    Register dataHigh = add("DRH", 6, 1);
    receivedBit8 = dataHigh.flag("R8", 7, Access.READ_ONLY);
    transmitBit8 = dataHigh.flag("T8", 6);
    dataLow = add("DRL", 7, 1).steadyUntil(() -> 0);
    data = dataLow.field("R_T", 0, 8);
  }

  private Register add(String name, int offset, int size) {
    // Reading SR1 only prepares its flags to be cleared, which a second read does not change.
    return context
        .registers()
        .add(context.name() + name, offset, size)
        .onWrite(afterWrite)
        .steadyUntil(() -> Time.NEVER);
  }

  /** For a register of settings, which a write of the same value only applies again. */
  private static Register repeatable(Register register) {
    return register.repeatableWhen(() -> true);
  }

  /** From start bit to stop bit. */
  int frameBits() {
    return nineBits.isSet() ? 11 : 10;
  }

  /** With PE set, the top data bit is the parity bit. */
  UartFormat format(long bitTime) {
    int bits = frameBits() - 2;
    if (!parityEnabled.isSet()) {
      return new UartFormat(bitTime, bits, UartFormat.Parity.NONE);
    }
    return new UartFormat(
        bitTime, bits - 1, oddParity.isSet() ? UartFormat.Parity.ODD : UartFormat.Parity.EVEN);
  }

  boolean enablesInterrupt() {
    return emptyInterrupt.isSet()
        || completeInterrupt.isSet()
        || receiveInterrupt.isSet()
        || idleInterrupt.isSet()
        || edgeInterrupt.isSet()
        || bitErrorInterrupt.isSet()
        || breakInterrupt.isSet();
  }

  boolean requestsInterrupt() {
    return (emptyInterrupt.isSet() && transmitEmpty.isSet())
        || (completeInterrupt.isSet() && transmitComplete.isSet())
        || (receiveInterrupt.isSet() && (receiveFull.isSet() || overrun.isSet()))
        || (idleInterrupt.isSet() && idle.isSet())
        || (edgeInterrupt.isSet() && edgeSeen.isSet())
        || (bitErrorInterrupt.isSet() && bitError.isSet())
        || (breakInterrupt.isSet() && breakSeen.isSet());
  }
}
