package dev.zloop.bench.junit;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.check.Condition;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bench.internal.interrupts.report.InterruptTable;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Measures and checks the interrupts of one ECU. Vectors go by name, such as {@code "tim0ch0"}, and
 * times are picoseconds. An assertion judges the run so far and throws {@link AssertionError}, also
 * if there was nothing to judge. An ECU's checkpoints take the measurements in.
 */
public final class Interrupts {
  private final transient Chip chip;
  private final transient InterruptMonitor monitor;
  private final transient Checks checks;
  private final transient List<Check> conditions = new ArrayList<>();
  private transient Optional<CheckResult> failure = Optional.empty();

  private Interrupts(Chip chip) {
    this.chip = chip;
    monitor = InterruptMonitor.of(chip);
    checks = monitor.checks();
  }

  /** The first call for an ECU starts its measurements, so make it before running. */
  public static Interrupts of(Ecu ecu) {
    return ecu.chip().extension(Interrupts.class, Interrupts::new);
  }

  /** Looks for races from now on, which makes the run several times slower. */
  public Interrupts detectRaces() {
    monitor.detectRaces();
    return this;
  }

  /** Hides the warnings and races of an identity or a variable; {@code *} stands for any text. */
  public Interrupts suppress(String pattern) {
    monitor.suppress(pattern);
    return this;
  }

  /** Starts the figures and conditions afresh. Stack marks, warnings and races stay. */
  public Interrupts restart() {
    monitor.restart();
    return this;
  }

  /** Asks {@code holds} whenever a handler starts or ends, for {@link #assertConditions}. */
  public Interrupts require(String name, BooleanSupplier holds) {
    Supplier<Optional<String>> offence =
        () -> holds.getAsBoolean() ? Optional.empty() : Optional.of("false");
    conditions.add(monitor.condition(name, offence, Condition.ANY, Condition.ANY));
    return this;
  }

  /** How often the handler was entered. */
  public long count(String vector) {
    return monitor.measurements().of(number(vector)).entries().count();
  }

  /** From a request to the handler's first instruction; 0 if there was no request. */
  public long worstLatency(String vector) {
    return monitor.measurements().worstLatency(number(vector)).value();
  }

  /** From a request to the handler's end; 0 if there was no request. */
  public long worstResponse(String vector) {
    return monitor.measurements().worstResponse(number(vector)).value();
  }

  /** The part of the time, from 0 to 1, that the handler took itself. */
  public double share(String vector) {
    return monitor.measurements().share(number(vector));
  }

  /** The most handlers that were active at once. */
  public int depth() {
    return monitor.measurements().deepest().chain().size();
  }

  /** The most bytes that were in use on any one stack. */
  public int stackBytes() {
    return monitor.measurements().stacks().deepest().map(StackUse::bytes).orElse(0);
  }

  /** The warnings and races, each as a complete message. */
  public List<String> findings() {
    return monitor.findings().all().stream().map(InterruptTable::describe).toList();
  }

  /** All figures, as {@code zloop run --interrupts} shows them. */
  public String table() {
    return InterruptTable.of(monitor);
  }

  public Interrupts assertLatency(String vector, long most) {
    return verify(checks.latency(number(vector), most));
  }

  public Interrupts assertDeadline(String vector, long most) {
    return verify(checks.deadline(number(vector), most));
  }

  public Interrupts assertDepth(int most) {
    return verify(checks.depth(most));
  }

  public Interrupts assertStack(int mostBytes) {
    return verify(checks.stackBytes(mostBytes));
  }

  /** The stack stays within what CodeWarrior's linker gave it. */
  public Interrupts assertStack() {
    return verify(checks.stackFloor(Checks.linkedFloor(chip)));
  }

  /** After start-up, I is never set for longer than this. */
  public Interrupts assertMasked(long most) {
    return verify(checks.masked(most));
  }

  public Interrupts assertPreempts(String vector, String victim) {
    return verify(checks.preemption(number(vector), number(victim), true));
  }

  public Interrupts assertNeverPreempts(String vector, String victim) {
    return verify(checks.preemption(number(vector), number(victim), false));
  }

  /** No event of these vectors, or of any if none is named, found its flag still set. */
  public Interrupts assertNoneLost(String... vectors) {
    Stream.of(vectors).forEach(vector -> verify(checks.noLost(number(vector))));
    return vectors.length == 0 ? verify(checks.noLost()) : this;
  }

  public Interrupts assertNoSpuriousInterrupt() {
    return verify(checks.noSpurious());
  }

  public Interrupts assertNoMachineException() {
    return verify(checks.noMachineException());
  }

  public Interrupts assertNoCopReset() {
    return verify(checks.noCopReset());
  }

  public Interrupts assertNoWarnings() {
    return verify(checks.noWarnings());
  }

  /**
   * No race was observed, or is possible.
   *
   * @throws IllegalStateException unless {@link #detectRaces} was called
   */
  public Interrupts assertNoRaces() {
    if (!monitor.detectsRaces()) {
      throw new IllegalStateException("call detectRaces() before running the firmware");
    }
    return verify(checks.noRaces(true));
  }

  /**
   * Each {@linkplain #require condition} has held. {@link EcuExtension} calls this after a test.
   */
  public Interrupts assertConditions() {
    conditions.forEach(this::verify);
    return this;
  }

  /** The result of the latest assertion that failed. */
  Optional<CheckResult> failure() {
    return failure;
  }

  private int number(String vector) {
    return monitor.names().vector(vector);
  }

  private Interrupts verify(Check check) {
    List<String> findings = findings();
    CheckResult result = check.judge();
    if (!result.passed()) {
      failure = Optional.of(result);
      throw new AssertionError(
          Stream.concat(Stream.of(Finding.of(result).message()), findings.stream())
              .collect(Collectors.joining("\n")));
    }
    return this;
  }
}
