package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.bound.ResponseTimes;
import dev.zloop.bench.internal.check.bound.StackBound;
import dev.zloop.bench.internal.check.learn.Learner;
import dev.zloop.bench.internal.check.learn.Masks;
import dev.zloop.bench.internal.check.learn.Source;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What follows from the undisturbed run alone: the worst cases, and what it has not reached. */
final class Survey {
  private static final int MAX_NAMED = 8;

  /** A handler that this many vectors share is the firmware's catch-all. */
  private static final int CATCH_ALL = 4;

  private static final String ROW = "  %-14s %5s %12s %12s %12s %12s";

  private final Chip chip;
  private final Learner learned;
  private final Names names;
  private final Measurements measured;
  private final StackBound bound;
  final List<String> lines = new ArrayList<>();
  final Map<String, Object> facts = new LinkedHashMap<>();

  Survey(Chip chip, Learner learned) {
    this.chip = chip;
    this.learned = learned;
    names = InterruptMonitor.of(chip).names();
    measured = InterruptMonitor.of(chip).measurements();
    bound = new StackBound(chip, learned);
    responses();
    stack();
    coverage();
    idleHandlers();
    if (learned.sources().isEmpty()) {
      lines.add(
          "warning: no handler ran, so nothing was tried; run for longer, or give it traffic");
    }
    if (learned.exceededSites() > 0) {
      lines.add(
          "warning: only the first %s pairs of an instruction and an address were looked at"
              .formatted(learned.exceededSites()));
    }
  }

  private void responses() {
    List<Source> sources = List.copyOf(learned.sources());
    List<ResponseTimes.Load> loads = new ArrayList<>();
    for (Source source : sources) {
      loads.add(
          new ResponseTimes.Load(
              source.level(),
              measured.of(source.vector()).own().most(),
              source.shortestInterval(),
              learned.blocking().longest(source.level())));
    }
    if (!sources.isEmpty()) {
      lines.add("worst response times, an estimate from the measured run and blocking times");
      lines.add(
          ROW.formatted("vector", "level", "longest run", "interval", "blocking", "estimate"));
    }
    Map<String, Object> vectors = new LinkedHashMap<>();
    for (int i = 0; i < sources.size(); i++) {
      ResponseTimes.Load load = loads.get(i);
      int vector = sources.get(i).vector();
      OptionalLong calculated = ResponseTimes.estimate(loads, i);
      // The calculation knows nothing of a wait behind an enable bit.
      long estimate = Math.max(calculated.orElse(0), measured.worstResponse(vector).value());
      lines.add(
          ROW.formatted(
              names.vector(vector),
              load.level() == Masks.XIRQ_LEVEL ? "-" : load.level(),
              Time.format(load.run()),
              load.interval() == Time.NEVER ? "-" : Time.format(load.interval()),
              Time.format(load.blocking()),
              calculated.isPresent() ? Time.format(estimate) : "no bound"));
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("level", load.level());
      entry.put("events", sources.get(i).events());
      entry.put("run_ps", load.run());
      if (load.interval() != Time.NEVER) {
        entry.put("interval_ps", load.interval());
      }
      entry.put("blocking_ps", load.blocking());
      calculated.ifPresent(any -> entry.put("estimated_response_ps", estimate));
      vectors.put(names.vector(vector), entry);
    }
    facts.put("vectors", vectors);
  }

  private void stack() {
    int used = measured.stacks().deepest().map(StackUse::bytes).orElse(0);
    List<String> gaps = new ArrayList<>();
    bound
        .gaps()
        .forEach(
            gap ->
                gaps.add(
                    gap.reason().description() + " at " + Explanation.place(chip, gap.address())));
    bound.reEntering().forEach(vector -> gaps.add(names.vector(vector) + " lets its own level in"));
    if (used > bound.bytes() && gaps.isEmpty()) {
      gaps.add("the run has used a way that the analysis does not know");
    }
    int bytes = Math.max(used, bound.bytes());
    OptionalInt size = linkedSize();
    lines.add(
        "stack: %s %s bytes by static analysis, %s in this run%s"
            .formatted(
                gaps.isEmpty() ? "at most" : "at least",
                bytes,
                used,
                size.isPresent() ? "; the linker gave it " + size.getAsInt() : ""));
    List<String> path = new ArrayList<>();
    for (StackBound.Layer layer : bound.layers()) {
      path.add(
          "%s, %s bytes: %s"
              .formatted(
                  layer.vector() == Masks.MAIN ? Names.MAIN : names.vector(layer.vector()),
                  layer.bytes(),
                  layer.path().stream().map(this::symbol).collect(Collectors.joining(" > "))));
    }
    path.forEach(each -> lines.add("  " + each));
    gaps.stream().limit(MAX_NAMED).forEach(gap -> lines.add("  not bounded: " + gap));
    if (gaps.size() > MAX_NAMED) {
      lines.add("  and " + (gaps.size() - MAX_NAMED) + " more, which --report lists");
    }
    if (size.isPresent() && bytes > size.getAsInt()) {
      lines.add("warning: by that analysis the stack can outgrow what the linker gave it");
    }
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("bound", bytes);
    entry.put("analysed", bound.bytes());
    entry.put("complete", gaps.isEmpty());
    entry.put("measured", used);
    size.ifPresent(linked -> entry.put("linked", linked));
    entry.put("path", path);
    entry.put("not_bounded", gaps);
    facts.put("stack", entry);
  }

  /** From the linker's floor up to where the firmware has put S. */
  private OptionalInt linkedSize() {
    OptionalInt floor = Checks.findLinkedFloor(chip);
    return measured.stacks().all().stream()
        .mapToInt(use -> use.top() - floor.orElse(Integer.MAX_VALUE))
        .filter(size -> size > 0)
        .min();
  }

  private String symbol(int address) {
    return chip.diagnosis().places().symbol(address).orElse(Hex.address(address));
  }

  private void coverage() {
    BitSet code = bound.reached();
    for (Subprogram function : chip.images().debugInfo().functions()) {
      ControlFlow.ofFunction(chip.images()::byteAt, function.start(), function.end())
          .instructions()
          .forEach(instruction -> code.set(instruction.address()));
    }
    long executed = code.stream().filter(learned::hasExecuted).count();
    long total = code.cardinality();
    lines.add(
        String.format(
            Locale.ROOT,
            "code that ran: %d%% (%,d of %,d instructions)%s",
            100 * executed / Math.max(1, total),
            executed,
            total,
            executed < total ? "; nothing is known of the rest" : ""));
    facts.put("instructions", total);
    facts.put("instructions_run", executed);
  }

  private void idleHandlers() {
    Map<Integer, List<String>> byHandler = new TreeMap<>();
    bound
        .table()
        .forEach(
            (vector, handler) -> {
              if (Masks.isAsynchronous(vector)
                  && learned.sources().stream().noneMatch(source -> source.vector() == vector)) {
                byHandler
                    .computeIfAbsent(handler, any -> new ArrayList<>())
                    .add(names.vector(vector));
              }
            });
    List<String> idle = new ArrayList<>();
    byHandler.forEach(
        (handler, vectors) ->
            idle.add(
                "%s (%s)"
                    .formatted(
                        vectors.size() < CATCH_ALL
                            ? String.join(" and ", vectors)
                            : vectors.size() + " vectors",
                        symbol(handler))));
    if (!idle.isEmpty()) {
      lines.add("handlers that never ran, and so were not checked: " + String.join(", ", idle));
    }
    facts.put("never_ran", byHandler.values().stream().flatMap(List::stream).toList());
  }
}
