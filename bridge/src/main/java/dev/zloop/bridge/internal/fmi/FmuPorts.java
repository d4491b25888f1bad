package dev.zloop.bridge.internal.fmi;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.text.Spelling;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An FMU's inputs and outputs as ports, and the bench's settings as start values. */
final class FmuPorts {
  private final transient Map<Variable, Object> settings = new LinkedHashMap<>();
  private final List<Inlet> inlets = new ArrayList<>();
  private final transient List<Consumer<Instance>> outlets = new ArrayList<>();

  FmuPorts(ModelDescription model, PlantContext context) {
    for (String name : context.settings().keys()) {
      Variable variable = settable(model, name);
      settings.put(variable, variable.setting(context.settings().text(name)));
    }
    for (Variable variable : model.variables().values()) {
      if (!variable.is("input") && !variable.is("output")) {
        continue;
      }
      if (!variable.canBePort()) {
        context.warn(
            "the %s \"%s\" is of type %s, so it has no port%s"
                .formatted(
                    variable.attribute("causality"),
                    variable.name(),
                    variable.kind(),
                    variable.is("input") ? " and keeps its start value" : ""));
      } else if (variable.is("input")) {
        Object given = settings.remove(variable);
        inlets.add(
            new Inlet(
                variable, input(context, variable, given != null ? given : variable.start())));
      } else {
        outlets.add(output(context, variable));
      }
    }
  }

  private static Variable settable(ModelDescription model, String name) {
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

  private static Supplier<Object> input(PlantContext context, Variable variable, Object idle) {
    String name = variable.name();
    if (idle instanceof Double real) {
      return context.input(name, PortType.number(variable.attribute("unit")), real)::get;
    }
    if (idle instanceof Boolean level) {
      return context.input(name, PortType.LEVEL, level)::get;
    }
    PlantInput<Integer> port = context.input(name, PortType.INTEGER, narrow(variable, idle));
    return () -> BigInteger.valueOf(port.get());
  }

  private static Consumer<Instance> output(PlantContext context, Variable variable) {
    if (variable.scalar().isFloat()) {
      Output<Double> port =
          context.output(variable.name(), PortType.number(variable.attribute("unit")));
      return instance -> {
        double value = (Double) instance.get(variable);
        if (!Double.isFinite(value)) {
          throw new BridgeException("the output \"" + variable.name() + "\" is " + value);
        }
        port.set(value);
      };
    }
    if (variable.scalar().isBoolean()) {
      Output<Boolean> port = context.output(variable.name(), PortType.LEVEL);
      return instance -> port.set((Boolean) instance.get(variable));
    }
    Output<Integer> port = context.output(variable.name(), PortType.INTEGER);
    return instance -> port.set(narrow(variable, instance.get(variable)));
  }

  private static int narrow(Variable variable, Object value) {
    if (!Scalar.INT32.holds(value)) {
      throw new BridgeException(
          "\""
              + variable.name()
              + "\" is "
              + value
              + ", which does not fit a port's 32 signed bits");
    }
    return ((BigInteger) value).intValue();
  }

  void start(Instance instance, String name, double time) {
    // FMI 2.0 takes inputs only once initialization has begun.
    Map<Variable, Object> before = new LinkedHashMap<>(settings);
    before.keySet().removeIf(variable -> variable.is("input"));
    instance.start(
        name,
        time,
        before,
        () -> {
          settings.forEach(
              (variable, value) -> {
                if (variable.is("input")) {
                  instance.set(variable, value);
                }
              });
          inlets.forEach(inlet -> inlet.send(instance));
        });
  }

  /** Sets the inputs that have changed. A change of a discrete one is an event. */
  void sendInputs(Instance instance) {
    List<Inlet> changed = inlets.stream().filter(Inlet::hasChanged).toList();
    Runnable send = () -> changed.forEach(inlet -> inlet.send(instance));
    if (changed.stream().anyMatch(inlet -> inlet.variable.isDiscrete())) {
      instance.atEvent(send);
    } else {
      send.run();
    }
  }

  void fetchOutputs(Instance instance) {
    outlets.forEach(outlet -> outlet.accept(instance));
  }

  private static final class Inlet {
    private final transient Variable variable;
    private final Supplier<Object> port;
    private @Nullable Object sent;

    Inlet(Variable variable, Supplier<Object> port) {
      this.variable = variable;
      this.port = port;
    }

    boolean hasChanged() {
      return !port.get().equals(sent);
    }

    void send(Instance instance) {
      Object value = port.get();
      if (!variable.accepts(value)) {
        throw new BridgeException(
            "the input \"" + variable.name() + "\" must be " + variable.range() + ", not " + value);
      }
      instance.set(variable, value);
      sent = value;
    }
  }
}
