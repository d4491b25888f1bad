package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What a bench expects of one ECU, or of the bus between several. */
public final class Expectations implements Hooks {
  public static final String GROUP = "expectations";
  public static final List<Key> KEYS = List.of(ExpectationReader.EXPECT);

  /** {@code name} is the user's, or empty. */
  private record Item(String id, String origin, String name, Expectation expectation) {
    CheckResult label(CheckResult result) {
      return result
          .named(id, GROUP, name.isEmpty() ? result.expected() : name)
          .from(origin, name.isEmpty() ? "expectation failed" : "expectation failed: " + name);
    }
  }

  private final List<Item> items = new ArrayList<>();
  private final transient List<CheckResult> results = new ArrayList<>();

  public Expectations(EcuNode ecu) {
    this(ecu.config(), node -> ExpectationReader.read(node, ecu));
  }

  private Expectations(Config config, Function<YamlNode, Expectation> reader) {
    for (YamlNode node : config.items(ExpectationReader.EXPECT)) {
      String name = ExpectationReader.NAME.in(node).map(YamlNode::text).orElse("");
      items.add(
          new Item("expectation-" + (items.size() + 1), node.origin(), name, reader.apply(node)));
    }
  }

  public static Hooks ofTheBench(RunningBench bench) {
    return bench.hasNamedEcus()
        ? new Expectations(
            bench.config(), node -> ExpectationReader.readOfTheBench(node, bench.can()))
        : new Hooks() {};
  }

  /** What is expected of signals and variables. */
  public List<Band> bands() {
    List<Band> bands = new ArrayList<>();
    for (Item item : items) {
      if (item.expectation() instanceof ValueExpectation value) {
        bands.add(value.band(item.id()));
      }
    }
    return bands;
  }

  /** During a run, those of its {@link #results} on signals and variables that are certain. */
  public List<CheckResult> decided() {
    List<CheckResult> decided = new ArrayList<>();
    for (Item item : items) {
      if (item.expectation() instanceof ValueExpectation value) {
        value.decision().map(item::label).ifPresent(decided::add);
      }
    }
    return decided;
  }

  @Override
  public void open() {
    items.forEach(item -> item.expectation().start());
  }

  @Override
  public void conclude(Stop stop) {
    results.clear();
    BridgeException failure = null;
    for (Item item : items) {
      try {
        results.add(item.label(item.expectation().stop(stop.isCutShort())));
      } catch (BridgeException e) {
        failure = e;
        results.add(
            item.label(
                item.expectation().notEvaluated("the value could not be read", stop.time())));
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public List<CheckResult> results() {
    return results;
  }

  @Override
  public void report(Map<String, Object> report) {
    List<Object> entries = new ArrayList<>();
    for (int i = 0; i < results.size(); i++) {
      entries.add(ResultJson.item(results.get(i), items.get(i).name()));
    }
    report.put(GROUP, entries);
  }

  @Override
  public List<String> notes() {
    long passed = results.stream().filter(CheckResult::passed).count();
    return items.isEmpty()
        ? List.of()
        : List.of("expectations: " + passed + " of " + items.size() + " passed");
  }
}
