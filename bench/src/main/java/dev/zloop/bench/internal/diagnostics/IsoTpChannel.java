package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bench.internal.serve.Listener;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tester's side of ISO 15765-2 on classic CAN, with normal addressing. */
final class IsoTpChannel extends DiagnosticChannel {
  /** Go on, with no limit to a block and no pause between frames. */
  private static final List<Integer> CLEAR_TO_SEND = List.of(Segments.FLOW_CONTROL << 4, 0, 0);

  private static final int WAIT = 1;
  private static final int OVERFLOW = 2;
  private static final int MAX_SEPARATION_MILLIS = 0x7F;
  private static final String FLOW = "flow control";

  private final Consumer<CanFrame> sender;
  private DiagnosticRequest.@Nullable OverCan route;
  private @Nullable CanFrame onItsWay;
  private boolean awaitsFlowControl;

  /** How many frames may be sent before the next flow control. */
  private int allowed;

  private long separation;

  IsoTpChannel(String name, CanBus bus, Scheduler home, Listener listener) {
    super(Long.BYTES, home, listener);
    sender = bus.from(home, bus.addTester(name)::send);
    bus.tap(home, this::see);
  }

  @Override
  void begin(DiagnosticRequest request) {
    route = (DiagnosticRequest.OverCan) request.route();
    allowed = 1;
    super.begin(request);
  }

  @Override
  void end() {
    super.end();
    route = null;
    onItsWay = null;
    awaitsFlowControl = false;
  }

  @Override
  void proceed() {
    onItsWay = send(unsent.element());
  }

  private CanFrame send(List<Integer> bytes) {
    DiagnosticRequest.OverCan way = Objects.requireNonNull(route);
    var data = new byte[way.padding() < 0 ? bytes.size() : Long.BYTES];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) (i < bytes.size() ? bytes.get(i) : way.padding());
    }
    CanFrame frame = CanFrame.of(way.to().id(), way.to().extended(), data);
    sender.accept(frame);
    return frame;
  }

  private void see(CanFrame frame) {
    if (frame.equals(onItsWay)) {
      crossed();
    } else if (route != null
        && frame.id() == route.from().id()
        && frame.extended() == route.from().extended()
        && !frame.remote()) {
      byte[] data = frame.bytes();
      List<Integer> bytes = IntStream.range(0, data.length).mapToObj(i -> data[i] & 0xFF).toList();
      if (awaitsFlowControl && data.length > 0 && bytes.get(0) >> 4 == Segments.FLOW_CONTROL) {
        obey(bytes);
      } else if ((unsent.isEmpty() || awaitsFlowControl) && receive(bytes)) {
        send(CLEAR_TO_SEND);
      }
    }
  }

  private void crossed() {
    onItsWay = null;
    unsent.remove();
    if (unsent.isEmpty()) {
      listener.sent();
    } else if (--allowed == 0) {
      awaitsFlowControl = true;
      listener.awaits(FLOW, 0);
    } else {
      listener.awaits(SENDING, separation);
      pause.after(separation);
    }
  }

  private void obey(List<Integer> flow) {
    int status = flow.get(0) & 0xF;
    if (flow.size() < CLEAR_TO_SEND.size() || status > WAIT) {
      listener.failed(
          (status == OVERFLOW ? "the ECU has no room for the request: " : "wrong flow control: ")
              + LinProtocol.spell(flow));
    } else if (status == WAIT) {
      listener.awaits(FLOW, 0);
    } else {
      int code = flow.get(2);
      // A reserved code counts as the longest time.
      separation =
          code > 0xF0 && code <= 0xF9
              ? Time.micros(100L * (code - 0xF0))
              : Time.millis(Math.min(code, MAX_SEPARATION_MILLIS));
      allowed = flow.get(1) == 0 ? Integer.MAX_VALUE : flow.get(1);
      awaitsFlowControl = false;
      listener.awaits(SENDING, separation);
      pause.after(separation);
    }
  }
}
