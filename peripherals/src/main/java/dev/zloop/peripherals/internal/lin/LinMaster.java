package dev.zloop.peripherals.internal.lin;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Drives the bus from a schedule. It does not listen: a {@link LinMonitor} judges the frames. */
public final class LinMaster implements Peripheral {
  private static final int BREAK_BITS = 13;

  /**
   * @param start when the first slot begins
   * @param opening slots that are run once, before the others
   * @param rounds how often the slots are run
   */
  public record Schedule(
      long bitTime, long start, List<LinSlot> opening, long rounds, List<LinSlot> slots) {
    public Schedule(long bitTime, long start, long rounds, List<LinSlot> slots) {
      this(bitTime, start, List.of(), rounds, slots);
    }

    private boolean has(long index) {
      return index < opening.size()
          || (!slots.isEmpty() && (index - opening.size()) / slots.size() < rounds);
    }

    private LinSlot get(long index) {
      return index < opening.size()
          ? opening.get((int) index)
          : slots.get((int) ((index - opening.size()) % slots.size()));
    }
  }

  private record Edge(long time, boolean high) {}

  private final PeripheralContext context;
  private final transient Schedule schedule;
  private final LinMonitor monitor;
  private final Output<Drive> pin;
  private final Timer nextSlot;
  private final Timer nextEdge;
  private final Deque<Edge> edges = new ArrayDeque<>();
  private final Deque<LinSlot> inserted = new ArrayDeque<>();
  private long slotsBegun;
  private long start;
  private long slotEnd;

  public LinMaster(PeripheralContext context, Schedule schedule, LinMonitor monitor) {
    this.context = context;
    this.schedule = schedule;
    this.monitor = monitor;
    pin = context.output("drive", PortType.DRIVE);
    nextSlot = context.timer(this::beginSlot);
    nextEdge = context.timer(this::edge);
  }

  @Override
  public void reset(ResetCause cause) {
    slotsBegun = 0;
    edges.clear();
    inserted.clear();
    slotEnd = context.now();
    start = Time.after(context.now(), schedule.start());
    planSlot();
  }

  /** Puts a slot in after the present one. The rest of the schedule waits for it. */
  public void insert(LinSlot slot) {
    inserted.add(slot);
    planSlot();
  }

  private void planSlot() {
    if (!inserted.isEmpty()) {
      nextSlot.at(Math.max(slotEnd, context.now()));
    } else if (schedule.has(slotsBegun)) {
      nextSlot.at(Math.max(slotEnd, start));
    }
  }

  private void beginSlot() {
    LinSlot slot = inserted.isEmpty() ? schedule.get(slotsBegun++) : inserted.remove();
    slotEnd = Time.after(context.now(), slot.duration());
    planSlot();
    if (slot instanceof LinSlot.Deferred deferred) {
      slot = deferred.contents().get();
    }
    if (slot instanceof LinSlot.Frame frame) {
      monitor.announce(frame);
      send(frame);
    } else if (slot instanceof LinSlot.WakeUp wakeUp) {
      edges.add(new Edge(context.now(), false));
      edges.add(new Edge(context.now() + wakeUp.pulse(), true));
      edge();
    }
  }

  private void send(LinSlot.Frame frame) {
    var format = new UartFormat(schedule.bitTime(), Byte.SIZE, UartFormat.Parity.NONE);
    List<UartFrame> fields = new ArrayList<>();
    fields.add(UartFrame.lineBreak(format, BREAK_BITS));
    fields.add(UartFrame.character(format, LinProtocol.SYNC));
    fields.add(UartFrame.character(format, frame.protectedId()));
    frame.response().forEach(next -> fields.add(UartFrame.character(format, next)));
    long time = context.now();
    boolean level = true;
    for (UartFrame field : fields) {
      for (int bit = 0; bit < field.bits(); bit++, time += format.bitTime()) {
        if (field.level(bit) != level) {
          level = !level;
          edges.add(new Edge(time, level));
        }
      }
    }
    edge();
  }

  private void edge() {
    Edge due = edges.remove();
    nextEdge.at(edges.isEmpty() ? Time.NEVER : edges.element().time());
    pin.set(due.high() ? Drive.FLOATING : Drive.LOW);
  }
}
