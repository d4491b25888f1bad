package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Turns what a chip's monitor tells into events. It holds no state of the chip's. */
final class Recorder implements TimelineListener {
  private final transient Cpu cpu;
  private final transient InterruptMonitor monitor;
  private final transient Measurements measured;
  private final transient List<Consumer<Event>> readers = new ArrayList<>();
  private transient List<Finding> findings = List.of();

  private Recorder(Chip chip) {
    cpu = chip.cpu();
    monitor = InterruptMonitor.of(chip);
    measured = monitor.measurements();
    monitor.addListener(this);
    watchSleep(chip.board().output("CPU.waiting"), Event.Sleep.Mode.WAI);
    watchSleep(chip.board().output("CPU.stopped"), Event.Sleep.Mode.STOP);
  }

  private void watchSleep(Wire<?> output, Event.Sleep.Mode mode) {
    output
        .as(PortType.LEVEL)
        .watch(
            asleep ->
                tell(new Event.Sleep(measured.now(), asleep ? mode : Event.Sleep.Mode.AWAKE)));
  }

  static Recorder of(Chip chip) {
    return chip.extension(Recorder.class, Recorder::new);
  }

  /** {@code reader} first hears how the masks stand. */
  void addReader(Consumer<Event> reader) {
    readers.add(reader);
    reader.accept(masks(measured.now(), cpu.ccw(), cpu.pc()));
  }

  /** Ends all that goes on, and tells the readers nothing after that. */
  void finish() {
    findings = monitor.conclude().findings();
    long now = measured.now();
    for (int vector : measured.requests().vectors()) {
      long since = measured.requests().waitingSince(vector);
      if (since != Requests.NONE) {
        tell(new Event.Unserved(now, vector, since, false));
      }
    }
    for (int depth = measured.depth(); depth > 0; depth--) {
      tell(new Event.Leave(now, Event.Outcome.UNFINISHED, Event.UNKNOWN));
    }
    tell(new Event.End(now));
    readers.clear();
  }

  /** As they stood at {@link #finish}. */
  List<Finding> findings() {
    return findings;
  }

  /** As they stand, without making lazy models catch up. */
  Measurements measurements() {
    return measured;
  }

  Names names() {
    return monitor.names();
  }

  @Override
  public void requested(long time, int vector, boolean raised) {
    if (raised) {
      tell(new Event.Request(time, vector));
    }
  }

  @Override
  public void withdrawn(long time, int vector, long since) {
    tell(new Event.Unserved(time, vector, since, true));
  }

  @Override
  public void lost(long time, int vector, long events) {
    tell(new Event.Lost(time, vector, events));
  }

  @Override
  public void entered(long time, Activation handler) {
    tell(
        new Event.Enter(
            handler.began(),
            handler.vector(),
            handler.level(),
            handler.requested(),
            time,
            handler.address(),
            stackBytes()));
  }

  @Override
  public void left(long time, Activation handler, boolean completed) {
    Event.Outcome outcome = completed ? Event.Outcome.COMPLETED : Event.Outcome.ABANDONED;
    boolean endsNow = completed && handler.ended() == time;
    tell(new Event.Leave(handler.ended(), outcome, endsNow ? stackBytes() : Event.UNKNOWN));
  }

  @Override
  public void masksChanged(long time, int ccw, int address) {
    tell(masks(time, ccw, address));
  }

  @Override
  public void reset(long time) {
    tell(new Event.Reset(time));
    tell(masks(time, cpu.ccw(), cpu.pc()));
  }

  private static Event masks(long time, int ccw, int address) {
    return new Event.Masks(time, (ccw & Ccw.I) != 0, (ccw & Ccw.IPL) >> Ccw.IPL_SHIFT, address);
  }

  private int stackBytes() {
    return Math.max(Event.UNKNOWN, measured.stacks().currentTop() - cpu.get(Register.S));
  }

  private void tell(Event event) {
    for (Consumer<Event> reader : readers) {
      reader.accept(event);
    }
  }
}
