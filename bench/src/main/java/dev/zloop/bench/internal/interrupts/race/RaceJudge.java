package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.race.Footprint.Accessor;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.image.Symbols;
import dev.zloop.ecu.internal.stack.SavedStack;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides which windows are races, and puts them into words. */
final class RaceJudge {
  private final transient Chip chip;
  private final transient Names names;
  private final transient Findings findings;
  private final transient DataFlow flow;

  /** The bytes that some single access has taken together with the byte before. */
  private final BitSet joined = new BitSet();

  RaceJudge(Chip chip, Names names, Findings findings, DataFlow flow) {
    this.chip = chip;
    this.names = names;
    this.findings = findings;
    this.flow = flow;
  }

  void accessed(int address, int size) {
    if (size > 1) {
      joined.set(address + 1, address + size);
    }
  }

  void clear() {
    joined.clear();
  }

  /** Reports the window if this handler's accesses, at any time, conflict with it. */
  void possible(
      Window window, @Nullable SavedStack calls, int vector, Footprint footprint, long time) {
    Optional<Accessor> accessor = conflict(window, footprint, true);
    if (accessor.isEmpty() && window.hazard() == Window.Hazard.TORN_WRITE) {
      accessor = conflict(window, footprint, false);
    }
    accessor.ifPresent(
        by -> report(Finding.Kind.POSSIBLE_RACE, window, () -> calls, vector, by, time));
  }

  /** Reports that the handler's instruction at {@code pc} has come into the window just now. */
  void observed(
      Window window,
      Supplier<@Nullable SavedStack> calls,
      int vector,
      @Nullable Footprint footprint,
      int pc) {
    Accessor by =
        Optional.ofNullable(footprint)
            .flatMap(
                known -> conflict(window, known, true).or(() -> conflict(window, known, false)))
            .filter(first -> first.pc() == pc)
            .orElse(new Accessor(pc, null));
    report(Finding.Kind.OBSERVED_RACE, window, calls, vector, by, chip.cpu().now());
  }

  private static Optional<Accessor> conflict(Window window, Footprint footprint, boolean write) {
    Window.Piece first = window.first();
    Window.Piece second = window.second();
    return footprint.accessor(second.address(), second.size(), write).isPresent()
        ? footprint.accessor(first.address(), first.size(), write)
        : Optional.empty();
  }

  private void report(
      Finding.Kind kind,
      Window window,
      Supplier<@Nullable SavedStack> calls,
      int vector,
      Accessor by,
      long time) {
    Window.Hazard hazard = window.hazard();
    if ((hazard != Window.Hazard.LOST_UPDATE && !isOneValue(window))
        || (hazard == Window.Hazard.TORN_READ
            && flow.retries(window.first().pc(), window.second().pc()))) {
      return;
    }
    int address = Math.min(window.first().address(), window.second().address());
    String place = chip.diagnosis().places().symbol(address).orElse(Hex.address(address));
    int size = Math.max(end(window.first()), end(window.second())) - address;
    String victim = window.victim() == Window.MAIN ? Names.MAIN : names.vector(window.victim());
    String intruder = names.vector(vector);
    findings.add(
        kind,
        String.join(":", hazard.identity, place.split("\\+", -1)[0], victim, intruder),
        time,
        () ->
            "%s of %s\n  %s %s: %s\n  %s %s: %s\n  %s %s: %s"
                .formatted(
                    hazard.identity.replace('-', ' '),
                    chip.diagnosis().places().variable(address, size).orElse(place),
                    victim,
                    hazard.firstStep,
                    names.instruction(window.first().pc()),
                    intruder,
                    kind == Finding.Kind.OBSERVED_RACE ? "comes between" : "can come between",
                    names.instruction(by.pc()) + names.callers(by.calls()),
                    victim,
                    hazard.secondStep,
                    names.instruction(window.second().pc()) + names.callers(calls.get())));
  }

  private static int end(Window.Piece piece) {
    return piece.address() + piece.size();
  }

  /**
   * Neighbours are one value if a handler or a read takes them as one, or a small symbol holds
   * both.
   */
  private boolean isOneValue(Window window) {
    int border = Math.max(window.first().address(), window.second().address());
    if (joined.get(border)) {
      return true;
    }
    Symbols symbols = chip.images().symbols();
    Optional<Symbol> owner = symbols.containing(border);
    if (owner.isEmpty() || !owner.equals(symbols.containing(border - 1))) {
      return false;
    }
    Symbol symbol = owner.get();
    return symbol.size() > 0
        ? symbol.size() <= Recent.WIDEST
        : !owner.equals(symbols.containing(symbol.address() + Recent.WIDEST));
  }
}
