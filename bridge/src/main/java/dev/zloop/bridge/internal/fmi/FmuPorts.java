package dev.zloop.bridge.internal.fmi;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** An FMU's inputs and outputs as ports, and the bench's settings as start values. */
final class FmuPorts {
  private final transient Map<Variable, List<Object>> settings;
  private final List<Inlet> inlets = new ArrayList<>();
  private final transient List<Consumer<Instance>> outlets = new ArrayList<>();

  FmuPorts(ModelDescription model, PlantContext context) {
    var start = new StartValues(model, context.settings());
    settings = new LinkedHashMap<>(start.given());
    for (Variable variable : model.variables().values()) {
      if (!variable.is("input") && !variable.is("output")) {
        continue;
      }
      if (!variable.canBePort() || start.isTooLarge(variable)) {
        context.warn(
            "the %s \"%s\" is of type %s, so it has no port%s"
                .formatted(
                    variable.attribute("causality"),
                    variable.name(),
                    variable.kind() + (variable.canBePort() ? " with over 10,000 elements" : ""),
                    variable.is("input") ? " and keeps its start value" : ""));
      } else if (variable.is("input")) {
        settings.remove(variable);
        List<String> names = start.elementNames(variable);
        List<Object> idle = start.of(variable);
        List<Supplier<Object>> ports = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
          ports.add(input(context, variable, names.get(i), idle.get(i)));
        }
        inlets.add(new Inlet(variable, ports));
      } else {
        List<Consumer<Object>> ports =
            start.elementNames(variable).stream()
                .map(name -> output(context, variable, name))
                .toList();
        outlets.add(
            instance -> {
              List<Object> values = instance.get(variable, ports.size());
              for (int i = 0; i < ports.size(); i++) {
                ports.get(i).accept(values.get(i));
              }
            });
      }
    }
  }

  private static Supplier<Object> input(
      PlantContext context, Variable variable, String name, Object idle) {
    if (idle instanceof Double real) {
      return context.input(name, PortType.number(variable.attribute("unit")), real)::get;
    }
    if (idle instanceof Boolean level) {
      return context.input(name, PortType.LEVEL, level)::get;
    }
    PlantInput<Integer> port = context.input(name, PortType.INTEGER, narrow(variable, idle));
    return () -> BigInteger.valueOf(port.get());
  }

  private static Consumer<Object> output(PlantContext context, Variable variable, String name) {
    if (variable.scalar().isFloat()) {
      Output<Double> port = context.output(name, PortType.number(variable.attribute("unit")));
      return value -> port.set((Double) value);
    }
    if (variable.scalar().isBoolean()) {
      Output<Boolean> port = context.output(name, PortType.LEVEL);
      return value -> port.set((Boolean) value);
    }
    Output<Integer> port = context.output(name, PortType.INTEGER);
    return value -> port.set(narrow(variable, value));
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
    Map<Variable, List<Object>> before = new LinkedHashMap<>(settings);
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
    private final List<Supplier<Object>> ports;
    private final List<Object> sent = new ArrayList<>();

    Inlet(Variable variable, List<Supplier<Object>> ports) {
      this.variable = variable;
      this.ports = ports;
    }

    boolean hasChanged() {
      for (int i = 0; i < sent.size(); i++) {
        if (!ports.get(i).get().equals(sent.get(i))) {
          return true;
        }
      }
      return false;
    }

    void send(Instance instance) {
      sent.clear();
      for (Supplier<Object> port : ports) {
        Object value = port.get();
        if (!variable.accepts(value)) {
          throw new BridgeException(
              "the input \""
                  + variable.name()
                  + "\" must be "
                  + variable.range()
                  + ", not "
                  + value);
        }
        sent.add(value);
      }
      instance.set(variable, sent);
    }
  }
}
