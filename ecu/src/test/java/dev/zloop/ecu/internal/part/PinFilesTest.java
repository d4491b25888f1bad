package dev.zloop.ecu.internal.part;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Drive;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pin files, with the modules that they join and the vendor's register tables. */
class PinFilesTest {
  private static final Set<String> MODULES = Set.of("TIM0", "TIM1", "SCI0", "SCI1", "PIM", "IRQ");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zvl32", "zvl128", "zvca192", "zvml128", "zvmc256", "zvmba64", "zvmal32", "zvh128", "zvhl32"
      })
  void everyVendorRegisterIsDeclaredAndStoresTheVendorsBits(String name) {
    var chip = new Chip(name);
    int stored = 0;
    for (RegisterTable.Entry entry : chip.part.registers().entries()) {
      if (!MODULES.contains(entry.module())) {
        continue;
      }
      assertThat(chip.board.space().isModelled(entry.address())).as(entry.name()).isTrue();
      if (entry.size() == 1
          && entry.name().matches("(MODRR|DDR|PER|PPS|PIE|DIEN|WOM|RDR|OC[PI]E).*")) {
        int bits = 0;
        for (RegisterTable.BitField field : entry.fields()) {
          bits |= ((1 << field.width()) - 1) << field.lowestBit();
        }
        chip.write(entry.name(), 0xFF);
        assertThat(chip.read(entry.name(), 1)).as(entry.name()).isEqualTo(bits);
        stored++;
      }
    }
    assertThat(stored).isGreaterThan(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"zvl32", "zvca192", "zvml128"})
  void interruptPinsIdleHighAndCanBeDrivenByName(String name) {
    var chip = new Chip(name);
    for (String pin : List.of("IRQ", "XIRQ")) {
      assertThat(chip.board.input("IRQ." + pin).get()).isEqualTo(true);
      chip.board.input(chip.pin(pin)).as(PortType.DRIVE).set(Drive.LOW);
      assertThat(chip.board.input("IRQ." + pin).get()).isEqualTo(false);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zvl32", "zvca192", "zvml128"})
  void oneSerialPortReachesTheOtherThroughTheirPins(String name) {
    var chip = new Chip(name);
    var receive = chip.board.input(chip.pin("RXD1")).as(PortType.DRIVE);
    chip.board.output(chip.pin("TXD0")).as(PortType.LEVEL).watch(up -> receive.set(Drive.of(up)));
    chip.write("SCI1CR2", 0x04);
    chip.write("SCI0CR2", 0x08);
    chip.read("SCI0SR1", 1);
    chip.write("SCI0DRL", 0x93);
    chip.board.scheduler().advanceTo(Time.millis(2));
    assertThat(chip.read("SCI1DRL", 1)).isEqualTo(0x93);
    assertThat(chip.warnings).isEmpty();
  }

  @Test
  void compareTakesItsPortPinOver() {
    var chip = new Chip("zvc64");
    chip.write("DDRT", 0xFF);
    chip.write("TIM0TIOS", 0x20);
    chip.write("TIM0TCTL1", 0x0C);
    chip.write("TIM0CFORC", 0x20);
    assertThat(chip.read("PTIT", 1)).isEqualTo(0x20);
  }

  @Test
  void timerMeasuresAFrameOnTheReceiveLineAsAutobaudDoes() {
    var chip = new Chip("zvl32");
    chip.write("MODRR4", 1);
    chip.write("TIM0TCTL4", 0x40);
    chip.write("TIM0TSCR1", 0x80);
    var format = new UartFormat(Time.micros(52), 8, UartFormat.Parity.NONE);
    chip.board.input("SCI0.rx").as(PortType.UART_FRAME).set(UartFrame.lineBreak(format, 13));
    chip.board.scheduler().advanceTo(Time.millis(1));
    assertThat(chip.read("TIM0TC3", 2)).isEqualTo(13 * 52);
  }

  /** The modules of a part that its pin file joins, on a 1 MHz clock. */
  private static final class Chip {
    final List<String> warnings = new ArrayList<>();
    final Board board = new Board(false, warning -> warnings.add(warning.message()));
    final Part part;

    Chip(String name) {
      part = Parts.find(name);
      Map<String, PeripheralFactory> factories = new HashMap<>();
      ServiceLoader.load(PeripheralFactory.class).forEach(each -> factories.put(each.type(), each));
      for (Part.ModuleInstance module : part.modules()) {
        if (MODULES.contains(module.name())) {
          PeripheralFactory factory = Objects.requireNonNull(factories.get(module.type()));
          board.add(module.name(), module.base(), module.settings(), factory::create);
        }
      }
      for (Part.Connection wire : part.wires()) {
        if (isHere(wire.to()) && isHere(wire.from())) {
          board.connect(wire.from(), wire.to());
        } else if (isHere(wire.to()) && wire.to().endsWith(".clock")) {
          board.input(wire.to()).as(PortType.CLOCK).set(Clock.ofHertz(1_000_000));
        }
      }
      board.reset(ResetCause.POWER_ON);
    }

    String pin(String name) {
      return "PIM." + part.pinAliases().getOrDefault(name, name);
    }

    void write(String register, int value) {
      board.space().write(address(register), 1, value);
    }

    int read(String register, int size) {
      return board.space().read(address(register), size);
    }

    private int address(String register) {
      return Objects.requireNonNull(part.registers().symbols().get(register), register);
    }

    private static boolean isHere(String port) {
      return MODULES.contains(port.substring(0, port.indexOf('.')));
    }
  }
}
