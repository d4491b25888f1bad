package dev.zloop.bench.internal.debug.view;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.core.StackFrame;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.place.Storage;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.ecu.internal.stack.CallStack;
import dev.zloop.ecu.internal.stack.Frame;
import dev.zloop.ecu.internal.stack.Handler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One frame of a call stack, with the names that are valid in it. The innermost has level 0. */
public record FrameView(EcuView ecu, CallStack stack, int level) {
  private static final List<String> REGISTERS =
      List.of("PC", "SP", "CCW", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "X", "Y");

  private static final Type CCW =
      new Type.Struct(
          "",
          Register.CCW.size(),
          List.of(
              field("U", Ccw.U),
              field("IPL", Ccw.IPL),
              field("S", Ccw.S),
              field("X", Ccw.X),
              field("I", Ccw.I),
              field("N", Flags.N),
              field("Z", Flags.Z),
              field("V", Flags.V),
              field("C", Flags.C)));

  private static Type.Member field(String name, int mask) {
    int size = Register.CCW.size();
    return new Type.Member(
        name,
        Type.integer(size, false),
        0,
        size,
        Integer.numberOfTrailingZeros(mask),
        Integer.bitCount(mask));
  }

  public Frame frame() {
    return stack.frames().get(level);
  }

  /** Such as {@code Timer_Interrupt [tim0ch0, IPL 2]} for the outermost function of a handler. */
  public String title() {
    return frame().name().orElse(Hex.address(frame().pc()))
        + frame()
            .handler()
            .map(each -> " [" + each.name() + ", IPL " + each.ipl() + "]")
            .orElse("");
  }

  /** For a caller, the line of the call. */
  public Optional<SourceLine> line() {
    return ecu.chip().images().debugInfo().lines().nearestLine(frame().address());
  }

  /** Whether callers are missing between this frame and the next. */
  public boolean isBeforeGap() {
    return stack.gaps().contains(level);
  }

  public Node locals() {
    return new Node.Group("Locals", this::localsAndStatics);
  }

  public Node registers() {
    return new Node.Group("CPU registers", () -> REGISTERS.stream().map(this::register).toList());
  }

  /** The scopes that are the same in every frame. */
  public List<Node> sharedScopes() {
    return List.of(
        new Node.Group("Globals", ecu::globals),
        new Node.Group("Peripherals", ecu::peripherals),
        new Node.Group("Bench", ecu::bench));
  }

  private List<Node> localsAndStatics() {
    List<Node> nodes = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    for (Variable local : frame().locals()) {
      // Inner blocks may use a name again, and a client tells rows apart by their names.
      int use = uses.merge(local.name(), 1, Integer::sum);
      nodes.add(new VariableNode(local.name() + (use == 1 ? "" : " #" + use), local, false));
    }
    Subprogram function = frame().function().orElse(null);
    for (Global global : ecu.chip().images().debugInfo().globals()) {
      if (function != null
          && function.name().equals(global.function())
          && global.unit().equals(function.unit())) {
        int use = uses.merge(global.name(), 1, Integer::sum);
        nodes.add(
            new VariableNode(
                global.name() + (use == 1 ? "" : " #" + use), ecu.chip().variable(global), false));
      }
    }
    return nodes;
  }

  /** A caller's registers are lost, unless an interrupt has stacked them. */
  private Node register(String name) {
    Register register = name.equals("SP") ? Register.S : Register.valueOf(name);
    Optional<Handler> interrupter =
        level == 0
            ? Optional.empty()
            : stack
                .frames()
                .get(level - 1)
                .handler()
                .filter(each -> each.vector() != Vectors.MACHINE_EXCEPTION);
    Storage storage;
    if (level == 0) {
      storage = new Storage.InRegister(ecu.chip().cpu(), register);
    } else if (register == Register.S || (register == Register.PC && interrupter.isEmpty())) {
      int value = register == Register.S ? frame().stackPointer() : frame().pc();
      return new Node.Reading(name, (long) value, Hex.address(value));
    } else if (interrupter.isPresent()) {
      storage = new Storage.Fixed(interrupter.get().frameAddress() + StackFrame.offset(register));
    } else {
      storage = new Storage.Unavailable("a call does not save it");
    }
    Type type = register == Register.CCW ? CCW : Type.integer(register.size(), false);
    return new VariableNode(name, new Variable(ecu.chip(), "$" + name, type, storage), true);
  }

  /** The firmware's names come first, then the CPU's registers, then pins and ports. */
  Node find(String path) {
    if (path.startsWith("$")) {
      return builtIn(path.substring(1))
          .orElseThrow(
              () ->
                  new InputException(
                      "no "
                          + path
                          + "; there are $time, $instructions and the registers "
                          + REGISTERS));
    }
    try {
      Variable variable = ecu.chip().variable(path, frame());
      return constant(variable).orElseGet(() -> ecu.shown(path, variable));
    } catch (InputException unknown) {
      // In C, a small x that is not in scope is no register.
      boolean looksLikeC = path.matches("[xy]") && frame().function().isPresent();
      Optional<Node> register = looksLikeC ? Optional.empty() : cpuRegister(path);
      if (register.isPresent()) {
        return register.get();
      }
      if (ecu.namesSignal(path)) {
        return ecu.signal(path);
      }
      return ofNamedEcu(path).orElseThrow(() -> unknown);
    }
  }

  private Optional<Node> constant(Variable variable) {
    return variable.size() > 0
        ? Optional.empty()
        : ecu.chip()
            .images()
            .symbols()
            .find(variable.path())
            .filter(symbol -> symbol.kind() == Symbol.Kind.CONSTANT)
            .map(symbol -> Node.Reading.of(symbol.name(), (long) symbol.address()));
  }

  /** The value of {@code ECU.path}. */
  private Optional<Node> ofNamedEcu(String path) {
    String[] parts = path.split("\\.", 2);
    List<EcuNode> all = ecu.node().bench().ecus();
    return IntStream.range(0, all.size())
        .filter(index -> parts.length == 2 && all.get(index).name().equalsIgnoreCase(parts[0]))
        .mapToObj(index -> new EcuView(index, all.get(index)).innermost().find(parts[1]))
        .<Node>map(found -> new Node.Reading(path, found.number(), found.value(false)))
        .findFirst();
  }

  private Optional<Node> builtIn(String name) {
    return switch (name) {
      case "time" -> Optional.of(ecu.time());
      case "instructions" -> Optional.of(ecu.instructions());
      default -> cpuRegister(name);
    };
  }

  /** Such as {@code d2} or {@code CCW.IPL}. */
  private Optional<Node> cpuRegister(String path) {
    String[] parts = path.toUpperCase(Locale.ROOT).split("\\.", 2);
    if (!REGISTERS.contains(parts[0])) {
      return Optional.empty();
    }
    Node register = register(parts[0]);
    return parts.length == 1
        ? Optional.of(register)
        : register.children().stream().filter(field -> field.name().equals(parts[1])).findFirst();
  }
}
