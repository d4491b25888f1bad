package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.database.Message;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bench.internal.network.MessageModel;
import dev.zloop.bench.internal.network.Network;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.PortType;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.peripherals.internal.lin.LinEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Listens to a bench's CAN bus, its LIN buses and both directions of its UARTs. */
final class Traffic {
  private final List<Lane> lanes = new ArrayList<>();

  private Traffic() {}

  static List<Lane> listen(RunningBench bench) {
    var traffic = new Traffic();
    traffic.listenToCan(bench);
    for (EcuNode ecu : bench.ecus()) {
      LinFeature.of(ecu).ifPresent(bus -> traffic.listenToLin(ecu, bus));
      for (String uart : ecu.chip().board().uarts()) {
        traffic.listenToUart(ecu, ecu.chip().board().output(uart + ".tx"));
        Optional.ofNullable(ecu.chip().board().slot(uart).inputs().get("rx"))
            .filter(port -> port.type().equals(PortType.UART_FRAME))
            .ifPresent(port -> traffic.listenToUart(ecu, port));
      }
    }
    return traffic.lanes;
  }

  private Lane addLane(String name, boolean isText) {
    var lane = new Lane(name, isText);
    lanes.add(lane);
    return lane;
  }

  private void listenToCan(RunningBench bench) {
    Lane lane = addLane("CAN", false);
    Map<Integer, String> names = messageNames(bench.ecu().networks().can());
    bench
        .can()
        .observeAttempts(
            each -> lane.add(each.start(), each.end(), !each.isGood(), () -> text(each, names)));
  }

  private static String text(CanBus.Attempt attempt, Map<Integer, String> names) {
    CanFrame frame = attempt.frame();
    return frame
        + names.getOrDefault(key(frame.id(), frame.extended()), "")
        + " from "
        + attempt.sender()
        + (attempt.isGood() ? "" : ": error frame");
  }

  private void listenToLin(EcuNode ecu, LinFeature bus) {
    Lane lane = addLane(ecu.prefix() + "LIN", false);
    Map<Integer, String> names = messageNames(ecu.networks().lin());
    bus.observe(
        event -> lane.add(event.start(), event.end(), event.isProblem(), () -> text(event, names)));
  }

  private static String text(LinEvent event, Map<Integer, String> names) {
    return event.id() == LinEvent.NO_ID
        ? LinFeature.describe(event)
        : Hex.of(event.id(), 2)
            + names.getOrDefault(event.id(), "")
            + " "
            + LinFeature.describe(event);
  }

  private static Map<Integer, String> messageNames(Optional<Network> network) {
    Map<Integer, String> names = new HashMap<>();
    for (MessageModel model : network.map(Network::models).orElse(List.of())) {
      Message message = model.message();
      names.putIfAbsent(key(message.id(), message.extended()), " " + message.name());
    }
    return names;
  }

  private static int key(int id, boolean extended) {
    return extended ? ~id : id;
  }

  private void listenToUart(EcuNode ecu, Wire<?> port) {
    Lane lane = addLane(ecu.prefix() + port.name(), true);
    Board board = ecu.chip().board();
    port.as(PortType.UART_FRAME)
        .watch(
            frame -> {
              long now = board.scheduler().now();
              lane.add(now, now + frame.duration(), false, () -> text(frame));
            });
  }

  private static String text(UartFrame frame) {
    return frame.isBreak() ? "<break>" : Character.toString(frame.data());
  }
}
