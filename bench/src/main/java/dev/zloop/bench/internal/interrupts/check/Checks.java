package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.Peak;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bench.internal.interrupts.measure.Tally;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Makes the checks that judge measurements. They hold no state of their own. */
public final class Checks {
  /** CodeWarrior's name for the lowest address of the stack. */
  public static final String STACK_START = "__SEG_START_SSTACK";

  private final transient Measurements measured;
  private final transient Names names;
  private final transient Findings findings;

  public Checks(Measurements measured, Names names, Findings findings) {
    this.measured = measured;
    this.names = names;
    this.findings = findings;
  }

  /** From each request to its handler's first instruction. */
  public Check latency(int vector, long most) {
    Claim claim = within("latency", "starts", vector, most);
    return () -> limit(claim, vector, most, measured.worstLatency(vector), 1);
  }

  /** From each request to the end of its handler. */
  public Check deadline(int vector, long most) {
    Claim claim = within("deadline", "ends", vector, most);
    return () ->
        limit(
            claim,
            vector,
            most,
            measured.worstResponse(vector),
            measured.of(vector).response().count());
  }

  private Claim within(String kind, String verb, int vector, long most) {
    String name = names.vector(vector);
    return new Claim(
        kind + ":" + name,
        "%s %s within %s of its request".formatted(name, verb, Time.format(most)));
  }

  private Verdict limit(Claim claim, int vector, long most, Peak worst, long ended) {
    if (worst.value() <= most && !hasRun(vector)) {
      return neverRan(claim, vector);
    }
    if (worst.value() <= most && ended == 0) {
      return claim.unknown(names.vector(vector) + " never ended");
    }
    return claim.judged(worst.value() <= most, Time.format(worst.value()), worst.time());
  }

  /** How many handlers are active at once. */
  public Check depth(int most) {
    var claim = new Claim("depth", "a nesting depth of at most " + most);
    return () -> {
      Measurements.Depth deepest = measured.deepest();
      int depth = deepest.chain().size();
      return depth == 0 && most > 0
          ? claim.unknown("no handler ran")
          : claim.judged(
              depth <= most, depth + ", in " + names.chain(deepest.chain()), deepest.time());
    };
  }

  /** The bytes in use on each stack. */
  public Check stackBytes(int most) {
    var claim = new Claim("stack", "at most " + most + " bytes of stack");
    return () ->
        measured
            .stacks()
            .deepest()
            .map(use -> claim.judged(use.bytes() <= most, names.stack(use), use.reachedAt()))
            .orElseGet(() -> claim.unknown("S was never loaded"));
  }

  /** The stack whose top is nearest above {@code floor} uses nothing below it. */
  public Check stackFloor(int floor) {
    var claim =
        new Claim(
            "stack:" + Hex.address(floor), "the stack stays at or above " + Hex.address(floor));
    return () -> {
      List<StackUse> above =
          measured.stacks().all().stream()
              .filter(use -> use.top() > floor)
              .sorted(Comparator.comparingInt(StackUse::top))
              .toList();
      if (above.isEmpty()) {
        return claim.unknown("no stack lies above that address");
      }
      StackUse use =
          above.stream().filter(each -> each.lowest() < floor).findFirst().orElse(above.get(0));
      return claim.judged(
          use.lowest() >= floor,
          "down to " + Hex.address(use.lowest()) + ": " + names.stack(use),
          use.reachedAt());
    };
  }

  /** The floor that the linker gave the stack. */
  public static int linkedFloor(Chip chip) {
    return chip.images()
        .symbols()
        .find(STACK_START)
        .orElseThrow(
            () ->
                new InputException(
                    "the firmware has neither a .stack section nor the symbol "
                        + STACK_START
                        + "; give the stack's size in bytes, or its floor"))
        .address();
  }

  /** The longest stretch with I set. */
  public Check masked(long most) {
    var claim = new Claim("masked", "interrupts are masked for at most " + Time.format(most));
    return () -> {
      if (!measured.masking().wasEverUnmasked()) {
        return claim.unknown("I was never cleared");
      }
      return measured
          .masking()
          .longest(measured.now())
          .map(
              stretch ->
                  claim.judged(
                      stretch.duration() <= most,
                      Time.format(stretch.duration()) + ", " + names.stretch(stretch),
                      stretch.start()))
          .orElseGet(() -> claim.judged(true, "never masked", measured.now()));
    };
  }

  /** {@code vector} is entered inside {@code victim} at least once, or never. */
  public Check preemption(int vector, int victim, boolean wanted) {
    String name = names.vector(vector);
    String other = names.vector(victim);
    var claim =
        new Claim(
            (wanted ? "preempts:" : "never-preempts:") + name + ":" + other,
            name + (wanted ? " pre-empts " : " never pre-empts ") + other);
    return () -> {
      Tally tally = measured.of(vector).preempted().getOrDefault(victim, new Tally());
      if (tally.count() == 0 && !(hasRun(vector) && hasRun(victim))) {
        return neverRan(claim, hasRun(vector) ? victim : vector);
      }
      return claim.counted((tally.count() > 0) == wanted, tally, "pre-emption");
    };
  }

  /** No event of this vector finds its flag still set. */
  public Check noLost(int vector) {
    String name = names.vector(vector);
    var claim = new Claim("lost:" + name, name + " loses no event");
    return () -> {
      Tally lost = measured.of(vector).lost();
      if (!measured.requests().countsLost(vector)) {
        return claim.unknown(cannotCount(vector));
      }
      return lost.count() == 0 && !hasRun(vector)
          ? neverRan(claim, vector)
          : claim.counted(lost.count() == 0, lost, "lost event");
    };
  }

  /** The same of every vector that was requested. */
  public Check noLost() {
    var claim = new Claim("lost", "no event is lost");
    return () -> {
      List<VectorFigures> all = measured.vectors();
      List<VectorFigures> losing = all.stream().filter(each -> each.lost().count() > 0).toList();
      if (!losing.isEmpty()) {
        return claim.judged(
            false,
            losing.stream()
                .map(each -> names.vector(each.vector()) + " lost " + each.lost().count())
                .collect(Collectors.joining(", ")),
            losing.stream().mapToLong(each -> each.lost().first()).min().orElseThrow());
      }
      for (VectorFigures each : all) {
        if (!measured.requests().countsLost(each.vector())) {
          return claim.unknown(cannotCount(each.vector()) + "; check the other vectors by name");
        }
      }
      return all.isEmpty()
          ? claim.unknown("no handler ran")
          : claim.judged(true, "none", measured.now());
    };
  }

  private String cannotCount(int vector) {
    return "the source of " + names.vector(vector) + " is remote, or does not report lost events";
  }

  public Check noSpurious() {
    return none("spurious", "spurious interrupt", () -> measured.of(Vectors.SPURIOUS).entries());
  }

  public Check noMachineException() {
    return none(
        "machine-exception",
        "machine exception",
        () -> measured.of(Vectors.MACHINE_EXCEPTION).entries());
  }

  public Check noCopReset() {
    return none("cop-reset", "COP reset", measured::copResets);
  }

  private Check none(String identity, String what, Supplier<Tally> tally) {
    var claim = new Claim(identity, "no " + what);
    return () -> claim.counted(tally.get().count() == 0, tally.get(), what);
  }

  public Check noWarnings() {
    return noFindings(new Claim("warnings", "no warning"), Set.of(Finding.Kind.WARNING));
  }

  /** Race detection must be on. */
  public Check noRaces(boolean evenPossible) {
    var claim =
        evenPossible
            ? new Claim("races", "no race, observed or possible")
            : new Claim("observed-races", "no observed race");
    Check check =
        noFindings(
            claim,
            evenPossible
                ? Set.of(Finding.Kind.OBSERVED_RACE, Finding.Kind.POSSIBLE_RACE)
                : Set.of(Finding.Kind.OBSERVED_RACE));
    return () -> {
      Verdict verdict = check.judge();
      return verdict.passed() && measured.deepest().chain().isEmpty()
          ? claim.unknown("no handler ran")
          : verdict;
    };
  }

  private Check noFindings(Claim claim, Set<Finding.Kind> kinds) {
    return () -> {
      List<Finding> found =
          findings.all().stream().filter(finding -> kinds.contains(finding.kind())).toList();
      if (!found.isEmpty()) {
        String list = found.stream().map(Finding::identity).collect(Collectors.joining(", "));
        return claim.judged(false, list, found.get(0).time());
      }
      return findings.hasOverflowed()
          ? claim.unknown("there were more than " + Findings.MAX_COUNT + " findings")
          : claim.judged(true, "none", measured.now());
    };
  }

  private boolean hasRun(int vector) {
    return measured.of(vector).entries().count() > 0;
  }

  private Verdict neverRan(Claim claim, int vector) {
    return claim.unknown(names.vector(vector) + " never ran");
  }

  private final class Claim {
    private final String identity;
    private final String expected;

    Claim(String identity, String expected) {
      this.identity = identity;
      this.expected = expected;
    }

    Verdict judged(boolean passed, String actual, long time) {
      return new Verdict(identity, passed, expected, actual, time);
    }

    Verdict counted(boolean passed, Tally tally, String what) {
      long count = tally.count();
      return count == 0
          ? judged(passed, "none", measured.now())
          : judged(
              passed, Counts.of(count, what) + (count == 1 ? "" : "; the first"), tally.first());
    }

    Verdict unknown(String reason) {
      return judged(false, "not evaluated: " + reason, measured.now());
    }
  }
}
