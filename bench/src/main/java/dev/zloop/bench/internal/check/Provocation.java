package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.judge.Hazard;
import dev.zloop.bench.internal.check.learn.Learner;
import dev.zloop.bench.internal.check.learn.Masks;
import dev.zloop.bench.internal.check.learn.Source;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.inject.Injector;
import dev.zloop.bench.internal.inject.Moment;
import dev.zloop.bench.internal.inject.RaisedRequest;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bench.internal.sweep.Results;
import dev.zloop.bench.internal.sweep.Schedule;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Makes the worst cases happen: the longest wait of a vector, and the deepest nesting. */
final class Provocation {
  private static final int MAX_NESTING_RUNS = 256;
  private static final long MAX_DURATION = Time.millis(100);
  private static final long MAX_INSTRUCTIONS = 1_000_000;

  /** A guard can stop a handler at its second level, so the third shows that nothing does. */
  private static final int RE_ENTRIES = 3;

  private record Event(long time, Source source) {}

  private final Laboratory lab;
  private final EcuNode ecu;
  private final Chip chip;
  private final Check.Subject subject;
  private final Learner learned;
  private final Results results;
  private final InterruptMonitor monitor;
  private final long start;
  private final Runnable rewind;
  private int runs;

  Provocation(Laboratory lab, Check.Subject subject, long start, Results results) {
    this.lab = lab;
    this.subject = subject;
    this.start = start;
    this.results = results;
    ecu = lab.ecu(subject.ecu());
    chip = ecu.chip();
    learned = subject.learned();
    monitor = InterruptMonitor.of(chip);
    rewind = lab.approach(start);
  }

  private List<Source> movable() {
    return learned.sources().stream().filter(each -> each.hungriestEvent().isPresent()).toList();
  }

  /** The event comes as its longest blocking begins: alone, and with all that can get ahead. */
  void longestWait(Source source) {
    run(List.of(new Event(start, source)));
    List<Event> all =
        movable().stream()
            .filter(other -> other.level() >= source.level())
            .map(other -> new Event(start, other))
            .toList();
    if (all.size() > 1) {
      run(all);
    }
  }

  /** Each further event comes where the handler before it has most on the stack. */
  void deepestNesting() {
    movable().forEach(source -> nest(List.of(new Event(start, source))));
  }

  /** The event comes inside a real run of its own handler, and then inside that. */
  void reEntry(Source source) {
    nest(List.of(new Event(start, source)));
  }

  private void nest(List<Event> events) {
    if (runs++ >= MAX_NESTING_RUNS) {
      return;
    }
    Probe probe = run(events);
    for (Source next : probe.reEntries < RE_ENTRIES ? movable() : List.<Source>of()) {
      long arrival = probe.deepestArrival[next.level()];
      if (arrival != Time.NEVER) {
        List<Event> more = new ArrayList<>(events);
        more.add(new Event(arrival, next));
        nest(more);
      }
    }
  }

  private Probe run(List<Event> events) {
    rewind.run();
    long lostBefore = lost(events);
    Injector injector = Injector.of(ecu);
    for (Event event : events) {
      var request = new RaisedRequest(chip, event.source().hungriestEvent().orElseThrow());
      injector.add(ecu, request, Moment.at(event.time()));
    }
    injector.arm();
    var probe = new Probe(events);
    chip.cpu().addTracer(probe);
    Stop stop;
    try {
      stop = lab.runTo(start + MAX_DURATION);
    } finally {
      chip.cpu().removeTracer(probe);
      chip.cpu().haltAtInstruction(Cpu.NO_LIMIT);
    }
    results.tried();
    // An event that has run into the real one has not been moved, but added.
    if (lost(events) == lostBefore) {
      judge(events, probe, stop);
    }
    return probe;
  }

  private long lost(List<Event> events) {
    Measurements measured = monitor.measurements();
    return events.stream()
        .mapToLong(each -> measured.of(each.source().vector()).lost().count())
        .sum();
  }

  private void judge(List<Event> events, Probe probe, Stop stop) {
    List<Schedule.Arrival> arrivals = new ArrayList<>();
    for (Event event : events) {
      arrivals.add(
          new Schedule.Arrival(
              event.time(),
              0,
              event.source().hungriestEvent().orElseThrow(),
              "the instruction at " + monitor.names().address(probe.during[arrivals.size()])));
    }
    var schedule = new Schedule(List.copyOf(arrivals), ecu.name(), stop.time());
    results.measure(monitor, ecu.name(), schedule);
    if (probe.reEntries >= RE_ENTRIES) {
      String name = monitor.names().vector(probe.lastVector);
      results.add(
          Explanation.failure(
              ecu,
              Hazard.RE_ENTRY.identity() + ":" + name,
              name + " can enter itself",
              "%s is active %s times at once, so nothing bounds its stack\nit lets its own level in at %s"
                  .formatted(
                      name, RE_ENTRIES, Explanation.place(chip, probe.during[events.size() - 1])),
              stop.time()),
          schedule);
    }
    stackOverflow(ecu, learned, schedule, results);
    if (subject.hasChecks()) {
      for (CheckResult check : Check.failedChecks(lab.bench(), stop)) {
        // Expectations are about the whole run, which this is not.
        if (check.group().equals(Checks.GROUP)) {
          results.add(check, schedule);
        }
      }
    }
  }

  /** Reports a stack that has left the linker's room for it, or else has run into variables. */
  static void stackOverflow(EcuNode ecu, Learner learned, Schedule schedule, Results results) {
    Chip chip = ecu.chip();
    InterruptMonitor monitor = InterruptMonitor.of(chip);
    OptionalInt floor = Checks.findLinkedFloor(chip);
    StackUse use =
        monitor.measurements().stacks().all().stream()
            .filter(each -> each.top() > floor.orElse(0))
            .reduce((one, other) -> floor.isEmpty() || one.top() <= other.top() ? one : other)
            .orElse(null);
    if (use == null) {
      return;
    }
    OptionalInt overrun =
        floor.isPresent()
            ? IntStream.of(floor.getAsInt()).filter(at -> use.lowest() < at).findFirst()
            : IntStream.range(use.lowest(), use.top()).filter(learned::isVariable).findFirst();
    if (overrun.isPresent()) {
      String where =
          floor.isPresent()
              ? "the linker gave it " + (use.top() - floor.getAsInt())
              : "that overwrites " + monitor.names().address(overrun.getAsInt());
      results.add(
          Explanation.failure(
              ecu,
              Hazard.STACK_OVERFLOW.identity() + ":" + Hex.address(use.top()),
              "the stack overflows",
              monitor.names().stack(use) + "\n" + where,
              use.reachedAt()),
          schedule);
    }
  }

  /** Follows a run until its events have been served. */
  private final class Probe implements InstructionTracer {
    final long[] deepestArrival = new long[Masks.XIRQ_LEVEL + 1];
    final int[] during;
    final int lastVector;
    int reEntries;
    private final int[] deepest = new int[Masks.XIRQ_LEVEL + 1];
    private final List<Event> events;
    private final long lastTime;
    private final ActiveHandlers handlers = chip.diagnosis().handlers();
    private final Measurements measured = monitor.measurements();
    private final Masks masks = new Masks();
    private long entered = Time.NEVER;
    private long arrival = Time.NEVER;
    private long instructions;

    Probe(List<Event> events) {
      this.events = events;
      during = new int[events.size()];
      lastVector = events.get(events.size() - 1).source().vector();
      lastTime = events.get(events.size() - 1).time();
      Arrays.fill(deepestArrival, Time.NEVER);
      Arrays.fill(deepest, Integer.MAX_VALUE);
    }

    @Override
    public void executing(Instruction instruction, long time) {
      Cpu cpu = chip.cpu();
      int open = masks.open(cpu.ccw(), instruction.operation());
      for (int i = 0; i < during.length; i++) {
        during[i] = time < events.get(i).time() ? instruction.address() : during[i];
      }
      int depth = handlers.depth();
      if (time < lastTime) {
        return;
      }
      if (depth > 0
          && entered == Time.NEVER
          && handlers.at(depth).vector() == lastVector
          && handlers.at(depth).entered() > lastTime) {
        entered = handlers.at(depth).entered();
        reEntries =
            (int) handlers.current().stream().filter(each -> each.vector() == lastVector).count();
      }
      boolean isInside = depth > 0 && handlers.at(depth).entered() == entered;
      for (int level = 1; isInside && level < deepest.length; level++) {
        if ((open >> level & 1) != 0
            && cpu.get(Register.S) < deepest[level]
            && arrival != Time.NEVER) {
          deepest[level] = cpu.get(Register.S);
          deepestArrival[level] = arrival;
        }
      }
      arrival = isInside ? time + 1 : Time.NEVER;
      boolean isOver = depth == 0 && events.stream().noneMatch(this::waits);
      if (isOver || ++instructions == MAX_INSTRUCTIONS) {
        cpu.haltAtInstruction(cpu.instructions() + 1);
      }
    }

    private boolean waits(Event event) {
      return measured.requests().waitingSince(event.source().vector()) >= 0;
    }
  }
}
