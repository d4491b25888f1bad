package dev.zloop.bench.internal.debug.view;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.part.RegisterTable;
import dev.zloop.ecu.internal.place.Resolver;
import dev.zloop.ecu.internal.place.Scope;
import dev.zloop.ecu.internal.place.Storage;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.ecu.internal.stack.CallStack;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What all the frames of one ECU have in common. {@code index} is its place on the bench. */
public record EcuView(int index, EcuNode node) {
  public Chip chip() {
    return node.chip();
  }

  /** Its name on the bench, or that of its part if it is alone. */
  public String name() {
    return node.name().isEmpty() ? chip().part().name() : node.name();
  }

  /** The call stack, innermost first. */
  public List<FrameView> frames() {
    CallStack stack = chip().callStack();
    return IntStream.range(0, stack.frames().size())
        .mapToObj(level -> new FrameView(this, stack, level))
        .toList();
  }

  public FrameView innermost() {
    return new FrameView(this, chip().callStack(), 0);
  }

  /** Those of the debug information, and the objects in RAM that have only a symbol. */
  List<Node> globals() {
    Set<Integer> described = new HashSet<>();
    List<Node> nodes = new ArrayList<>();
    for (Global global : chip().images().debugInfo().globals()) {
      boolean isNew = described.add(global.address());
      // CodeWarrior calls its own constants @216 and the like.
      if (isNew
          && global.address() >= AddressSpace.REGISTER_SPACE
          && !global.name().startsWith("@")) {
        Type type =
            global.type() instanceof Type.Opaque ? Type.plain(global.type().size()) : global.type();
        nodes.add(
            VariableNode.of(
                new Variable(
                    chip(), uniqueName(global), type, new Storage.Fixed(global.address()))));
      }
    }
    for (Image image : chip().images().images()) {
      for (Symbol symbol : image.symbols()) {
        if (isData(symbol) && !described.contains(symbol.address())) {
          nodes.add(plain(symbol.name(), symbol.address(), symbol.size()));
        }
      }
    }
    nodes.sort(Comparator.comparing(Node::name, String.CASE_INSENSITIVE_ORDER));
    return nodes;
  }

  /** A client names a row to set it, so two files' statics must not look alike. */
  private String uniqueName(Global global) {
    List<Global> namesakes =
        chip().images().debugInfo().globals(global.name()).stream()
            .filter(
                other ->
                    other.address() != global.address()
                        && other.qualifiedName().equals(global.qualifiedName()))
            .toList();
    String image = global.unit().image();
    boolean inOtherImage =
        namesakes.stream().anyMatch(other -> !other.unit().image().equals(image));
    boolean inThisImage = namesakes.stream().anyMatch(other -> other.unit().image().equals(image));
    return (inOtherImage ? new SourceFile(image, image).name() + ":" : "")
        + (inThisImage ? global.unit().name() + "::" : "")
        + global.qualifiedName();
  }

  /** Bytes with no type. */
  public Node plain(String name, int address, int size) {
    return VariableNode.of(
        new Variable(chip(), name, Type.plain(size), new Storage.Fixed(address)));
  }

  /** A variable as code outside every function would name it. */
  public Variable global(String path) {
    return chip().variable(path, Scope.GLOBAL);
  }

  private boolean isData(Symbol symbol) {
    return symbol.kind() == Symbol.Kind.OBJECT
        && symbol.size() > 0
        && chip().board().space().regionAt(symbol.address() & AddressSpace.ADDRESS_MASK)
            == Region.RAM;
  }

  /** The registers, by module. */
  List<Node> peripherals() {
    Map<String, List<RegisterTable.Entry>> modules = new TreeMap<>();
    for (RegisterTable.Entry entry : chip().part().registers().entries()) {
      if (entry.address() < AddressSpace.REGISTER_SPACE) {
        modules.computeIfAbsent(entry.module(), name -> new ArrayList<>()).add(entry);
      }
    }
    List<Node> nodes = new ArrayList<>();
    modules.forEach(
        (name, entries) ->
            nodes.add(new Node.Group(name, () -> entries.stream().map(this::register).toList())));
    return nodes;
  }

  private Node register(RegisterTable.Entry entry) {
    return shown(entry.name(), Resolver.register(entry, chip()));
  }

  /** A variable under a name. What a register with no model reads as is not the chip's value. */
  Node shown(String name, Variable variable) {
    if (!variable.isFixed()
        || variable.size() == 0
        || variable.address() >= AddressSpace.REGISTER_SPACE) {
      return new VariableNode(name, variable, false);
    }
    boolean isModelled =
        IntStream.range(0, variable.size())
            .anyMatch(i -> chip().board().space().isModelled(variable.address() + i));
    return isModelled
        ? new VariableNode(name, variable, !variable.isBitField())
        : new Node.Unavailable(name, "not modelled");
  }

  /** The time, the pins, and the ports of the models that the bench adds. */
  List<Node> bench() {
    List<Node> nodes = new ArrayList<>(List.of(time(), instructions()));
    nodes.add(
        new Node.Group(
            "pins", () -> chip().pins().all().stream().map(pad -> signal(pad.name())).toList()));
    node.models().added().forEach(model -> nodes.add(new Node.Group(model, () -> ports(model))));
    return nodes;
  }

  Node time() {
    return new Node.Reading(
        "$time", (double) chip().now() / Time.seconds(1), exactly(chip().now()));
  }

  /** A time with all its digits, since steps are far shorter than what other messages round to. */
  public static String exactly(long time) {
    long unit =
        time >= Time.seconds(1)
            ? Time.seconds(1)
            : time >= Time.millis(1) ? Time.millis(1) : Time.micros(1);
    String name = unit == Time.seconds(1) ? " s" : unit == Time.millis(1) ? " ms" : " us";
    return BigDecimal.valueOf(time).divide(BigDecimal.valueOf(unit)).toPlainString() + name;
  }

  Node instructions() {
    return Node.Reading.of("$instructions", chip().cpu().instructions());
  }

  private List<Node> ports(String model) {
    Slot slot = chip().board().slot(model);
    return Stream.concat(slot.outputs().values().stream(), slot.inputs().values().stream())
        .filter(port -> Probe.Signal.isNumeric(port.type()))
        .map(Wire::name)
        .distinct()
        .map(this::signal)
        .toList();
  }

  /** Whether a name can only be meant as a pin or as a port. */
  boolean namesSignal(String name) {
    int dot = name.indexOf('.');
    return dot < 0
        ? chip().pins().resembles(name)
        : chip().board().slots().stream()
            .anyMatch(slot -> slot.name().equalsIgnoreCase(name.substring(0, dot)));
  }

  Node signal(String name) {
    Probe.Signal signal = Probe.Signal.find(chip(), name);
    if (signal.wire().isStale()) {
      return new Node.Unavailable(name, "it is computed only while it is wired or recorded");
    }
    double value = signal.read();
    return new Node.Reading(name, value, (Probe.format(value) + " " + signal.unit()).strip());
  }
}
