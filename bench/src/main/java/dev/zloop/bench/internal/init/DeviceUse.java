package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bus.I2cCommand;
import dev.zloop.bus.PortType;
import dev.zloop.bus.SpiFrame;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What the firmware expects on its board: SPI and I2C partners, voltages and a motor. */
final class DeviceUse implements Topic {
  /** The ADC's channel numbers of AN0 and up. */
  private static final int FIRST_PIN_CHANNEL = 16;

  private static final String MOTOR =
      """
      models:
        motor:
          type: pmsm
          settings: {pole-pairs: 4, resistance: 0.1, ld: 200e-6, lq: 200e-6, flux: 0.005,
                     inertia: 1e-4, viscous: 1e-4, supply: 12, shunts: single, sense-gain: 0.02}
      """;

  private final Chip chip;
  private final RegisterUse registers;
  private final Map<String, SpiFrame> spiMasters = new TreeMap<>();
  private final Set<String> i2cAddresses = new TreeSet<>();
  private final Map<String, BitSet> converted = new TreeMap<>();

  DeviceUse(Chip chip, RegisterUse registers) {
    this.chip = chip;
    this.registers = registers;
    for (Slot slot : chip.board().slots()) {
      slot.outputs().forEach((name, port) -> watch(slot.name(), name, port));
    }
  }

  private void watch(String module, String name, Wire<?> port) {
    if (port.type().equals(PortType.SPI_FRAME)) {
      port.as(PortType.SPI_FRAME).watch(frame -> spiMasters.put(module, frame));
    } else if (port.type().equals(PortType.I2C_COMMAND)) {
      port.as(PortType.I2C_COMMAND)
          .watch(
              command -> {
                if (command.kind() == I2cCommand.Kind.START) {
                  i2cAddresses.add(Hex.of(command.data() >> 1, 2));
                }
              });
    } else if (name.equals("sampling")) {
      var channels = new BitSet();
      converted.put(module, channels);
      port.as(PortType.EVENT).watch(channels::set);
    }
  }

  private boolean drivesMotor() {
    return registers.modules().containsAll(List.of("PMF", "GDU"));
  }

  @Override
  public void write(BenchText text) {
    writeSpi(text);
    writeI2c(text);
    writeVoltages(text);
    if (drivesMotor()) {
      text.in(Section.SURROUNDINGS)
          .paragraph(
              "The firmware sets up the PMF and the GDU. This motor wires itself to them; its numbers"
                  + " are only an example, so put in your motor's (docs/guides/motor.md).")
          .offer(MOTOR);
      text.in(Section.EXPECT)
          .comment("With the motor, in rpm:")
          .offer("- {signal: motor.speed, min: 100, eventually: true}");
    }
  }

  private void writeSpi(BenchText text) {
    spiMasters.forEach(
        (module, frame) ->
            text.in(Section.SURROUNDINGS)
                .paragraph(
                    ("%1$s is a master at %2$sHz in mode %3$d, and no device answers it. A model of one"
                            + " takes %1$s.frame and drives %1$s.reply (docs/reference/peripherals.md).")
                        .formatted(
                            module,
                            Amounts.rate(Amounts.perSecond(frame.bitTime())),
                            frame.mode())));
    registers.modules().stream()
        .filter(module -> registers.isSet(module + "CR1", "SPE"))
        .filter(module -> !registers.isSet(module + "CR1", "MSTR"))
        .findFirst()
        .ifPresent(
            module ->
                text.in(Section.SURROUNDINGS)
                    .paragraph(module + " is a slave. The bench can be its master:")
                    .offer(
                        "spi:\n  module: %s\n  mode: %d\n  script:\n    - {send: \"00\", expect: xx}"
                            .formatted(module, spiMode(module + "CR1"))));
  }

  private int spiMode(String control) {
    return (registers.isSet(control, "CPOL") ? 2 : 0) + (registers.isSet(control, "CPHA") ? 1 : 0);
  }

  private void writeI2c(BenchText text) {
    if (!i2cAddresses.isEmpty()) {
      text.in(Section.SURROUNDINGS)
          .paragraph(
              "IIC0 is a master and calls %s, where no device answers. A model of one takes"
                      .formatted(String.join(", ", i2cAddresses))
                  + " IIC0.command and drives IIC0.reply (docs/reference/peripherals.md).");
    } else if (registers.isSet("IIC0IBCR", "IBEN") && registers.value("IIC0IBAD") > 1) {
      text.in(Section.SURROUNDINGS)
          .paragraph("IIC0 has a slave address. The bench can be its master:")
          .offer(
              "i2c:\n  address: %s\n  script:\n    - {read: 1}"
                  .formatted(Hex.of(registers.value("IIC0IBAD") >> 1, 2)));
    }
  }

  private void writeVoltages(BenchText text) {
    List<String> inputs = new ArrayList<>();
    converted.forEach(
        (module, channels) ->
            channels.stream()
                .mapToObj(channel -> "AN" + (channel - FIRST_PIN_CHANNEL))
                .filter(chip.board().slot(module).inputs()::containsKey)
                .forEach(port -> inputs.add(module + "." + port)));
    if (!inputs.isEmpty()) {
      BenchText.Block block = text.in(Section.INJECT);
      block.comment(
          "The firmware converts these inputs. Hold each at a voltage here, drive it from a table"
              + " (\"inputs: [FILE.csv]\"), or wire it to a plant (docs/guides/plant.md)."
              + (drivesMotor() ? " The motor drives those of the current amplifiers." : ""));
      inputs.forEach(input -> block.offer("- {at: 0s, stuck: " + input + ", value: 2.5 V}"));
    }
  }
}
