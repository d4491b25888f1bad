package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.Settings;

/**
 * The voltage regulator's controls, and its low-voltage and high-temperature detectors. Two inputs
 * stand for the comparators; left alone, they describe a healthy chip.
 */
final class Regulator {
  private static final int CPMUVREGCTL2 = 0x02;
  private static final int CPMUHTCTL = 0x10;
  private static final int CPMULVCTL = 0x11;
  private static final int CPMUHTTR = 0x17;
  private static final int CPMUVREGCTL = 0x1D;

  private final ClockGenerator clocks;
  private final Port<Boolean> lowVoltage;
  private final Port<Boolean> highTemperature;
  private final Field voltageStatus;
  private final Field temperatureStatus;
  private final Field sensorEnabled;
  private final InterruptFlag voltageChanged;
  private final InterruptFlag temperatureChanged;

  Regulator(PeripheralContext context, ClockGenerator clocks) {
    this.clocks = clocks;
    lowVoltage = context.input("lowVoltage", PortType.LEVEL);
    highTemperature = context.input("highTemperature", PortType.LEVEL);

    Registers registers = context.registers();
    Register voltage = registers.add("CPMULVCTL", CPMULVCTL, 1);
    voltageStatus = voltage.flag("LVDS", 2, Access.READ_ONLY);
    voltageChanged =
        new InterruptFlag(
            context,
            voltage.flag("LVIF", 0, Access.WRITE_1_TO_CLEAR),
            voltage.flag("LVIE", 1),
            "lvi");

    Register temperature = registers.add("CPMUHTCTL", CPMUHTCTL, 1);
    temperature.flag("VSEL", 5).notModelled();
    sensorEnabled = temperature.flag("HTE", 3);
    temperatureStatus = temperature.flag("HTDS", 2, Access.READ_ONLY);
    temperatureChanged =
        new InterruptFlag(
            context,
            temperature.flag("HTIF", 0, Access.WRITE_1_TO_CLEAR),
            temperature.flag("HTIE", 1),
            "hti");

    Register trim = registers.add("CPMUHTTR", CPMUHTTR, 1);
    trim.flag("HTOE", 7).notModelled();
    trim.field("HTTR", 0, 4).notModelled();
    declareSupplyControls(registers, context.settings());

    lowVoltage.onChange(low -> detect());
    highTemperature.onChange(high -> detect());
    sensorEnabled.onChange(this::detect);
    clocks.onChange(this::detect);
  }

  private static void declareSupplyControls(Registers registers, Settings settings) {
    boolean hasExtcon = !settings.has("extcon") || settings.flag("extcon");
    Register control =
        registers.add("CPMUVREGCTL", CPMUVREGCTL, 1).resetTo(hasExtcon ? 0x07 : 0x03);
    // These choose between regulators that are taken to be ideal, so nothing depends on them.
    if (hasExtcon) {
      control.flag("EXTCON", 2);
    }
    control.flag("EXTXON", 1);
    control.flag("INTXON", 0);
    if (settings.flag("sensorSupplies")) {
      control.field("EXTSON", 4, 2).notModelled();
      control.field("VRHEN", 6, 2).notModelled();
    }
    if (settings.flag("vreg5ven")) {
      control.flag("VREG5VEN", 7).notModelled();
    }
    if (settings.flag("vregctl2")) {
      Register second = registers.add("CPMUVREGCTL2", CPMUVREGCTL2, 1);
      second.flag("VREG5VEN", 7).notModelled();
      second.field("VREGTRIM5V", 3, 3).notModelled();
      second.field("VREGTRIM33V", 0, 3).notModelled();
    }
  }

  void reset() {
    voltageStatus.set(lowVoltage.get());
    voltageChanged.updateRequest();
    temperatureChanged.updateRequest();
  }

  /** The detectors are off in stop, where the regulator runs at reduced power. */
  private void detect() {
    if (clocks.isStopped()) {
      return;
    }
    voltageChanged.track(voltageStatus, lowVoltage.get());
    temperatureChanged.track(temperatureStatus, sensorEnabled.isSet() && highTemperature.get());
  }
}
