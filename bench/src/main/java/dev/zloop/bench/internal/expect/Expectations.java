package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.Judgement;
import dev.zloop.bench.internal.core.Ruling;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.core.Stop;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.CanConnector;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a bench file expects of one ECU. */
public final class Expectations implements Hooks {
  private static final Key NAME = Key.of("name", Schema.TEXT, "What messages call this.");
  private static final Key SIGNAL = Key.of("signal", Schema.TEXT, "A pin, or MODEL.port.");
  private static final Key UART = Key.of("uart", Schema.TEXT, "A UART, such as SCI0.");

  private static final List<Key> OF_SIGNAL =
      List.of(
          NAME,
          SIGNAL,
          Range.EQUALS,
          Range.TOLERANCE,
          Range.MIN,
          Range.MAX,
          When.AT,
          When.FROM,
          When.TO,
          When.EVENTUALLY);
  private static final List<Key> OF_VARIABLE =
      Stream.concat(
              OF_SIGNAL.stream(),
              Stream.of(Probe.VARIABLE, Probe.SIZE, Probe.SIGNED, ValueExpectation.EVERY))
          .toList();
  private static final List<Key> OF_UART =
      List.of(NAME, UART, TextExpectation.CONTAINS, Range.EQUALS, TextExpectation.MATCHES, When.AT);
  private static final List<Key> OF_FRAME =
      List.of(
          NAME,
          FrameExpectation.FRAME,
          FrameExpectation.DATA,
          FrameExpectation.COUNT,
          Range.MIN,
          Range.MAX,
          FrameExpectation.PERIOD,
          Range.TOLERANCE,
          When.FROM,
          When.TO,
          When.EVENTUALLY);
  private static final List<Key> OF_LIN =
      Stream.concat(OF_FRAME.stream(), Stream.of(FrameSource.OnLin.ID, FrameSource.OnLin.STATUS))
          .toList();
  private static final Map<Key, List<Key>> BY_SUBJECT =
      Map.of(
          SIGNAL,
          OF_SIGNAL,
          Probe.VARIABLE,
          OF_VARIABLE,
          UART,
          OF_UART,
          FrameExpectation.FRAME,
          OF_FRAME,
          FrameSource.OnLin.ID,
          OF_LIN);
  private static final List<Key> OF_ANY =
      Stream.of(OF_VARIABLE, OF_UART, OF_LIN).flatMap(List::stream).distinct().toList();

  private static final Key EXPECT =
      Key.of(
          "expect",
          new Schema.ListOf(new Schema.Section(OF_ANY)),
          "What must hold of signals, variables, UART text, and CAN and LIN frames.");

  public static final List<Key> KEYS = List.of(EXPECT);

  private record Item(String origin, String name, Expectation expectation) {}

  private final List<Item> items = new ArrayList<>();
  private final transient List<Expectation.Outcome> outcomes = new ArrayList<>();

  public Expectations(EcuNode ecu) {
    this(ecu.config(), node -> read(node, ecu));
  }

  private Expectations(Config config, Function<YamlNode, Expectation> reader) {
    for (YamlNode node : config.items(EXPECT)) {
      String name = NAME.in(node).map(YamlNode::text).orElse("");
      items.add(new Item(node.origin(), name, reader.apply(node)));
    }
  }

  /** What a bench of several ECUs expects of the frames on its bus, whoever sends them. */
  public static Hooks ofTheBench(RunningBench bench) {
    if (!bench.hasNamedEcus()) {
      return new Hooks() {};
    }
    return new Expectations(
        bench.config(),
        node -> {
          if (!subjectOf(node).equals(FrameExpectation.FRAME)) {
            throw node.error("this is about one ECU, so it goes under that ECU's own \"expect\"");
          }
          return new FrameExpectation(node, bench.can(), passage -> true);
        });
  }

  private static Key subjectOf(YamlNode node) {
    List<Key> subjects =
        BY_SUBJECT.keySet().stream().filter(key -> key.in(node).isPresent()).toList();
    if (subjects.size() != 1) {
      throw node.error(
          "an expectation is about one \"signal\", \"variable\", \"uart\", \"frame\" or \"lin\"");
    }
    Key kind = subjects.get(0);
    List<Key> allowed = Objects.requireNonNull(BY_SUBJECT.get(kind));
    for (Key key : OF_ANY) {
      if (!allowed.contains(key) && key.in(node).isPresent()) {
        throw key.in(node).get().error("\"" + key.name() + "\" does not apply to a " + kind.name());
      }
    }
    return kind;
  }

  private static Expectation read(YamlNode node, EcuNode ecu) {
    Chip chip = ecu.chip();
    Key kind = subjectOf(node);
    if (kind.equals(FrameSource.OnLin.ID)) {
      return new FrameExpectation(node, FrameSource.OnLin.read(node, ecu));
    }
    YamlNode subject = kind.in(node).orElseThrow();
    if (kind.equals(FrameExpectation.FRAME)) {
      CanConnector plug =
          chip.can().orElseThrow(() -> subject.error(chip.part() + " has no CAN controller"));
      return new FrameExpectation(node, plug.bus(), plug::sent);
    }
    if (kind.equals(UART)) {
      return new TextExpectation(node, subject.as(chip.board()::uart), chip.board());
    }
    Probe probe =
        kind.equals(SIGNAL)
            ? subject.as(name -> Probe.Signal.find(chip, name))
            : Probe.Variable.find(chip, node);
    return new ValueExpectation(node, probe, chip.board().scheduler());
  }

  @Override
  public void open() {
    items.forEach(item -> item.expectation().start());
  }

  @Override
  public void finish(Ending ending) {
    outcomes.clear();
    BridgeException failure = null;
    for (Item item : items) {
      try {
        item.expectation()
            .stop(ending.status() != ExitStatus.AS_ASKED || ending.stop() == Stop.RECORDING);
      } catch (BridgeException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private Expectation.Outcome outcome(int index) {
    if (outcomes.isEmpty()) {
      items.forEach(item -> outcomes.add(item.expectation().outcome()));
    }
    return outcomes.get(index);
  }

  @Override
  public List<String> failures() {
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Item item = items.get(i);
      Expectation.Outcome outcome = outcome(i);
      if (!outcome.passed()) {
        failures.add(
            "%s: expectation failed%s\n  expected  %s\n  actual    %s, at %s"
                .formatted(
                    item.origin(),
                    item.name().isEmpty() ? "" : ": " + item.name(),
                    item.expectation().expected(),
                    outcome.actual(),
                    Time.format(outcome.time())));
      }
    }
    return failures;
  }

  @Override
  public List<Judgement> judgements() {
    List<Judgement> judgements = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Item item = items.get(i);
      String expected = item.expectation().expected();
      String name = item.name().isEmpty() ? expected : item.name();
      Expectation.Outcome outcome = outcome(i);
      String detail = Judgement.comparison(expected, outcome.actual(), outcome.time());
      judgements.add(new Judgement("expectations", name, item.origin(), outcome.passed(), detail));
    }
    return judgements;
  }

  @Override
  public List<Ruling> rulings(Ending ending) {
    finish(ending);
    List<Ruling> rulings = new ArrayList<>();
    for (Judgement judgement : judgements()) {
      int index = rulings.size();
      Ruling.Kind kind = Ruling.Kind.of(judgement.passed(), outcome(index).actual());
      rulings.add(new Ruling("expectation-" + (index + 1), kind, () -> judgement));
    }
    return rulings;
  }

  @Override
  public void report(Map<String, Object> report) {
    List<Object> entries = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("origin", items.get(i).origin());
      entry.put("name", items.get(i).name());
      entry.put("passed", outcome(i).passed());
      entry.put("expected", items.get(i).expectation().expected());
      entry.put("actual", outcome(i).actual());
      entry.put("time_ps", outcome(i).time());
      entries.add(entry);
    }
    report.put("expectations", entries);
  }

  @Override
  public List<String> notes() {
    int passed = items.size() - failures().size();
    return items.isEmpty()
        ? List.of()
        : List.of("expectations: " + passed + " of " + items.size() + " passed");
  }
}
