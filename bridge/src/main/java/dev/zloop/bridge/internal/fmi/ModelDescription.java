package dev.zloop.bridge.internal.fmi;

import dev.zloop.bus.InputException;
import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import javax.xml.parsers.ParserConfigurationException;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** What zloop needs of modelDescription.xml. */
final class ModelDescription {
  /** A declared type, which all of its variables share. */
  private record Type(Map<String, String> attributes, Map<String, BigInteger> items) {
    static final Type NONE = new Type(Map.of(), Map.of());
  }

  private final Archive archive;
  private final int version;
  private final Map<String, String> model;
  private final Map<String, String> coSimulation;
  private final Map<String, String> experiment = new HashMap<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final List<String> statusCategories;

  ModelDescription(Archive archive) {
    this.archive = archive;
    Element root = parse(archive);
    model = root.attributes();
    String number = root.attribute("fmiVersion").strip();
    if (!number.matches("2\\.0(\\.\\d+)?|3\\.\\d+(\\.\\d+)?")) {
      throw archive.error("its FMI version is \"" + number + "\", and zloop runs 2.0 and 3.0");
    }
    version = number.startsWith("2") ? 2 : 3;
    if (root.children("CoSimulation").isEmpty()) {
      throw archive.error(
          (root.children("ModelExchange").isEmpty()
                  ? "it has no co-simulation interface"
                  : "it is for model exchange only")
              + "; export it for co-simulation");
    }
    coSimulation = root.children("CoSimulation").get(0).attributes();
    root.children("DefaultExperiment").forEach(each -> experiment.putAll(each.attributes()));
    statusCategories =
        root.section("LogCategories").stream()
            .map(category -> category.attribute("name"))
            .filter(name -> name.matches("logStatus(Warning|Discard|Error|Fatal)"))
            .toList();
    Map<String, Element> definitions = new HashMap<>();
    root.section("TypeDefinitions").forEach(type -> definitions.put(type.attribute("name"), type));
    Map<String, Type> types = new HashMap<>();
    for (Element element : root.section("ModelVariables")) {
      String declared = typed(element).attributes().get("declaredType");
      Type type = Type.NONE;
      if (declared != null) {
        Element definition = definitions.get(declared);
        if (definition == null) {
          throw error("the type of \"" + element.attribute("name") + "\" is not defined");
        }
        type = types.computeIfAbsent(declared, first -> type(typed(definition)));
      }
      add(variable(element, type));
    }
  }

  private static Element parse(Archive archive) {
    try {
      return Element.parse(archive.description());
    } catch (SAXException | IOException | ParserConfigurationException e) {
      String line = e instanceof SAXParseException at ? ":" + at.getLineNumber() : "";
      throw archive.error(Archive.DESCRIPTION + line + ": " + e.getMessage());
    }
  }

  private Type type(Element definition) {
    Map<String, BigInteger> items = new LinkedHashMap<>();
    for (Element item : definition.children("Item")) {
      items.put(item.attribute("name"), whole(item, "value"));
    }
    return new Type(definition.attributes(), items);
  }

  private Variable variable(Element element, Type declared) {
    Element typed = typed(element);
    Map<String, String> attributes = new HashMap<>(element.attributes());
    attributes.putAll(typed.attributes());
    element.children("Start").forEach(start -> attributes.put("start", start.attribute("value")));
    String kind = typed.tag();
    List<Variable.Dimension> dimensions =
        element.children("Dimension").stream().map(this::dimension).toList();
    if (!element.attribute("clocks").isBlank()) {
      kind = "clocked " + kind;
    } else if (!dimensions.isEmpty() && kind.equals(Scalar.STRING.tag)) {
      kind += " array";
    }
    return new Variable(
        element.attribute("name"),
        whole(element, "valueReference").intValue(),
        Scalar.of(version, kind).orElse(null),
        kind,
        Map.copyOf(attributes),
        declared.attributes(),
        declared.items(),
        dimensions);
  }

  private Variable.Dimension dimension(Element element) {
    return element.attributes().containsKey("start")
        ? new Variable.Dimension(
            OptionalLong.of(
                whole(element, "start").min(BigInteger.valueOf(Integer.MAX_VALUE)).longValue()),
            0)
        : new Variable.Dimension(OptionalLong.empty(), whole(element, "valueReference").intValue());
  }

  private void add(Variable variable) {
    String name = "\"" + variable.name() + "\"";
    if (variables.put(variable.name(), variable) != null) {
      throw error("two variables are called " + name);
    }
    if (variable.is("input") && variable.kind().startsWith("Clock")) {
      throw error(name + " is an input clock, which zloop cannot drive");
    }
    if (variable.is("independent") && !variable.attribute("unit").matches("s?")) {
      throw error("the unit of " + name + " is " + variable.attribute("unit") + ", and must be s");
    }
  }

  /** FMI 2.0 gives the type in a child element. */
  private Element typed(Element element) {
    return version == 3
        ? element
        : element.children().stream()
            .filter(child -> Scalar.of(version, child.tag()).isPresent())
            .findFirst()
            .orElseThrow(() -> error("\"" + element.attribute("name") + "\" has no type"));
  }

  private BigInteger whole(Element element, String key) {
    String text = element.attribute(key).strip();
    if (!text.matches("[+-]?\\d{1,20}")) {
      throw error("the " + key + " of \"" + element.attribute("name") + "\" is not a whole number");
    }
    return new BigInteger(text);
  }

  private InputException error(String cause) {
    return archive.error(Archive.DESCRIPTION + ": " + cause);
  }

  /** 2 or 3. */
  int version() {
    return version;
  }

  String identifier() {
    return coSimulation.getOrDefault("modelIdentifier", "");
  }

  String token() {
    return model.getOrDefault(version == 2 ? "guid" : "instantiationToken", "");
  }

  Map<String, Variable> variables() {
    return variables;
  }

  /** The log categories that explain a status other than OK. */
  List<String> statusCategories() {
    return statusCategories;
  }

  boolean allowsOneInstance() {
    return flag("canBeInstantiatedOnlyOncePerProcess");
  }

  boolean canGetAndSetState() {
    return flag(version == 2 ? "canGetAndSetFMUstate" : "canGetAndSetFMUState");
  }

  boolean allowsVariableStep() {
    return flag("canHandleVariableCommunicationStepSize");
  }

  /** The step after an early return is a short one, so this needs a variable step. */
  boolean returnsEarly() {
    return allowsVariableStep() && flag("mightReturnEarlyFromDoStep");
  }

  /** Without event mode an FMU handles its events within its steps. Clocks require it. */
  boolean usesEventMode() {
    return flag("hasEventMode")
        && (allowsVariableStep()
            || variables.values().stream().anyMatch(each -> each.kind().startsWith("Clock")));
  }

  private boolean flag(String key) {
    return coSimulation.getOrDefault(key, "").strip().matches("true|1");
  }

  /** A number of the default experiment, or of the co-simulation element; 0 if there is none. */
  double number(String key) {
    String text = experiment.getOrDefault(key, coSimulation.getOrDefault(key, "0")).strip();
    return XmlNumber.finite(text).orElseThrow(() -> error(key + " is not a number: " + text));
  }
}
