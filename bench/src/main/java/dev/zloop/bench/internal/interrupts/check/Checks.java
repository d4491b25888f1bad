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
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.run.CheckResult;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Makes the checks that judge measurements. They hold no state of their own. */
public final class Checks {
  public static final String GROUP = "checks";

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
    Rule rule = within("latency", "starts", vector, most);
    return () -> limit(rule, vector, most, measured.worstLatency(vector), 1);
  }

  /** From each request to the end of its handler. */
  public Check deadline(int vector, long most) {
    Rule rule = within("deadline", "ends", vector, most);
    return () ->
        limit(
            rule,
            vector,
            most,
            measured.worstResponse(vector),
            measured.of(vector).response().count());
  }

  private Rule within(String kind, String verb, int vector, long most) {
    String name = names.vector(vector);
    return new Rule(
        kind + ":" + name,
        "%s %s within %s of its request".formatted(name, verb, Time.format(most)));
  }

  private CheckResult limit(Rule rule, int vector, long most, Peak worst, long ended) {
    if (worst.value() <= most && !hasRun(vector)) {
      return neverRan(rule, vector);
    }
    if (worst.value() <= most && ended == 0) {
      return rule.notEvaluated(names.vector(vector) + " never ended");
    }
    long longest = worst.value();
    return rule.judged(longest <= most, () -> Time.format(longest), worst.time());
  }

  /** How many handlers are active at once. */
  public Check depth(int most) {
    var rule = new Rule("depth", "a nesting depth of at most " + most);
    return () -> {
      Measurements.Depth deepest = measured.deepest();
      int depth = deepest.chain().size();
      return depth == 0 && most > 0
          ? rule.notEvaluated("no handler ran")
          : rule.judged(
              depth <= most, () -> depth + ", in " + names.chain(deepest.chain()), deepest.time());
    };
  }

  /** The bytes in use on each stack. */
  public Check stackBytes(int most) {
    var rule = new Rule("stack", "at most " + most + " bytes of stack");
    return () ->
        measured
            .stacks()
            .deepest()
            .map(StackUse::copy)
            .map(use -> rule.judged(use.bytes() <= most, () -> names.stack(use), use.reachedAt()))
            .orElseGet(() -> rule.notEvaluated("S was never loaded"));
  }

  /** The stack whose top is nearest above {@code floor} uses nothing below it. */
  public Check stackFloor(int floor) {
    var rule =
        new Rule(
            "stack:" + Hex.address(floor), "the stack stays at or above " + Hex.address(floor));
    return () -> {
      List<StackUse> above =
          measured.stacks().all().stream()
              .filter(use -> use.top() > floor)
              .sorted(Comparator.comparingInt(StackUse::top))
              .toList();
      if (above.isEmpty()) {
        return rule.notEvaluated("no stack lies above that address");
      }
      StackUse use =
          above.stream()
              .filter(each -> each.lowest() < floor)
              .findFirst()
              .orElse(above.get(0))
              .copy();
      return rule.judged(
          use.lowest() >= floor,
          () -> "down to " + Hex.address(use.lowest()) + ": " + names.stack(use),
          use.reachedAt());
    };
  }

  /** The floor that the linker gave the stack. */
  public static int linkedFloor(Chip chip) {
    return findLinkedFloor(chip)
        .orElseThrow(
            () ->
                new InputException(
                    "the firmware has neither a .stack section nor the symbol "
                        + STACK_START
                        + "; give the stack's size in bytes, or its floor"));
  }

  public static OptionalInt findLinkedFloor(Chip chip) {
    return chip.images().symbols().find(STACK_START).stream().mapToInt(Symbol::address).findFirst();
  }

  /** The longest stretch with I set. */
  public Check masked(long most) {
    var rule = new Rule("masked", "interrupts are masked for at most " + Time.format(most));
    return () -> {
      if (!measured.masking().wasEverUnmasked()) {
        return rule.notEvaluated("I was never cleared");
      }
      return measured
          .masking()
          .longest(measured.now())
          .map(
              stretch ->
                  rule.judged(
                      stretch.duration() <= most,
                      Time.format(stretch.duration()) + ", " + names.stretch(stretch),
                      stretch.start()))
          .orElseGet(() -> rule.judged(true, "never masked", measured.now()));
    };
  }

  /** {@code vector} is entered inside {@code victim} at least once, or never. */
  public Check preemption(int vector, int victim, boolean wanted) {
    String name = names.vector(vector);
    String other = names.vector(victim);
    var rule =
        new Rule(
            (wanted ? "preempts:" : "never-preempts:") + name + ":" + other,
            name + (wanted ? " pre-empts " : " never pre-empts ") + other);
    return () -> {
      Tally tally = measured.of(vector).preempted().getOrDefault(victim, new Tally());
      if (tally.count() == 0 && !(hasRun(vector) && hasRun(victim))) {
        return neverRan(rule, hasRun(vector) ? victim : vector);
      }
      CheckResult result = rule.counted((tally.count() > 0) == wanted, tally, "pre-emption");
      return wanted ? result.onceIsEnough() : result;
    };
  }

  /** No event of this vector finds its flag still set. */
  public Check noLost(int vector) {
    String name = names.vector(vector);
    var rule = new Rule("lost:" + name, name + " loses no event");
    return () -> {
      Tally lost = measured.of(vector).lost();
      if (!measured.requests().countsLost(vector)) {
        return rule.notEvaluated(cannotCount(vector));
      }
      return lost.count() == 0 && !hasRun(vector)
          ? neverRan(rule, vector)
          : rule.counted(lost.count() == 0, lost, "lost event");
    };
  }

  /** The same of every vector that was requested. */
  public Check noLost() {
    var rule = new Rule("lost", "no event is lost");
    return () -> {
      List<VectorFigures> all = measured.vectors();
      List<VectorFigures> losing = all.stream().filter(each -> each.lost().count() > 0).toList();
      if (!losing.isEmpty()) {
        return rule.judged(
            false,
            losing.stream()
                .map(each -> names.vector(each.vector()) + " lost " + each.lost().count())
                .collect(Collectors.joining(", ")),
            losing.stream().mapToLong(each -> each.lost().first()).min().orElseThrow());
      }
      for (VectorFigures each : all) {
        if (!measured.requests().countsLost(each.vector())) {
          return rule.notEvaluated(
              cannotCount(each.vector()) + "; check the other vectors by name");
        }
      }
      return all.isEmpty()
          ? rule.notEvaluated("no handler ran")
          : rule.judged(true, "none", measured.now());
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
    var rule = new Rule(identity, "no " + what);
    return () -> rule.counted(tally.get().count() == 0, tally.get(), what);
  }

  public Check noWarnings() {
    return noFindings(new Rule("warnings", "no warning"), Set.of(Finding.Kind.WARNING));
  }

  /** Race detection must be on. */
  public Check noRaces(boolean evenPossible) {
    var rule =
        evenPossible
            ? new Rule("races", "no race, observed or possible")
            : new Rule("observed-races", "no observed race");
    Check check =
        noFindings(
            rule,
            evenPossible
                ? Set.of(Finding.Kind.OBSERVED_RACE, Finding.Kind.POSSIBLE_RACE)
                : Set.of(Finding.Kind.OBSERVED_RACE));
    return () -> {
      CheckResult result = check.judge();
      return result.passed() && measured.deepest().chain().isEmpty()
          ? rule.notEvaluated("no handler ran")
          : result;
    };
  }

  private Check noFindings(Rule rule, Set<Finding.Kind> kinds) {
    return () -> {
      List<Finding> found =
          findings.all().stream().filter(finding -> kinds.contains(finding.kind())).toList();
      if (!found.isEmpty()) {
        String list = found.stream().map(Finding::identity).collect(Collectors.joining(", "));
        return rule.judged(false, list, found.get(0).time());
      }
      return findings.hasOverflowed()
          ? rule.notEvaluated("there were more than " + Findings.MAX_COUNT + " findings")
          : rule.judged(true, "none", measured.now());
    };
  }

  private boolean hasRun(int vector) {
    return measured.of(vector).entries().count() > 0;
  }

  private CheckResult neverRan(Rule rule, int vector) {
    return rule.notEvaluated(names.vector(vector) + " never ran");
  }

  /** {@code identity} is the same in every run, such as {@code latency:tim0ch0}. */
  public static CheckResult named(CheckResult result, String identity) {
    return result.named(identity, GROUP, result.expected()).from("", "check failed");
  }

  private final class Rule {
    private final String identity;
    private final String expected;

    Rule(String identity, String expected) {
      this.identity = identity;
      this.expected = expected;
    }

    CheckResult judged(boolean passed, String actual, long time) {
      return judged(passed, () -> actual, time);
    }

    CheckResult judged(boolean passed, Supplier<String> actual, long time) {
      return named(CheckResult.of(passed, expected, actual, time), identity);
    }

    CheckResult counted(boolean passed, Tally tally, String what) {
      long count = tally.count();
      return count == 0
          ? judged(passed, "none", measured.now())
          : judged(
              passed, Counts.of(count, what) + (count == 1 ? "" : "; the first"), tally.first());
    }

    CheckResult notEvaluated(String reason) {
      return named(CheckResult.notEvaluated(expected, reason, measured.now()), identity);
    }
  }
}
