package dev.zloop.bench.internal.live;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.control.ClientCommands;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The controls of a whole bench. What they do enters as a client's commands, and is recorded so.
 */
final class Controls {
  private static final Key INPUT = Key.of("input", Schema.TEXT, "A pin, or MODEL.port.").required();
  private static final Key MIN = Key.of("min", Schema.QUANTITY, "The left end of its slider.");
  private static final Key MAX = Key.of("max", Schema.QUANTITY, "The right end of its slider.");

  static final Key KEY =
      Key.of(
          "live.controls",
          new Schema.ListOf(new Schema.Either(Schema.TEXT, Schema.section(INPUT, MIN, MAX))),
          "Inputs whose controls come first on the page of --live.");

  private final ClientCommands commands;
  private final Map<String, Control> byLabel = new LinkedHashMap<>();

  /** A replay has none, since all its input is the recording's. */
  Controls(RunningBench bench) {
    commands = bench.feature(ClientCommands.class);
    if (bench.inbox().isReplay()) {
      return;
    }
    commands.useQueue();
    Map<EcuNode, FreeInputs> free = new LinkedHashMap<>();
    bench.ecus().forEach(ecu -> free.put(ecu, new FreeInputs(ecu)));
    for (YamlNode item : bench.config().items(KEY)) {
      YamlNode name = INPUT.in(item).orElse(item);
      Map.Entry<EcuNode, String> site = name.as(bench::split);
      FreeInputs inputs = Objects.requireNonNull(free.get(site.getKey()));
      boolean hasRange = MIN.in(item).isPresent() || MAX.in(item).isPresent();
      Control control = name.as(typed -> inputs.named(site.getValue(), hasRange));
      if (hasRange) {
        setRange(control, item);
      }
      byLabel.put(control.label, control.showWhen(() -> true));
    }
    free.values().forEach(own -> own.all().forEach(each -> byLabel.putIfAbsent(each.label, each)));
  }

  private static void setRange(Control control, YamlNode item) {
    if (control.kind == Control.Kind.PIN || control.kind == Control.Kind.LEVEL) {
      throw item.error(control.label + " takes a level, so it has no \"min\" or \"max\"");
    }
    double min = end(MIN.in(item), control).orElse(control.min());
    double max = end(MAX.in(item), control).orElse(control.max());
    if (min >= max) {
      throw item.error("give a \"min\" and a greater \"max\"");
    }
    control.range(min, max);
  }

  private static Optional<Double> end(Optional<YamlNode> given, Control control) {
    return given.map(node -> node.as(control::number));
  }

  List<Map<String, Object>> describe() {
    return byLabel.values().stream().map(Control::describe).toList();
  }

  List<List<Object>> states() {
    return byLabel.values().stream().map(Control::state).toList();
  }

  /** From any thread. Returns false if the run takes no input just now. */
  boolean set(String label, String typed) {
    Control control = byLabel.get(label);
    if (control == null) {
      throw new InputException(
          "\"" + label + "\" has no control" + Spelling.hint(label, byLabel.keySet()));
    }
    return commands.offer(control.command(typed));
  }
}
