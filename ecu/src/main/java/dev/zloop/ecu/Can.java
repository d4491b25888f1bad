package dev.zloop.ecu;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanTester;
import java.util.List;

/**
 * The other end of an {@link Ecu}'s CAN bus: a node that acknowledges every frame, at the
 * firmware's own bit rate.
 */
public final class Can {
  private final CanBus bus;
  private final CanTester tester;
  private final transient History<CanFrame> received;

  Can(CanBus bus, String name, History<CanFrame> received) {
    this.bus = bus;
    this.received = received;
    tester = bus.addTester(name);
    tester.onFrame(received::add);
  }

  /** Queues frames, which wait until the firmware is on the bus and then arbitrate in order. */
  public void send(CanFrame... frames) {
    for (CanFrame frame : frames) {
      tester.send(frame);
    }
  }

  /** The frames of others that have ended without an error. */
  public List<CanFrame> received() {
    return received.entries();
  }

  /** Stops or resumes acknowledging, to see what the firmware does alone on a bus. */
  public void acknowledge(boolean acknowledges) {
    bus.setPartner(acknowledges);
  }
}
