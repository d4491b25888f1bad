package dev.zloop.bench.internal.serve;

import com.google.protobuf.ByteString;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.chip.SerialEnd;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.proto.v1.MemoryContents;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortList;
import dev.zloop.proto.v1.Value;
import io.grpc.Status;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A client's reach into a chip: its memory, its ports and the far ends of its UARTs. */
final class Inspector {
  private static final int LONGEST_TRANSFER = 1 << 19;
  private static final int MAX_UART_BYTES = 1 << 20;

  private final Chip chip;
  private final Map<String, Line> lines = new HashMap<>();

  Inspector(Chip chip) {
    this.chip = chip;
    chip.board().uarts().forEach(uart -> lines.put(uart, new Line(uart)));
  }

  MemoryContents read(String place, int asked) {
    Place symbol = chip.place(place);
    if (asked == 0 && symbol.size() == 0) {
      throw new InputException(place + " has no known size; give a length");
    }
    int length = requireLength(asked == 0 ? symbol.size() : asked);
    return MemoryContents.newBuilder()
        .setTime(chip.now())
        .setAddress(symbol.address())
        .setData(ByteString.copyFrom(chip.peek(symbol.address(), length)))
        .build();
  }

  /** Up to four bytes are one access, as a 16-bit register needs; more are written one by one. */
  void write(String place, byte[] data) {
    int address = chip.address(place);
    chip.requireMapped(address, requireLength(data.length));
    if (data.length <= Integer.BYTES) {
      chip.poke(address, data.length, new BigInteger(1, data).intValue());
      return;
    }
    for (int i = 0; i < data.length; i++) {
      chip.poke(address + i, 1, Byte.toUnsignedInt(data[i]));
    }
  }

  private static int requireLength(int length) {
    if (length < 1 || length > LONGEST_TRANSFER) {
      throw new InputException(
          "a transfer has 1 to "
              + LONGEST_TRANSFER
              + " bytes, not "
              + Integer.toUnsignedString(length));
    }
    return length;
  }

  PortList ports() {
    PortList.Builder list = PortList.newBuilder();
    for (Pins.Pad pad : chip.pins().all()) {
      list.addInputs(Values.describe(pad.name(), pad.drive()));
      list.addOutputs(Values.describe(pad.name(), pad.level()));
    }
    for (Slot slot : chip.board().slots()) {
      slot.inputs().values().forEach(port -> describe(port).ifPresent(list::addInputs));
      slot.outputs().values().forEach(port -> describe(port).ifPresent(list::addOutputs));
    }
    return list.build();
  }

  /** Empty for a type of port that the protocol does not carry. */
  private static Optional<PortInfo> describe(Wire<?> port) {
    try {
      return Optional.of(Values.describe(port.name(), port));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  Wire<?> signal(String name) {
    Wire<?> port = chip.pins().port(name);
    if (port.type().isMessage()) {
      throw new InputException(name + " carries messages and has no value; subscribe to it");
    }
    return port;
  }

  void drive(String name, Value value) {
    Wire<?> port = chip.pins().input(name);
    if (port.fixedSource().isPresent() && !port.type().isMessage()) {
      throw new InputException(name + " is already driven by " + port.source().get().name());
    }
    if (port.type().equals(PortType.DRIVE) && value.hasLevel()) {
      port.as(PortType.DRIVE).set(Drive.of(value.getLevel()));
    } else {
      set(name, port, value);
    }
  }

  private static <T> void set(String name, Wire<T> port, Value value) {
    T decoded;
    try {
      decoded = Values.decode(port.type(), value);
    } catch (IllegalArgumentException e) {
      throw new InputException(name + " cannot take " + e.getMessage());
    }
    port.set(decoded);
  }

  void send(String uart, byte[] data) {
    SerialEnd end = line(uart).end;
    if (end.waiting() + data.length > MAX_UART_BYTES) {
      throw Requests.error(
          Status.RESOURCE_EXHAUSTED, "at most 1 MiB can wait for " + uart + "; let it run first");
    }
    end.send(data);
  }

  byte[] receive(String uart) {
    Line line = line(uart);
    if (line.lost > 0 && line.received.size() == 0) {
      long lost = line.lost;
      line.lost = 0;
      throw Requests.error(
          Status.DATA_LOSS, lost + " bytes from " + uart + " were dropped, as 1 MiB was waiting");
    }
    byte[] bytes = line.received.toByteArray();
    line.received.reset();
    return bytes;
  }

  private Line line(String uart) {
    return Objects.requireNonNull(lines.get(chip.board().uart(uart)));
  }

  private final class Line {
    private final ByteArrayOutputStream received = new ByteArrayOutputStream();
    private final SerialEnd end;
    private long lost;

    Line(String uart) {
      end = new SerialEnd(chip.board(), uart, this::take);
    }

    private void take(byte next) {
      if (lost > 0 || received.size() == MAX_UART_BYTES) {
        lost++;
      } else {
        received.write(next);
      }
    }
  }
}
