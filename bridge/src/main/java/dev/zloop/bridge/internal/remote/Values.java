package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.internal.Wire;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortKind;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Value;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Port types and their values as the protocol carries them. Whatever is malformed is an {@link
 * IllegalArgumentException} whose message describes it as a noun, such as "the number NaN".
 */
public final class Values {
  private record Coding<T>(
      PortType<T> type,
      PortKind kind,
      Value.KindCase valueCase,
      BiFunction<Value.Builder, T, Value.Builder> write,
      Function<Value, T> read) {}

  private static final Coding<Double> NUMBER =
      new Coding<>(
          PortType.number(""),
          PortKind.PORT_KIND_NUMBER,
          Value.KindCase.NUMBER,
          Value.Builder::setNumber,
          value -> finite(value.getNumber()));

  private static final List<Coding<?>> CODINGS =
      List.of(
          new Coding<>(
              PortType.LEVEL,
              PortKind.PORT_KIND_LEVEL,
              Value.KindCase.LEVEL,
              Value.Builder::setLevel,
              Value::getLevel),
          NUMBER,
          new Coding<>(
              PortType.INTEGER,
              PortKind.PORT_KIND_INTEGER,
              Value.KindCase.INTEGER,
              Value.Builder::setInteger,
              Value::getInteger),
          new Coding<>(
              PortType.EVENT,
              PortKind.PORT_KIND_EVENT,
              Value.KindCase.EVENT,
              Value.Builder::setEvent,
              Value::getEvent),
          new Coding<>(
              PortType.DRIVE,
              PortKind.PORT_KIND_DRIVE,
              Value.KindCase.DRIVE,
              (value, drive) -> value.setDriveValue(drive.ordinal()),
              value -> Records.constant(Drive.class, value.getDriveValue())),
          new Coding<>(
              PortType.RESET,
              PortKind.PORT_KIND_RESET,
              Value.KindCase.RESET,
              (value, cause) -> value.setResetValue(cause.ordinal()),
              value -> resetCause(value.getResetValue())),
          new Coding<>(
              PortType.CLOCK,
              PortKind.PORT_KIND_CLOCK,
              Value.KindCase.CLOCK,
              Records::writeClock,
              Records::readClock),
          new Coding<>(
              PortType.WAVEFORM,
              PortKind.PORT_KIND_WAVEFORM,
              Value.KindCase.WAVEFORM,
              Records::writeWaveform,
              Records::readWaveform),
          new Coding<>(
              PortType.UART_FORMAT,
              PortKind.PORT_KIND_UART_FORMAT,
              Value.KindCase.UART_FORMAT,
              Records::writeFormat,
              Records::readFormat),
          new Coding<>(
              PortType.UART_FRAME,
              PortKind.PORT_KIND_UART_FRAME,
              Value.KindCase.UART_FRAME,
              Records::writeFrame,
              Records::readFrame),
          new Coding<>(
              PortType.ILLEGAL_ACCESS,
              PortKind.PORT_KIND_ILLEGAL_ACCESS,
              Value.KindCase.ILLEGAL_ACCESS,
              Records::writeAccess,
              Records::readAccess),
          new Coding<>(
              PortType.SPI_FRAME,
              PortKind.PORT_KIND_SPI_FRAME,
              Value.KindCase.SPI_FRAME,
              Records::writeSpiFrame,
              Records::readSpiFrame),
          new Coding<>(
              PortType.SPI_REPLY,
              PortKind.PORT_KIND_SPI_REPLY,
              Value.KindCase.SPI_REPLY,
              (value, reply) -> value.setSpiReply(reply.data()),
              Records::readSpiReply),
          new Coding<>(
              PortType.I2C_COMMAND,
              PortKind.PORT_KIND_I2C_COMMAND,
              Value.KindCase.I2C_COMMAND,
              Records::writeI2cCommand,
              Records::readI2cCommand),
          new Coding<>(
              PortType.I2C_REPLY,
              PortKind.PORT_KIND_I2C_REPLY,
              Value.KindCase.I2C_REPLY,
              Records::writeI2cReply,
              Records::readI2cReply),
          new Coding<>(
              PortType.CAN_FRAME,
              PortKind.PORT_KIND_CAN_FRAME,
              Value.KindCase.CAN_FRAME,
              CanRecords::writeFrame,
              CanRecords::readFrame),
          new Coding<>(
              PortType.CAN_EVENT,
              PortKind.PORT_KIND_CAN_EVENT,
              Value.KindCase.CAN_EVENT,
              CanRecords::writeEvent,
              CanRecords::readEvent),
          new Coding<>(
              PortType.CAN_NODE,
              PortKind.PORT_KIND_CAN_NODE,
              Value.KindCase.CAN_NODE,
              CanRecords::writeNode,
              CanRecords::readNode));

  private Values() {}

  public static <T> Value encode(PortType<T> type, T value) {
    return coding(type).write().apply(Value.newBuilder(), value).build();
  }

  public static <T> T decode(PortType<T> type, Value value) {
    Coding<T> coding = coding(type);
    if (value.getKindCase() != coding.valueCase()) {
      String given =
          value.getKindCase() == Value.KindCase.KIND_NOT_SET
              ? "no value"
              : "a value of type " + value.getKindCase().name().toLowerCase(Locale.ROOT);
      throw new IllegalArgumentException(given + " where the type is " + type);
    }
    return coding.read().apply(value);
  }

  public static <T> PortValue portValue(int port, PortType<T> type, T value) {
    return PortValue.newBuilder().setPort(port).setValue(encode(type, value)).build();
  }

  /** Drives a wire with an encoded value. */
  public static <T> void set(Wire<T> wire, Value value) {
    wire.set(decode(wire.type(), value));
  }

  /** Describes a port, with a signal's present value as its initial one. */
  public static <T> PortInfo describe(String name, Port<T> port) {
    PortType<T> type = port.type();
    PortInfo.Builder info =
        PortInfo.newBuilder().setName(name).setKind(coding(type).kind()).setUnit(type.unit());
    return (type.isMessage() ? info : info.setInitial(encode(type, port.get()))).build();
  }

  public static PortType<?> type(PortInfo port) {
    if (port.getKind() == NUMBER.kind()) {
      return PortType.number(port.getUnit());
    }
    for (Coding<?> coding : CODINGS) {
      if (coding.kind() == port.getKind()) {
        return coding.type();
      }
    }
    throw new IllegalArgumentException("the unknown kind " + port.getKindValue());
  }

  public static ResetCause resetCause(int number) {
    return Records.constant(ResetCause.class, number);
  }

  @SuppressWarnings("unchecked")
  private static <T> Coding<T> coding(PortType<T> type) {
    if (!type.unit().isEmpty()) {
      return (Coding<T>) NUMBER;
    }
    for (Coding<?> coding : CODINGS) {
      if (coding.type().equals(type)) {
        return (Coding<T>) coding;
      }
    }
    throw new InputException("a port of type " + type + " cannot cross a bridge");
  }

  private static double finite(double number) {
    if (!Double.isFinite(number)) {
      throw new IllegalArgumentException("the number " + number);
    }
    return number;
  }
}
