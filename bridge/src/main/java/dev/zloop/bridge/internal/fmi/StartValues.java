package dev.zloop.bridge.internal.fmi;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Settings;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The bench's settings as values of an FMU's variables, and the sizes that they give its arrays.
 */
final class StartValues {
  private static final int MAX_ELEMENTS = 10_000;

  private final ModelDescription model;
  private final Map<Variable, List<Object>> given = new LinkedHashMap<>();

  StartValues(ModelDescription model, Settings settings) {
    this.model = model;
    List<String> names = new ArrayList<>(settings.keys());
    // Scalars first, since they may be the sizes of arrays, and then whole arrays before elements.
    names.sort(
        Comparator.comparing(
            name ->
                !model.variables().containsKey(name)
                    ? 2
                    : settable(name).dimensions().isEmpty() ? 0 : 1));
    for (String name : names) {
      int bracket = name.lastIndexOf('[');
      if (model.variables().containsKey(name)
          || bracket < 0
          || !model.variables().containsKey(name.substring(0, bracket))) {
        setWhole(settable(name), settings);
      } else {
        setElement(settable(name.substring(0, bracket)), name, settings.text(name));
      }
    }
  }

  private void setWhole(Variable variable, Settings settings) {
    List<String> texts =
        variable.dimensions().isEmpty()
            ? List.of(settings.text(variable.name()))
            : settings.texts(variable.name());
    int count = elementNames(variable).size();
    if (texts.size() != count) {
      throw new InputException(
          "\""
              + variable.name()
              + "\" takes one list of "
              + Counts.of(count, "value")
              + ", row by row, not of "
              + texts.size());
    }
    given.put(variable, texts.stream().map(variable::setting).toList());
  }

  private void setElement(Variable array, String name, String text) {
    List<String> names = elementNames(array);
    int index = names.indexOf(name.replace(", ", ","));
    if (index < 0) {
      throw new InputException(
          "there is no element \""
              + name
              + "\""
              + (names.isEmpty()
                  ? ""
                  : "; the first is "
                      + names.get(0)
                      + " and the last "
                      + names.get(names.size() - 1)));
    }
    List<Object> values = new ArrayList<>(of(array));
    values.set(index, array.setting(text));
    given.put(array, List.copyOf(values));
  }

  private Variable settable(String name) {
    Variable variable = model.variables().get(name);
    if (variable == null) {
      List<String> names =
          model.variables().values().stream()
              .filter(Variable::isSettable)
              .map(Variable::name)
              .toList();
      throw new InputException("unknown setting \"" + name + "\"" + Spelling.hint(name, names));
    }
    if (variable.type() == null) {
      throw new InputException(
          "\"" + name + "\" is of type " + variable.kind() + ", which zloop cannot set");
    }
    if (!variable.isSettable()) {
      throw new InputException(
          "\"" + name + "\" cannot be set: it is constant, or the FMU calculates it");
    }
    return variable;
  }

  /** The variables that the bench sets. */
  Map<Variable, List<Object>> given() {
    return given;
  }

  /** What the bench gives, or else the description. */
  List<Object> of(Variable variable) {
    List<Object> values = given.get(variable);
    return values != null
        ? values
        : IntStream.range(0, elementNames(variable).size()).mapToObj(variable::start).toList();
  }

  boolean isTooLarge(Variable variable) {
    return variable.dimensions().stream()
            .mapToDouble(each -> size(variable, each))
            .reduce(1, (a, b) -> a * Math.max(1, b))
        > MAX_ELEMENTS;
  }

  /**
   * Such as {@code a[1,1]}, {@code a[1,2]} and so on, counted as FMI 2.0's structured names are.
   */
  List<String> elementNames(Variable variable) {
    if (variable.dimensions().isEmpty()) {
      return List.of(variable.name());
    }
    if (isTooLarge(variable)) {
      throw new InputException(
          "\"" + variable.name() + "\" has more than the limit of 10,000 elements");
    }
    List<String> indices = List.of("");
    for (Variable.Dimension dimension : variable.dimensions()) {
      long size = size(variable, dimension);
      indices =
          indices.stream()
              .flatMap(
                  outer -> LongStream.rangeClosed(1, size).mapToObj(index -> outer + "," + index))
              .toList();
    }
    return indices.stream().map(each -> variable.name() + "[" + each.substring(1) + "]").toList();
  }

  private long size(Variable array, Variable.Dimension dimension) {
    if (dimension.size().isPresent()) {
      return dimension.size().getAsLong();
    }
    for (Variable size : model.variables().values()) {
      if (size.reference() == dimension.reference()
          && size.type() == Scalar.UINT64
          && size.dimensions().isEmpty()) {
        return (long) ((Number) of(size).get(0)).doubleValue();
      }
    }
    throw new InputException("the size of \"" + array.name() + "\" is not a UInt64 variable");
  }
}
