package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The port integration module, built wholly from its settings: {@code ports}, {@code registers}
 * (routing and the rest), {@code signals} and {@code functions}.
 */
final class Pim implements Peripheral {
  private final List<IoPort> ports = new ArrayList<>();
  private final List<PinInterrupts> interrupts = new ArrayList<>();
  private final List<Pad> pads;
  private final List<PinFunction> functions = new ArrayList<>();

  private final RoutingRegisters routing;
  private boolean anyInterruptEnabled;

  Pim(PeripheralContext context) {
    var clock = new FilterClock(context, this::catchUp);
    Settings portSettings = context.settings().section("ports");
    Map<String, Pad> byName = new LinkedHashMap<>();
    for (String name : portSettings.keys()) {
      var port = new IoPort(context, name, portSettings.section(name), clock);
      ports.add(port);
      port.interrupts().ifPresent(interrupts::add);
      port.pads().forEach(pad -> byName.put(pad.name(), pad));
    }

    routing = new RoutingRegisters(context, this::reroute);
    Map<String, Port<Boolean>> signals = new LinkedHashMap<>();
    for (String name : context.settings().texts("signals")) {
      signals.put(name, context.input(name, PortType.LEVEL, true));
    }
    Settings functionSettings = context.settings().section("functions");
    for (String name : functionSettings.keys()) {
      Settings settings = functionSettings.section(name);
      // This is for whoever lists the pins.
      settings.flag("assumed");
      if (settings.has("volts")) {
        new AnalogFunction(context, name, settings, byName);
      } else {
        functions.add(
            new PinFunction(context, name, settings, byName, signals, routing, this::reroute));
      }
    }
    // The functions have added the pins that bear their names.
    pads = List.copyOf(byName.values());
    Pad[] analog = pads.stream().filter(Pad::isAnalog).toArray(Pad[]::new);
    context.input("sampling", PortType.EVENT).onChange(channel -> updateVolts(analog));
    interrupts.forEach(port -> port.onEnablesChange(this::noteEnables));
    // Edges that are lost to an interrupt are counted here. Other edges can wait for their port.
    context
        .registers()
        .beforeAccess(
            () -> {
              if (anyInterruptEnabled) {
                catchUp();
              }
            });
  }

  @Override
  public void reset(ResetCause cause) {
    reroute();
    ports.forEach(IoPort::reset);
    noteEnables();
  }

  private static void updateVolts(Pad[] analog) {
    for (Pad pad : analog) {
      if (pad.isPortOutput()) {
        pad.updateVolts();
      }
    }
  }

  private void noteEnables() {
    anyInterruptEnabled = interrupts.stream().anyMatch(PinInterrupts::isEnabled);
  }

  private void reroute() {
    functions.forEach(PinFunction::chooseRoute);
    pads.forEach(Pad::findReaders);
    pads.forEach(Pad::resolve);
    functions.forEach(PinFunction::updateInput);
    routing.driveOutputs();
  }

  private void catchUp() {
    for (int i = 0; i < interrupts.size(); i++) {
      interrupts.get(i).catchUp();
    }
  }
}
