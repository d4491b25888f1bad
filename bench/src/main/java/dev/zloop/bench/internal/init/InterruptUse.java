package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The handlers that run, and the stack. */
final class InterruptUse implements Topic {
  private static final String STACK_FLOOR = "__SEG_START_SSTACK";

  private final Chip chip;
  private final InterruptMonitor monitor;

  /** By vector, the address of its handler. */
  private final Map<Integer, Integer> handlers = new HashMap<>();

  InterruptUse(Chip chip) {
    this.chip = chip;
    monitor = InterruptMonitor.of(chip);
    chip.cpu()
        .addObserver(
            new CpuObserver() {
              @Override
              public void exceptionEntered(ExceptionEntry entry) {
                handlers.put(entry.vector(), entry.handler());
              }
            });
  }

  @Override
  public void write(BenchText text) {
    Measurements measured = monitor.measurements();
    BenchText.Block block = text.in(Section.CHECKS);
    for (String incident : List.of("machine-exception", "cop-reset", "spurious")) {
      block.set("- {never: " + incident + "}");
    }
    measured
        .stacks()
        .deepest()
        .filter(stack -> stack.bytes() > 0)
        .ifPresent(stack -> writeStack(stack, block));
    for (VectorFigures figures : measured.vectors()) {
      if (figures.entries().count() > 0 && measured.requests().source(figures.vector()) != null) {
        writeVector(measured, figures, block);
      }
    }
  }

  private void writeStack(StackUse stack, BenchText.Block block) {
    block.comment("The stack held at most " + Counts.of(stack.bytes(), "byte") + ".");
    long floors =
        chip.images().images().stream()
            .filter(
                image -> image.symbols().stream().anyMatch(each -> each.name().equals(STACK_FLOOR)))
            .count();
    if (floors == 1) {
      block.set("- {stack: linker}");
    } else {
      block.offer("- {stack: " + Amounts.withMargin(stack.bytes()) + "}");
    }
  }

  private void writeVector(Measurements measured, VectorFigures figures, BenchText.Block block) {
    int vector = figures.vector();
    String name = monitor.names().vector(vector);
    long latency = measured.worstLatency(vector).value();
    long response = measured.worstResponse(vector).value();
    block.comment(
        "%s%s ran %s at level %d. It waited at most %s, and was done within %s."
            .formatted(
                name,
                Optional.ofNullable(handlers.get(vector))
                    .flatMap(chip.diagnosis().places()::symbol)
                    .map(handler -> " (" + handler + ")")
                    .orElse(""),
                Counts.of(figures.entries().count(), "time"),
                figures.level(),
                Amounts.time(latency),
                Amounts.time(response)));
    if (measured.requests().countsLost(vector)) {
      block.set("- {vector: %s, never: lost}".formatted(Quoting.yaml(name)));
    }
    block.offer(
        "- {vector: %s, latency: %s, deadline: %s}"
            .formatted(
                Quoting.yaml(name),
                Amounts.time(Amounts.withMargin(latency)),
                Amounts.time(Amounts.withMargin(response))));
  }
}
