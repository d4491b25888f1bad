package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.output.Varints;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.ecu.internal.yaml.JavaValues;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The signals and the traffic of a whole bench, from its start to now. */
public final class Signals {
  private static final Key UNIT = Key.of("unit", Schema.TEXT, "The unit, after the scale.");
  private static final Key SCALE =
      Key.of("scale", Schema.QUANTITY, "Multiplies the value, as for a fixed-point number.");

  public static final Key SHOW =
      Key.of(
              "outputs.show",
              new Schema.ListOf(
                  new Schema.Either(
                      Schema.TEXT,
                      Schema.section(
                          Probe.VARIABLE.required(), Probe.SIZE, Probe.SIGNED, SCALE, UNIT))),
              "A variable, pin or port to add to the page.")
          .flag("NAME", "--show");
  public static final Key EVERY =
      Key.of(
              "outputs.show-every",
              Schema.QUANTITY,
              "How often the page samples variables; default: 100us.")
          .flag("TIME", "--show-every");

  private static final long DEFAULT_PERIOD = Time.micros(100);
  private static final int MAX_CHOSEN = 256;

  /**
   * What is new to a reader, as {@code signals.js} reads it. It shares nothing with the run.
   *
   * @param described the signals and lanes that {@code block} is about
   * @param reached what to give {@link #since} next time: a time, and each lane's count of items
   */
  public record News(Map<String, Object> described, byte[] block, List<Long> reached) {}

  private final RunningBench bench;
  private final long period;
  private final Map<EcuNode, EcuSignals> byEcu = new LinkedHashMap<>();
  private final List<Signal> signals = new ArrayList<>();
  private final List<Sampler> samplers = new ArrayList<>();
  private final Varints block = new Varints();
  private @Nullable Archive archive;
  private List<Lane> lanes = List.of();

  /** Checks the names that the user chose, and watches nothing yet. */
  public Signals(RunningBench bench) {
    this.bench = bench;
    Config config = bench.config();
    period = nodes(config, EVERY).stream().map(Value::period).findFirst().orElse(DEFAULT_PERIOD);
    bench.ecus().forEach(ecu -> byEcu.put(ecu, new EcuSignals(ecu)));
    List<YamlNode> chosen = nodes(config, SHOW);
    if (chosen.size() > MAX_CHOSEN) {
      throw chosen.get(MAX_CHOSEN).error("more than the limit of " + MAX_CHOSEN + " to show");
    }
    chosen.forEach(this::choose);
    byEcu.values().forEach(EcuSignals::addTheRest);
  }

  /** The values of a key's flags, or else its items in the bench file. */
  private static List<YamlNode> nodes(Config config, Key key) {
    return config.arguments(key).isEmpty()
        ? config.items(key)
        : config.values(key).stream().map(flag -> node(flag, key)).toList();
  }

  /** A flag can give a section too, written as in a bench file. */
  private static YamlNode node(Value flag, Key key) {
    YamlNode node =
        new JavaValues(flag.origin(), 0)
            .node(
                flag.option(),
                flag.text().startsWith("{")
                    ? Yaml.parse(flag.origin(), flag.text()).plain()
                    : flag.text());
    (key.schema() instanceof Schema.ListOf list ? list.item() : key.schema()).check(node);
    return node;
  }

  private void choose(YamlNode item) {
    YamlNode name = Probe.VARIABLE.in(item).orElse(item);
    Map.Entry<EcuNode, String> site = name.as(bench::split);
    var values = new JavaValues(name.file(), name.line());
    YamlNode withinEcu = values.node(name.label(), site.getValue());
    Probe probe =
        Probe.find(
            site.getKey().chip(),
            item instanceof YamlMap section
                ? values.edit(section, Probe.VARIABLE.name(), old -> Optional.of(withinEcu))
                : withinEcu);
    Optional<YamlNode> scale = SCALE.in(item);
    double factor = scale.map(given -> given.as(Value::number)).orElse(1.0);
    if (factor == 0) {
      throw scale.orElseThrow().error("a scale of 0 would show nothing");
    }
    Objects.requireNonNull(byEcu.get(site.getKey()))
        .add(probe)
        .convert(factor, UNIT.in(item).map(YamlNode::text).orElse(probe.unit()));
  }

  /**
   * The chips have power, and no instruction has run.
   *
   * @param blocks takes changes for a saved page as the run goes; null if there is no such page
   */
  public void start(@Nullable Consumer<byte[]> blocks) {
    archive = blocks == null ? null : new Archive(blocks);
    byEcu.forEach(
        (ecu, own) -> {
          Board board = ecu.chip().board();
          for (Signal signal : own.all()) {
            int index = signals.size();
            signals.add(signal);
            signal.start(board.scheduler(), full -> save(index, full));
          }
          List<Signal> variables = own.all().stream().filter(Signal::isSampled).toList();
          if (!variables.isEmpty()) {
            samplers.add(new Sampler(board, variables, period));
          }
        });
    lanes = Traffic.listen(bench);
  }

  private void save(int index, Trace full) {
    if (archive != null) {
      archive.save(index, full);
    }
  }

  /** Takes the variables' last values, while the models that may hold them are still there. */
  public void finish() {
    samplers.forEach(Sampler::sample);
  }

  /** Gives the saved page the rest of its blocks, and returns what they are about. */
  public Map<String, Object> rest() {
    Archive saved = Objects.requireNonNull(archive);
    for (int index = 0; index < signals.size(); index++) {
      signals.get(index).begin();
      saved.saveRest(index, signals.get(index).trace());
    }
    for (int index = 0; index < lanes.size(); index++) {
      saved.save(index, lanes.get(index));
    }
    saved.flush();
    return describe(index -> true, index -> lanes.get(index).count() > 0);
  }

  /** {@code known} is what earlier news had {@linkplain News#reached reached}, or else empty. */
  public News since(List<Long> known) {
    boolean isKnown = known.size() == 1 + lanes.size();
    IntToLongFunction items = index -> isKnown ? known.get(1 + index) : 0;
    long time = isKnown ? known.get(0) : 0;
    IntPredicate hasChanged = index -> signals.get(index).trace().lastTime() >= time;
    IntPredicate isBusy = index -> lanes.get(index).count() > items.applyAsLong(index);
    signals.forEach(Signal::begin);
    IntStream.range(0, signals.size())
        .filter(hasChanged)
        .forEach(index -> signals.get(index).trace().write(time, block.addSigned(index)));
    IntStream.range(0, lanes.size())
        .filter(isBusy)
        .forEach(
            index -> lanes.get(index).write(items.applyAsLong(index), block.addSigned(~index)));
    List<Long> reached = new ArrayList<>();
    reached.add(
        bench.ecus().stream()
            .mapToLong(ecu -> ecu.chip().board().scheduler().now())
            .min()
            .orElseThrow());
    lanes.forEach(lane -> reached.add(lane.count()));
    return new News(describe(hasChanged.or(index -> !isKnown), isBusy), block.take(), reached);
  }

  private Map<String, Object> describe(IntPredicate ofSignals, IntPredicate ofLanes) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("period", period);
    entries.put(
        "signals",
        IntStream.range(0, signals.size())
            .filter(ofSignals)
            .mapToObj(index -> List.of(index, signals.get(index).describe()))
            .toList());
    entries.put(
        "lanes",
        IntStream.range(0, lanes.size())
            .filter(ofLanes)
            .mapToObj(index -> List.of(index, lanes.get(index).describe()))
            .toList());
    return entries;
  }

  /** What to tell the user if there are more signals than a page takes. */
  public Optional<String> warning() {
    int leftOut = byEcu.values().stream().mapToInt(EcuSignals::leftOut).sum();
    return Optional.of(
            "warning: the page takes %s signals of an ECU, and leaves out %s; --show NAME adds one"
                .formatted(EcuSignals.MAX_SIGNALS, leftOut))
        .filter(text -> leftOut > 0);
  }
}
