package dev.zloop.bench.internal.debug.control;

import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Diagnostic.Kind;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Halts a CPU after a machine exception, a reset or the entry to a handler, if that is wanted. */
public final class ExceptionStops {
  private final RunningBench bench;
  private final Set<Filter> filters = EnumSet.noneOf(Filter.class);

  /** The vectors that {@link Filter#INTERRUPT} is about; none stands for all. */
  private Set<String> vectors = Set.of();

  private int steppingEcu = -1;
  private boolean stepsIntoInterrupts;
  private @Nullable Trigger pending;

  ExceptionStops(RunningBench bench) {
    this.bench = bench;
    Stream.of(Filter.values()).filter(Filter::isOnByDefault).forEach(filters::add);
    for (int ecu = 0; ecu < bench.ecus().size(); ecu++) {
      var watcher = new Watcher(ecu);
      watcher.chip.cpu().addObserver(watcher);
      watcher.chip.diagnosis().incidents().setListener(watcher::incident);
      for (Slot slot : watcher.chip.board().slots()) {
        slot.outputs().values().stream()
            .filter(output -> output.type().equals(PortType.RESET))
            .forEach(output -> output.as(PortType.RESET).watch(cause -> watcher.resetRequested()));
      }
    }
  }

  /** Turns all filters off. */
  public void clear() {
    filters.clear();
  }

  /** {@code condition} is empty or, for interrupts, the names of vectors. */
  public void enable(Filter filter, String condition) {
    if (filter == Filter.INTERRUPT) {
      vectors = vectors(condition);
    }
    filters.add(filter);
  }

  boolean isOn(Filter filter) {
    return filters.contains(filter);
  }

  /** A reset ends this ECU's step, and so may an interrupt. With -1, no ECU is stepping. */
  void setStepping(int ecu, boolean intoInterrupts) {
    steppingEcu = ecu;
    stepsIntoInterrupts = intoInterrupts;
  }

  /** What has halted a CPU since the last call. */
  Optional<Trigger> take() {
    Optional<Trigger> taken = Optional.ofNullable(pending);
    pending = null;
    return taken;
  }

  private Set<String> vectors(String typed) {
    Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    bench.ecus().forEach(ecu -> known.addAll(ecu.chip().part().vectors().keySet()));
    Set<String> chosen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String name :
        Pattern.compile("[,;\\s]+").splitAsStream(typed).filter(each -> !each.isEmpty()).toList()) {
      if (!known.contains(name)) {
        throw new InputException("no vector \"" + name + "\"" + Spelling.hint(name, known));
      }
      chosen.add(name);
    }
    return chosen;
  }

  private final class Watcher implements CpuObserver {
    private final int ecu;
    private final Chip chip;

    Watcher(int ecu) {
      this.ecu = ecu;
      chip = bench.ecus().get(ecu).chip();
    }

    @Override
    public void exceptionEntered(ExceptionEntry entry) {
      // A step treats SWI and SYS as calls.
      boolean isInterrupt =
          entry.vector() != Vectors.SWI
              && entry.vector() != Vectors.SYS
              && entry.vector() != Vectors.MACHINE_EXCEPTION;
      if (isInterrupt && ecu == steppingEcu && stepsIntoInterrupts) {
        halt(Trigger.of(Trigger.Reason.STEP, ecu, "interrupt " + name(entry)));
      } else if (isOn(Filter.INTERRUPT)
          && (vectors.isEmpty() ? isInterrupt : vectors.contains(name(entry)))) {
        String title = "interrupt " + name(entry);
        halt(
            Trigger.exception(
                ecu,
                title,
                title + " at " + Time.format(chip.now()) + ", IPL " + entry.iplAfter()));
      }
    }

    private String name(ExceptionEntry entry) {
      return chip.diagnosis().places().vector(entry.vector());
    }

    void incident(Kind kind, Supplier<Diagnostic> explanation) {
      boolean isReset = kind == Kind.COP_RESET;
      if (isReset
          ? isOn(Filter.COP_RESET)
          : kind == Kind.MACHINE_EXCEPTION && isOn(Filter.MACHINE_EXCEPTION)) {
        String text = explanation.get().withEcu(bench.ecus().get(ecu).name()).text();
        // It says more than the end of a step, which the same reset may be.
        pending = null;
        halt(Trigger.exception(ecu, isReset ? Trigger.COP_RESET : "machine exception", text));
      }
    }

    void resetRequested() {
      if (ecu == steppingEcu) {
        halt(Trigger.of(Trigger.Reason.STEP, ecu, "reset"));
      }
    }

    private void halt(Trigger trigger) {
      pending = pending == null ? trigger : pending;
      chip.cpu().haltAtInstruction(0);
    }
  }
}
