package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.probe.VariableProbe;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.ecu.internal.chip.CanConnector;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads the items under {@code expect}. */
final class ExpectationReader {
  private static final Key EVERY =
      Key.of(
          "every", Schema.QUANTITY, "How often to sample a variable in a window; default: 100us.");
  private static final Key CONTAINS =
      Key.of("contains", Schema.TEXT, "Text that the UART must send.");
  private static final Key MATCHES =
      Key.of("matches", Schema.TEXT, "A regular expression to find in the UART's text.");
  private static final long DEFAULT_PERIOD = Time.micros(100);
  static final Key NAME = Key.of("name", Schema.TEXT, "What messages call this.");
  private static final Key SIGNAL = Key.of("signal", Schema.TEXT, "A pin, or MODEL.port.");
  private static final Key UART = Key.of("uart", Schema.TEXT, "A UART, such as SCI0.");

  private static final List<Key> OF_SIGNAL =
      List.of(
          NAME,
          SIGNAL,
          ComparisonReader.EQUALS,
          ComparisonReader.TOLERANCE,
          ComparisonReader.MIN,
          ComparisonReader.MAX,
          When.AT,
          When.FROM,
          When.TO,
          When.EVENTUALLY);
  private static final List<Key> OF_VARIABLE =
      Stream.concat(OF_SIGNAL.stream(), Stream.of(Probe.VARIABLE, Probe.SIZE, Probe.SIGNED, EVERY))
          .toList();
  private static final List<Key> OF_UART =
      List.of(NAME, UART, CONTAINS, ComparisonReader.EQUALS, MATCHES, When.AT);
  private static final List<Key> OF_FRAME =
      List.of(
          NAME,
          FrameExpectationReader.FRAME,
          FrameExpectationReader.DATA,
          FrameExpectationReader.COUNT,
          ComparisonReader.MIN,
          ComparisonReader.MAX,
          FrameExpectationReader.PERIOD,
          ComparisonReader.TOLERANCE,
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
          FrameExpectationReader.FRAME,
          OF_FRAME,
          FrameSource.OnLin.ID,
          OF_LIN);
  private static final List<Key> OF_ANY =
      Stream.of(OF_VARIABLE, OF_UART, OF_LIN).flatMap(List::stream).distinct().toList();

  static final Key EXPECT =
      Key.of(
          "expect",
          new Schema.ListOf(new Schema.Section(OF_ANY)),
          "What must hold of signals, variables, UART text, and CAN and LIN frames.");

  private ExpectationReader() {}

  /** One about the frames on the bus of several ECUs, whoever sends them. */
  static Expectation readOfTheBench(YamlNode node, CanBus bus) {
    if (!subjectOf(node).equals(FrameExpectationReader.FRAME)) {
      throw node.error("this is about one ECU, so it goes under that ECU's own \"expect\"");
    }
    return FrameExpectationReader.readCan(node, bus, passage -> true);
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

  static Expectation read(YamlNode node, EcuNode ecu) {
    Chip chip = ecu.chip();
    Key kind = subjectOf(node);
    if (kind.equals(FrameSource.OnLin.ID)) {
      return FrameExpectationReader.read(node, FrameSource.OnLin.read(node, ecu));
    }
    YamlNode subject = kind.in(node).orElseThrow();
    if (kind.equals(FrameExpectationReader.FRAME)) {
      CanConnector plug =
          chip.can().orElseThrow(() -> subject.error(chip.part() + " has no CAN controller"));
      return FrameExpectationReader.readCan(node, plug.bus(), plug::sent);
    }
    if (kind.equals(UART)) {
      return readText(node, subject.as(chip.board()::uart), ecu);
    }
    Probe probe =
        kind.equals(SIGNAL)
            ? subject.as(name -> Probe.Signal.find(chip, name))
            : VariableProbe.find(chip, node);
    return new ValueExpectation(
        ComparisonReader.read(node, probe),
        When.read(node),
        EVERY.in(node).map(Value::period).orElse(DEFAULT_PERIOD),
        chip.board().scheduler());
  }

  private static Expectation readText(YamlNode node, String uart, EcuNode ecu) {
    List<Key> tests =
        Stream.of(CONTAINS, ComparisonReader.EQUALS, MATCHES)
            .filter(key -> key.in(node).isPresent())
            .toList();
    if (tests.size() != 1) {
      throw node.error("give one of \"contains\", \"equals\" and \"matches\"");
    }
    var test = TextExpectation.Test.valueOf(tests.get(0).name().toUpperCase(Locale.ROOT));
    When when = When.read(node);
    Simulation simulation = ecu.bench().simulation();
    return tests
        .get(0)
        .in(node)
        .orElseThrow()
        .as(
            wanted ->
                new TextExpectation(
                    ecu.chip().board(), uart, test, wanted, when, simulation::isHalted));
  }
}
