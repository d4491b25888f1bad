package dev.zloop.bench.internal.serve;

import com.google.protobuf.ByteString;
import dev.zloop.bench.internal.control.ClientCommands;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.InputException;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.UartSender;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.proto.v1.MemoryContents;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortList;
import dev.zloop.proto.v1.UartData;
import io.grpc.Status;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** What a client can see of a bench: memory, ports and the far ends of the UARTs. */
final class Inspector {
  private static final int MAX_UART_BYTES = 1 << 20;

  private final RunningBench bench;
  private final Map<String, Line> lines = new HashMap<>();

  Inspector(RunningBench bench) {
    this.bench = bench;
    for (EcuNode ecu : bench.ecus()) {
      Board board = ecu.chip().board();
      board.uarts().forEach(uart -> lines.put(ecu.prefix() + uart, new Line(board, uart)));
    }
  }

  MemoryContents read(String place, int asked) {
    Map.Entry<EcuNode, String> site = bench.split(place);
    Chip chip = site.getKey().chip();
    Variable variable = chip.variable(site.getValue());
    if (asked == 0 && variable.size() == 0) {
      throw new InputException(place + " has no known size; give a length");
    }
    int length = ClientCommands.requireLength(asked == 0 ? variable.size() : asked);
    MemoryContents.Builder contents =
        MemoryContents.newBuilder()
            .setTime(bench.simulation().now())
            .setAddress(variable.address())
            .setIsBitField(variable.isBitField())
            .setData(ByteString.copyFrom(chip.peek(variable.address(), length)));
    if (length == variable.size()) {
      contents.setType(variable.type().name()).setText(variable.text());
      if (variable.format().isFloat()) {
        contents.setReal(variable.number());
      } else if (variable.isNumber()) {
        contents.setInteger(variable.integer());
      }
    }
    return contents.build();
  }

  PortList ports() {
    PortList.Builder list = PortList.newBuilder();
    for (EcuNode ecu : bench.ecus()) {
      for (Pins.Pad pad : ecu.chip().pins().all()) {
        list.addInputs(Values.describe(ecu.prefix() + pad.name(), pad.drive()));
        list.addOutputs(Values.describe(ecu.prefix() + pad.name(), pad.level()));
      }
      for (Slot slot : ecu.chip().board().slots()) {
        slot.inputs().values().forEach(port -> describe(ecu, port).ifPresent(list::addInputs));
        slot.outputs().values().forEach(port -> describe(ecu, port).ifPresent(list::addOutputs));
      }
    }
    return list.build();
  }

  /** Empty for a type of port that the protocol does not carry. */
  private static Optional<PortInfo> describe(EcuNode ecu, Wire<?> port) {
    try {
      return Optional.of(Values.describe(ecu.prefix() + port.name(), port));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  void requireRoom(UartData data) {
    if (line(data.getUart()).sender.waiting() + data.getData().size() > MAX_UART_BYTES) {
      throw Requests.error(
          Status.RESOURCE_EXHAUSTED,
          "at most 1 MiB can wait for " + data.getUart() + "; let it run first");
    }
  }

  UartData receive(String uart) {
    Line line = line(uart);
    if (bench.simulation().isHalted()) {
      line.receiver.flush();
    }
    if (line.lost > 0 && line.received.size() == 0) {
      long lost = line.lost;
      line.lost = 0;
      throw Requests.error(
          Status.DATA_LOSS, lost + " bytes from " + uart + " were dropped, as 1 MiB was waiting");
    }
    ByteString bytes = ByteString.copyFrom(line.received.toByteArray());
    line.received.reset();
    return UartData.newBuilder()
        .setTime(bench.simulation().now())
        .setUart(fullName(uart))
        .setData(bytes)
        .build();
  }

  private String fullName(String uart) {
    Map.Entry<EcuNode, String> site = bench.split(uart);
    return site.getKey().prefix() + site.getKey().chip().board().uart(site.getValue());
  }

  private Line line(String uart) {
    return Objects.requireNonNull(lines.get(fullName(uart)));
  }

  private static final class Line {
    private final ByteArrayOutputStream received = new ByteArrayOutputStream();
    private final UartSender sender;
    private final UartReceiver receiver;
    private long lost;

    Line(Board board, String uart) {
      sender = board.uartSender(uart);
      receiver = new UartReceiver(board, uart, this::take);
    }

    private void take(UartFrame frame) {
      if (frame.isBreak()) {
        return;
      }
      if (lost > 0 || received.size() == MAX_UART_BYTES) {
        lost++;
      } else {
        received.write(frame.data());
      }
    }
  }
}
