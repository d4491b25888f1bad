package dev.zloop.bench.internal.live;

import com.google.protobuf.ByteString;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.peripherals.internal.pim.PimFactory;
import dev.zloop.proto.v1.ClientCommand;
import dev.zloop.proto.v1.ResetRequest;
import dev.zloop.proto.v1.UartData;
import dev.zloop.proto.v1.WritePortRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** An input that the page's user can set. Only {@link #command} is for the server's threads. */
final class Control {
  enum Kind {
    PIN,
    LEVEL,
    NUMBER,
    INTEGER,
    TEXT,
    RESET
  }

  final String label;
  final Kind kind;
  private final String target;
  private final @Nullable Wire<?> wire;
  private final String unit;
  private final Map<String, Double> valueNames;
  private BooleanSupplier isShown = () -> false;
  private double min;
  private double max = 1;
  private double step;

  /** {@code target} is the name that a client's command has for it. */
  Control(String label, String target, Kind kind, @Nullable Wire<?> wire) {
    this.label = label;
    this.target = target;
    this.kind = kind;
    this.wire = wire;
    unit = wire == null ? "" : wire.type().unit();
    valueNames = wire == null ? Map.of() : new LinkedHashMap<>(wire.meaning().valueNames());
    step = kind == Kind.INTEGER ? 1 : 0;
  }

  /** For a {@linkplain Probe.Signal#isNumeric numeric} input. */
  static Control of(String label, String target, Wire<?> input) {
    PortType<?> type = input.type();
    Kind kind = type.equals(PortType.INTEGER) ? Kind.INTEGER : Kind.NUMBER;
    if (Probe.Signal.isLogic(type)) {
      kind = type.equals(PortType.DRIVE) ? Kind.PIN : Kind.LEVEL;
    }
    var control = new Control(label, target, kind, input);
    // Nothing says how far a port may go, so its first value is put in the middle.
    double first = Double.isNaN(control.read()) ? 0 : control.read();
    double least = type.unit().equals("V") ? 5 : kind == Kind.INTEGER ? 100 : 1;
    return control.range(Math.min(0, 2 * first), first > 0 ? 2 * first : first < 0 ? 0 : least);
  }

  boolean isOf(Wire<?> input) {
    return wire == input;
  }

  /** Says when the page shows it unasked. */
  Control showWhen(BooleanSupplier condition) {
    isShown = condition;
    return this;
  }

  /** The ends of its slider. A typed value may lie beyond them. */
  Control range(double low, double high) {
    min = low;
    max = high;
    return this;
  }

  double min() {
    return min;
  }

  double max() {
    return max;
  }

  void setStep(double size) {
    step = size;
  }

  private double read() {
    double value = wire == null ? Double.NaN : Probe.Signal.number(wire.get());
    return value == PimFactory.NO_VOLTAGE ? Double.NaN : value;
  }

  Map<String, Object> describe() {
    return Map.of(
        "label", label,
        "kind", ResultJson.word(kind),
        "unit", unit,
        "min", min,
        "max", max,
        "step", step,
        "names", valueNames);
  }

  /** Its value, and whether it is shown unasked. */
  List<Object> state() {
    return List.of(read(), isShown.getAsBoolean());
  }

  /** Refuses all that the bench would, since a bad command would end the run and its replay. */
  ClientCommand command(String typed) {
    ClientCommand.Builder command = ClientCommand.newBuilder();
    return (switch (kind) {
          case PIN ->
              write(PortType.DRIVE, typed.equals("z") ? Drive.FLOATING : Drive.of(level(typed)));
          case LEVEL -> write(PortType.LEVEL, level(typed));
          case NUMBER -> write(PortType.number(unit), number(typed));
          case INTEGER -> write(PortType.INTEGER, integer(typed));
          case TEXT ->
              command.setSendUart(
                  UartData.newBuilder().setUart(target).setData(ByteString.copyFromUtf8(typed)));
          case RESET -> command.setReset(ResetRequest.newBuilder().setEcu(target));
        })
        .build();
  }

  private <T> ClientCommand.Builder write(PortType<T> type, T value) {
    return ClientCommand.newBuilder()
        .setWritePort(
            WritePortRequest.newBuilder().setPort(target).setValue(Values.encode(type, value)));
  }

  private boolean level(String typed) {
    if (!typed.matches("[01]")) {
      throw new InputException(label + " takes " + (kind == Kind.PIN ? "0, 1 or z" : "0 or 1"));
    }
    return typed.equals("1");
  }

  double number(String typed) {
    double value = Value.from(label, () -> Value.number(typed, unit, label));
    if (!Double.isFinite(value)) {
      throw new InputException(label + " cannot take so large a number");
    }
    return value;
  }

  private int integer(String typed) {
    double value = number(typed);
    if (value != (int) value) {
      throw new InputException(label + " takes a whole number of 32 bits");
    }
    return (int) value;
  }
}
