package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The registers that belong to no port, MODRRn above all. A field is modelled only for the values
 * that its settings list, and warns of any other.
 */
final class RoutingRegisters {
  private final PeripheralContext context;
  private final Map<String, Field> fields = new LinkedHashMap<>();
  private final List<Runnable> outputs = new ArrayList<>();

  RoutingRegisters(PeripheralContext context, Runnable reroute) {
    this.context = context;
    Settings all = context.settings().section("registers");
    for (String name : all.keys()) {
      Settings settings = all.section(name);
      Register register = context.registers().add(name, Lookup.offset(settings, "at"), 1);
      register.onWrite(reroute);
      if (settings.has("reset")) {
        register.resetTo(Lookup.number(settings, "reset", 0, 0xFF));
      }
      Access access = settings.flag("once") ? Access.WRITE_ONCE : Access.READ_WRITE;
      int pins = settings.has("pins") ? Lookup.number(settings, "pins", 0, 0xFF) : 0;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        if ((pins >> bit & 1) != 0) {
          Field flag = register.flag(name + bit, bit, access);
          if (!settings.flag("stored")) {
            flag.notModelled();
          }
        }
      }
      Settings fieldSettings = settings.section("fields");
      for (String field : fieldSettings.keys()) {
        declare(register, name, field, fieldSettings.section(field), access);
      }
      if (settings.flag("output")) {
        export(name, fieldSettings);
      }
    }
  }

  /** Gives a register's value to the modules that do their own routing. */
  void driveOutputs() {
    outputs.forEach(Runnable::run);
  }

  private void export(String register, Settings fieldSettings) {
    Output<Integer> output = context.output(register, PortType.INTEGER);
    Map<Long, Field> byBit = new LinkedHashMap<>();
    for (String name : fieldSettings.keys()) {
      byBit.put(fieldSettings.section(name).integer("bit"), field(name));
    }
    outputs.add(
        () ->
            output.set(
                byBit.entrySet().stream()
                    .mapToInt(at -> at.getValue().get() << at.getKey())
                    .sum()));
  }

  Field field(String name) {
    return Lookup.named("routing field", name, fields);
  }

  private void declare(
      Register register, String registerName, String name, Settings settings, Access access) {
    int bit = Lookup.number(settings, "bit", 0, Byte.SIZE - 1);
    int bits = settings.has("bits") ? Lookup.number(settings, "bits", 1, Byte.SIZE - bit) : 1;
    Field field = register.field(name, bit, bits, access);
    fields.put(name, field);
    List<String> highFor = settings.texts("highFor");
    if (!highFor.isEmpty()) {
      Output<Boolean> output = context.output(name, PortType.LEVEL);
      outputs.add(() -> output.set(highFor.contains(Integer.toString(field.get()))));
    }
    if (settings.flag("stored")) {
      return;
    }

    List<String> modelled = settings.texts("modelled");
    String otherwise = settings.has("otherwise") ? settings.text("otherwise") : "it has no effect";
    if (modelled.isEmpty()) {
      field.notModelled();
      return;
    }
    String where = registerName + "." + name;
    field.onWrite(
        value -> {
          if (!modelled.contains(Integer.toString(value))) {
            context.warn(registerName, where + " = " + value + " is not modelled: " + otherwise);
          }
        });
  }
}
