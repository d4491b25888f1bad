package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.internal.StepInput;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The wires of a bench file. */
public final class Wires {
  private static final Key FROM = Key.of("from", Schema.TEXT, "A pin or an output.").required();
  private static final Key TO = Key.of("to", Schema.TEXT, "A pin or an input.").required();
  private static final Key AS =
      Key.of(
          "as",
          Schema.choice("edges", "mean"),
          "For a plant's input: each change at its time, or the mean over each step.");

  public static final Key LATENCY =
      Key.of("latency", Schema.QUANTITY, "The delay of a wire between two ECUs; default: 5us.");
  public static final Key KEY =
      Key.of(
          "wires",
          new Schema.ListOf(
              new Schema.Either(
                  Schema.TEXT,
                  Schema.section(
                      FROM,
                      TO,
                      Conversion.SCALE,
                      Conversion.OFFSET,
                      Conversion.THRESHOLD,
                      AS,
                      LATENCY))),
          "Connections between pins and ports, each \"A.x -> B.y\" or a section.");

  public record Line(YamlNode node, Value from, Value to) {
    public Optional<StepInput.Mode> mode() {
      return AS.in(node)
          .map(
              how ->
                  how.text().equalsIgnoreCase("mean") ? StepInput.Mode.MEAN : StepInput.Mode.EDGES);
    }
  }

  private final List<Line> lines = new ArrayList<>();
  private final Set<Wire<?>> ends = new LinkedHashSet<>();

  /** Reads the wires, and connects nothing yet. */
  public Wires(Config config) {
    for (YamlNode node : config.items(KEY)) {
      if (node instanceof YamlMap) {
        lines.add(
            new Line(
                node, Value.of(FROM.in(node).orElseThrow()), Value.of(TO.in(node).orElseThrow())));
        continue;
      }
      String[] names = node.text().split("->|→", -1);
      if (names.length != 2 || names[0].isBlank() || names[1].isBlank()) {
        throw node.isNot("a wire such as \"PP0 -> plant.heater\"");
      }
      lines.add(new Line(node, Value.of(node, names[0].strip()), Value.of(node, names[1].strip())));
    }
  }

  public List<Line> lines() {
    return lines;
  }

  /** The inputs of a model that are to get their mean over each step. */
  Set<String> means(String model) {
    Set<String> found = new LinkedHashSet<>();
    for (Line line : lines) {
      String[] end = line.to().text().split("\\.", 2);
      if (end.length == 2
          && end[0].equalsIgnoreCase(model)
          && line.mode().equals(Optional.of(StepInput.Mode.MEAN))) {
        found.add(end[1]);
      }
    }
    return found;
  }

  /** Connects the wires in the file's order. */
  public void connect(Chip chip) {
    for (Line line : lines) {
      if (LATENCY.in(line.node()).isPresent()) {
        throw line.node().error("\"latency\" is for a wire between two ECUs");
      }
      Wire<?> from = line.from().as(chip.pins()::output);
      var conversion = Conversion.read(line.node());
      Wire<?> to = line.to().as(name -> conversion.target(from, chip.pins(), name));
      Optional<StepInput.Mode> taken = chip.board().plants().mode(to);
      if (line.mode().isPresent() && !line.mode().equals(taken)) {
        throw line.node()
            .error(
                taken.isEmpty()
                    ? "\"as\" is for a plant's input, which " + to.name() + " is not"
                    : "the plant does not take "
                        + to.name()
                        + " in this way; it must declare the input so, or use \"as: mean\" with a number");
      }
      Value.from(line.node().origin(), () -> conversion.connect(from, to));
      ends.add(from);
      ends.add(to);
    }
  }

  /** The ports that the wires join. */
  public Set<Wire<?>> ends() {
    return Collections.unmodifiableSet(ends);
  }
}
