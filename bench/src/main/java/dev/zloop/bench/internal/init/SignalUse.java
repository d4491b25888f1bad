package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.place.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.regex.Pattern;

/** The pins and variables that keep changing. */
final class SignalUse implements Topic {
  private static final int MAX_SHOWN = 6;

  private static final int MAX_VARIABLES = 4000;
  private static final int MAX_MEMBER_DEPTH = 3;
  private static final Pattern PAD = Pattern.compile("P[A-Z]{1,2}\\d+");

  /** A variable, and the values that it had after the first sample's start-up. */
  private static final class Sampled {
    private final Variable variable;
    private final int depth;
    private final LongSummaryStatistics values = new LongSummaryStatistics();

    Sampled(Variable variable, int depth) {
      this.variable = variable;
      this.depth = depth;
    }

    /** The keys that name it in a bench file. Assembly gives it no type, and so no size. */
    String keys() {
      return "variable: "
          + Quoting.yaml(variable.path())
          + (isTyped() ? "" : ", size: " + variable.size());
    }

    String column() {
      return isTyped() ? Quoting.yaml(variable.path()) : "{" + keys() + "}";
    }

    private boolean isTyped() {
      return Type.isScalar(variable.type());
    }

    /** States first, then plain variables, then members. */
    int rank() {
      return variable.type() instanceof Type.Enumeration ? -1 : depth;
    }
  }

  private final Chip chip;

  /** By pin, the times of its last two edges. */
  private final Map<String, long[]> edges = new LinkedHashMap<>();

  private final List<Sampled> variables = new ArrayList<>();

  SignalUse(Chip chip) {
    this.chip = chip;
    for (Pins.Pad pad : chip.pins().all()) {
      if (PAD.matcher(pad.name()).matches()) {
        long[] times = new long[2];
        edges.put(pad.name(), times);
        pad.level()
            .watch(
                level -> {
                  times[0] = times[1];
                  times[1] = chip.now();
                });
      }
    }
    Part.MemoryBlock ram = chip.part().memory(Region.RAM).orElseThrow();
    for (Global global : chip.images().debugInfo().globals()) {
      if (ram.contains(global.address()) && global.end() <= ram.end()) {
        add(chip.variable(global), 0);
      }
    }
  }

  private void add(Variable variable, int depth) {
    Type type = variable.type();
    if (variables.size() == MAX_VARIABLES || depth > MAX_MEMBER_DEPTH) {
      return;
    }
    if (type instanceof Type.Struct) {
      variable.children().forEach(member -> add(member, depth + 1));
    } else if (variable.isNumber()
        && variable.size() <= Integer.BYTES
        && !(type instanceof Type.Pointer)
        && !(type instanceof Type.Base base && base.encoding() == Type.Encoding.FLOAT)) {
      variables.add(new Sampled(variable, depth));
    }
  }

  @Override
  public void sample() {
    variables.forEach(each -> each.values.accept(each.variable.integer()));
  }

  /** Statics of one name in several files, for one, cannot be named so simply. */
  private boolean canBeNamed(Sampled each) {
    try {
      return chip.variable(each.variable.path()).address() == each.variable.address();
    } catch (InputException e) {
      return false;
    }
  }

  /** The first few pins that have had two edges since power came, the last after this time. */
  private List<String> switchedAfter(long time) {
    return edges.entrySet().stream()
        .filter(pin -> pin.getValue()[0] > 0 && pin.getValue()[1] > time)
        .map(Map.Entry::getKey)
        .limit(MAX_SHOWN)
        .toList();
  }

  @Override
  public void write(BenchText text) {
    long half = chip.now() / 2;
    List<String> pins = switchedAfter(0);
    List<String> lively = switchedAfter(half);
    if (!lively.isEmpty()) {
      text.in(Section.EXPECT).comment("Pins that still switch in the second half of the run.");
    }
    for (String pin : lively) {
      for (String level : List.of("high", "low")) {
        text.in(Section.EXPECT)
            .set(
                "- {signal: %s, equals: %s, eventually: true, from: %s}"
                    .formatted(pin, level, Amounts.time(half)));
      }
    }

    List<Sampled> changing =
        variables.stream()
            .filter(each -> each.values.getMin() < each.values.getMax())
            .sorted(Comparator.comparingInt(Sampled::rank))
            .filter(this::canBeNamed)
            .limit(MAX_SHOWN)
            .toList();
    if (!changing.isEmpty()) {
      text.in(Section.EXPECT)
          .comment(
              "Variables that change, with the range of the values that were sampled. Without"
                  + " \"from\" or \"at\", a line is about the end of the run.");
    }
    for (Sampled each : changing) {
      text.in(Section.EXPECT)
          .offer(
              "- {%s, min: %d, max: %d}"
                  .formatted(each.keys(), each.values.getMin(), each.values.getMax()));
    }

    List<String> columns = new ArrayList<>(pins);
    changing.forEach(each -> columns.add(each.column()));
    if (!columns.isEmpty()) {
      text.in(Section.OUTPUTS)
          .offer(
              "signals:\n  file: signals.csv\n  every: 1ms\n  columns: ["
                  + String.join(", ", columns)
                  + "]");
    }
  }
}
