package dev.zloop.bench.internal.probe;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Optional;

/** A variable that a bench file names. It is NaN while a pointer on its path leads nowhere. */
public final class VariableProbe implements Probe {
  public static final Key NAMES =
      Key.of("names", Schema.SWITCH, "Write an enum's names instead of its numbers.");

  // The value is in the chip, so snapshots have nothing to save here.
  private final transient String name;
  private final transient Chip chip;
  private final transient Variable variable;
  private final transient boolean writesNames;

  private VariableProbe(Chip chip, YamlNode node, boolean signedIfUntyped) {
    YamlNode path = node instanceof YamlMap map ? map.get(VARIABLE.name()) : node;
    Variable found = path.as(chip::variable);
    Optional<Integer> size = SIZE.in(node).map(given -> (int) given.integer(1, Integer.BYTES));
    Optional<Boolean> signed = SIGNED.in(node).map(YamlNode::flag);
    if (size.isEmpty() && !found.isNumber()) {
      throw path.error(
          "%s has %s; write {variable: %s, size: 1 to 4}%s"
              .formatted(
                  path.text(),
                  found.size() == 0 ? "no known size" : found.size() + " bytes",
                  path.text(),
                  found.children().stream()
                      .findFirst()
                      .map(part -> ", or name a part such as " + part.path())
                      .orElse("")));
    }
    int bytes = size.orElse(found.size());
    boolean isSigned = signed.orElse(found.isScalar() ? found.isSigned() : signedIfUntyped);
    boolean keepsType = bytes == found.size() && isSigned == found.isSigned();
    variable = keepsType ? found : path.as(typed -> found.asInteger(bytes, isSigned));
    name =
        path.as(
            typed -> {
              if (variable.isFixed()) {
                chip.requireMapped(variable.address(), bytes);
              }
              return typed;
            });
    this.chip = chip;
    writesNames = NAMES.in(node).map(YamlNode::flag).orElse(false);
  }

  /** Reads a path alone, or a section with {@link #VARIABLE}, {@link #SIZE} and {@link #SIGNED}. */
  public static VariableProbe find(Chip chip, YamlNode node) {
    return new VariableProbe(chip, node, false);
  }

  /** A variable to compare with this one, whose sign it takes unless it has a type of its own. */
  public VariableProbe other(YamlNode node) {
    return new VariableProbe(chip, node, variable.isSigned());
  }

  public Chip chip() {
    return chip;
  }

  public Variable variable() {
    return variable;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public double read() {
    return variable.isFixed() || variable.unavailable().isEmpty() ? variable.number() : Double.NaN;
  }

  @Override
  public String unit() {
    return "";
  }

  @Override
  public String describe(double value) {
    if (Double.isNaN(value)) {
      return variable.isFixed() ? "NaN" : "no number, as when a pointer leads nowhere";
    }
    String number = Probe.format(value);
    return variable.format().nameOf(value).map(each -> each + " (" + number + ")").orElse(number);
  }

  @Override
  public String cell(double value) {
    Optional<String> constant = writesNames ? variable.format().nameOf(value) : Optional.empty();
    return Double.isNaN(value) ? "NaN" : constant.orElseGet(() -> Probe.format(value));
  }
}
