package dev.zloop.ecu.internal.part;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.internal.Board;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.ecu.internal.part.Part.ModuleInstance;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The part files and the models are written apart; these tests hold them together. */
class PartWiringTest {
  private record Declared(String name, int address, int size) {}

  private final List<Diagnostic> warnings = new ArrayList<>();
  private final Board board = new Board(false, warnings::add);
  private final List<Declared> declared = new ArrayList<>();

  static List<Part> parts() {
    return Parts.all();
  }

  private void build(Part part) {
    Map<String, PeripheralFactory> factories = new HashMap<>();
    ServiceLoader.load(PeripheralFactory.class)
        .forEach(factory -> factories.put(factory.type(), factory));
    part.memories()
        .forEach(block -> board.space().addMemory(block.region(), block.start(), block.size()));
    for (ModuleInstance module : part.modules()) {
      PeripheralFactory factory =
          Objects.requireNonNull(factories.get(module.type()), module.type());
      board.add(
          module.name(),
          module.base(),
          module.settings(),
          slot -> factory.create(watched(slot, module)));
    }
    board.add("CPU", 0, Map.of(), slot -> new Cpu(slot, board.scheduler(), board.space()));
    for (Part.Connection wire : part.wires()) {
      // The families share these wires, and not all have a pad for every function.
      boolean mayLackPad = wire.byDefault() && wire.to().matches("PIM\\.(takes_.*|from_M[23]C.*)");
      if (mayLackPad) {
        board.connectByDefault(wire.from(), wire.to());
      } else {
        board.connect(wire.from(), wire.to());
      }
    }
  }

  /** The same context, noting each register that the model declares. */
  private PeripheralContext watched(PeripheralContext context, ModuleInstance module) {
    var registers =
        new Registers() {
          @Override
          public Register add(String name, int offset, int size) {
            declared.add(new Declared(name, module.base() + offset, size));
            return context.registers().add(name, offset, size);
          }

          @Override
          public void beforeAccess(Runnable catchUp) {
            context.registers().beforeAccess(catchUp);
          }
        };
    return (PeripheralContext)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {PeripheralContext.class},
            (proxy, method, arguments) ->
                method.getName().equals("registers")
                    ? registers
                    : method.invoke(context, arguments));
  }

  @ParameterizedTest
  @MethodSource("parts")
  void everyWireConnectsAndNoClockOrRequestIsLeftOpen(Part part) {
    build(part);
    board.reset(ResetCause.POWER_ON);
    assertThat(warnings).isEmpty();
    Set<String> mustBeDriven =
        Set.of("clock", "waiting", "stopped", "acknowledge", "illegalAccess");
    for (var slot : board.slots()) {
      slot.inputs()
          .forEach(
              (name, input) -> {
                if (slot.name().equals("CPU") || mustBeDriven.contains(name)) {
                  assertThat(input.source()).as(input.name()).isPresent();
                }
              });
    }
    for (ModuleInstance module : part.modules()) {
      for (String vector : part.vectors().keySet()) {
        if (vector.toUpperCase(Locale.ROOT).startsWith(module.name())) {
          assertThat(board.input("INT." + vector).source().map(source -> source.name()))
              .as(vector)
              .hasValueSatisfying(source -> assertThat(source).startsWith(module.name() + "."));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("parts")
  void everyModelledRegisterIsWhereTheRegisterTableHasIt(Part part) {
    build(part);
    Map<String, Integer> addresses = part.registers().symbols();
    assertThat(declared).hasSizeGreaterThan(100);
    for (Declared register : declared) {
      assertThat(addresses.get(register.name())).as(register.name()).isEqualTo(register.address());
      // A model may declare two neighbours as one word, so the sizes need not agree.
      for (int i = 0; i < register.size(); i++) {
        assertThat(part.registers().at(register.address() + i)).as(register.name()).isPresent();
      }
    }
  }
}
