package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.judge.Experiment;
import dev.zloop.bench.internal.check.judge.Hazard;
import dev.zloop.bench.internal.check.judge.Verdict;
import dev.zloop.bench.internal.check.learn.Episode;
import dev.zloop.bench.internal.check.learn.Masks;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Effect;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.diagnosis.Places;
import dev.zloop.ecu.internal.stack.Frame;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts an experiment's verdicts into words. */
final class Explanation {
  static final String CONFIRMED = "confirmed";
  static final String NOT_REPRODUCED = "not reproduced";
  static final String AT_START_UP = "not reproduced, at start-up";

  /** In a result's id, between the finding's identity and the function that has it. */
  private static final String IN = " in ";

  private static final int MAX_DIFFERENCES = 4;
  private static final int MAX_CALLERS = 8;

  private final EcuNode ecu;
  private final Chip chip;
  private final Variables variables;
  private final Experiment.Firmware firmware;
  private final String interrupted;
  private final String handler;

  Explanation(EcuNode ecu, Variables variables, Episode episode, Experiment.Firmware firmware) {
    this.ecu = ecu;
    this.variables = variables;
    this.firmware = firmware;
    chip = ecu.chip();
    Places places = chip.diagnosis().places();
    interrupted =
        episode.interrupted() == Masks.MAIN ? Names.MAIN : places.vector(episode.interrupted());
    handler = places.vector(episode.source().vector());
  }

  /** The identity that suppresses a result of this class. */
  static String identity(CheckResult result) {
    String id = result.id().substring(result.ecu().isEmpty() ? 0 : result.ecu().length() + 1);
    return id.split(IN, -1)[0];
  }

  static String withoutKind(String id) {
    return id.replaceFirst("[a-z-]+:", "");
  }

  static CheckResult failure(EcuNode ecu, String id, String name, String text, long time) {
    return of(ecu, CheckResult.of(false, "", text, time).named(id, CONFIRMED, name));
  }

  private static CheckResult of(EcuNode ecu, CheckResult result) {
    return ecu.name().isEmpty() ? result : result.ofEcu(ecu.name());
  }

  /** Such as {@code timer.c:130 (timer_run+0x69)}. */
  static String place(Chip chip, int pc) {
    Places places = chip.diagnosis().places();
    String symbol = places.symbol(pc).orElse(Hex.address(pc));
    return places.line(pc).map(line -> line + " (" + symbol + ")").orElse(places.address(pc));
  }

  /** Those of the function that is running, innermost first, as far as its handler's entry. */
  static List<String> callers(Chip chip) {
    List<String> callers = new ArrayList<>();
    List<Frame> frames = chip.callStack().frames();
    for (int i = 1; i < frames.size() && frames.get(i - 1).handler().isEmpty(); i++) {
      Frame frame = frames.get(i);
      callers.add(
          frame.name().orElse(Hex.address(frame.pc()))
              + frame.line().map(line -> " at " + line).orElse(""));
    }
    return callers;
  }

  private static Stream<Access> own(Verdict verdict) {
    return Stream.of(verdict.first(), verdict.second()).filter(Objects::nonNull);
  }

  /** The same for one fault in every run. */
  String id(Verdict verdict) {
    String subject =
        own(verdict)
            .limit(verdict.hazard() == Hazard.CRASH ? 1 : 2)
            .map(access -> variables.name(access.address()))
            .distinct()
            .collect(Collectors.joining("+"));
    String function =
        own(verdict)
            .reduce((first, second) -> second)
            .map(last -> IN + function(last.pc()))
            .orElse("");
    return String.join(":", verdict.hazard().identity(), subject, interrupted, handler) + function;
  }

  private String function(int pc) {
    return chip.images()
        .debugInfo()
        .functionAt(pc)
        .map(Subprogram::name)
        .or(() -> chip.diagnosis().places().symbol(pc).map(name -> name.split("\\+", -1)[0]))
        .orElse(Hex.address(pc));
  }

  private String title(Verdict verdict) {
    String subject = own(verdict).map(this::path).distinct().collect(Collectors.joining(" and "));
    return verdict.hazard().description()
        + (subject.isEmpty() ? "" : " of " + subject)
        + ", in "
        + interrupted
        + " by "
        + handler;
  }

  private String path(Access access) {
    return variables.path(access.address(), access.size());
  }

  CheckResult notReproduced(Verdict verdict) {
    boolean isStartUp = own(verdict).allMatch(access -> firmware.isStartUp(access.pc()));
    String where =
        own(verdict).map(access -> place(chip, access.pc())).collect(Collectors.joining(" to "));
    return of(
        ecu,
        CheckResult.of(true, "", where, verdict.run().servedTime())
            .named(id(verdict), isStartUp ? AT_START_UP : NOT_REPRODUCED, title(verdict)));
  }

  /** {@code stacks} has the callers of the accesses, by their count in the run. */
  CheckResult confirmed(Verdict verdict, Map<Integer, List<String>> stacks) {
    Hazard hazard = verdict.hazard();
    List<String> lines = new ArrayList<>();
    tell(lines, interrupted + " " + hazard.first(), verdict.first(), stacks);
    Access by = verdict.handler();
    String verb = by != null && by.isWrite() ? "writes" : "reads";
    tell(lines, handler + " comes in and " + verb, by, stacks);
    tell(lines, interrupted + " then " + hazard.second(), verdict.second(), stacks);
    switch (hazard) {
      case HANDLER_HANG ->
          lines.add(
              handler + " never ends: it loops at " + place(chip, verdict.run().handlerLastPc()));
      case LOST_EVENT ->
          lines.add("that clears the flag of a waiting " + handler + ", which is never served");
      case LOST_WAKEUP ->
          verdict
              .run()
              .sleep()
              .ifPresent(
                  sleep -> lines.add(interrupted + " then sleeps at " + place(chip, sleep.pc())));
      default -> {}
    }
    if (!verdict.run().crash().isEmpty()) {
      lines.add("that leads to " + verdict.run().crash());
    }
    verdict.differences().stream()
        .limit(MAX_DIFFERENCES)
        .forEach(difference -> lines.add(describe(hazard, difference)));
    long time = own(verdict).findFirst().map(access -> access.position().time()).orElse(0L);
    return failure(ecu, id(verdict), title(verdict), String.join("\n", lines), time);
  }

  private void tell(
      List<String> lines, String what, @Nullable Access access, Map<Integer, List<String>> stacks) {
    if (access != null) {
      String value =
          variables.value(access.address(), access.size(), Integer.toUnsignedLong(access.value()));
      lines.add("%s %s = %s at %s".formatted(what, path(access), value, place(chip, access.pc())));
      stacks.getOrDefault(access.position().count(), List.of()).stream()
          .limit(MAX_CALLERS)
          .forEach(caller -> lines.add("    called from " + caller));
    }
  }

  private String describe(Hazard hazard, Verdict.Difference difference) {
    Verdict.Item item = difference.item();
    Effect.Key effect = item.effect();
    LongFunction<String> format = Variables::untyped;
    String subject;
    if (effect == null) {
      subject = variables.path(item.address(), item.size());
      format = bits -> variables.value(item.address(), item.size(), bits);
    } else {
      subject =
          switch (effect.kind()) {
                case REGISTER ->
                    "the value in " + Register.values()[effect.slot()].text() + " from ";
                case LOCAL -> "the local stored at ";
                case OUTPUT -> "the value sent at ";
                case BRANCH -> "the branch at ";
              }
              + place(chip, difference.pc());
      if (effect.kind() == Effect.Kind.BRANCH) {
        format =
            value ->
                value > 1 ? "to " + Hex.address((int) value) : value == 1 ? "taken" : "not taken";
      }
    }
    String between = subject + " is " + text(difference.between(), format);
    String after = text(difference.after(), format);
    return hazard == Hazard.USE_BEFORE_INIT
        ? "%s; with %s afterwards, %s".formatted(between, handler, after)
        : "%s; with %s before, %s; after, %s"
            .formatted(between, handler, text(difference.before(), format), after);
  }

  private static String text(OptionalLong value, LongFunction<String> format) {
    return value.isPresent() ? format.apply(value.getAsLong()) : "not reached";
  }
}
