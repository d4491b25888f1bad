package dev.zloop.peripherals.internal.lcd;

import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import java.util.ArrayList;
import java.util.List;

/** The LCD driver. It shows which segments are on; the voltages that scan them are not modelled. */
final class Lcd implements Peripheral {
  private static final int LCDCR0 = 0x00;
  private static final int LCDCR1 = 0x01;
  private static final int LCDFPENR = 0x02;
  private static final int LCDRAM = 0x08;
  private static final int FRONT_PLANES = 40;
  private static final int BACK_PLANES = 4;

  /**
   * One front plane.
   *
   * @param lit its segments as a number, with back plane 0 in bit 0
   */
  private record Plane(
      Field enabled,
      Field data,
      Output<Boolean> ownsPad,
      Output<Integer> lit,
      List<Output<Boolean>> segments) {}

  private final Field duty;
  private final Field enabled;
  private final Field runsInStop;
  private final Field stopsInWait;
  private final Port<Boolean> waiting;
  private final Port<Boolean> stopped;
  private final List<Plane> planes = new ArrayList<>();

  Lcd(PeripheralContext context) {
    Registers registers = context.registers();
    Register control0 = registers.add("LCDCR0", LCDCR0, 1).onWrite(this::showAll);
    duty = control0.field("DUTY", 0, 2);
    control0.flag("BIAS", 2);
    control0.field("LCLK", 3, 2);
    enabled = control0.flag("LCDEN", 7);
    Register control1 = registers.add("LCDCR1", LCDCR1, 1);
    runsInStop = control1.flag("LCDRPSTP", 0);
    stopsInWait = control1.flag("LCDSWAI", 1);
    waiting =
        context
            .input("waiting", PortType.LEVEL)
            .onChange(level -> followSleep(stopsInWait.isSet()));
    stopped =
        context
            .input("stopped", PortType.LEVEL)
            .onChange(level -> followSleep(!runsInStop.isSet()));

    List<Register> enables = new ArrayList<>();
    for (int i = 0; i < FRONT_PLANES / Byte.SIZE; i++) {
      enables.add(registers.add("LCDFPENR" + i, LCDFPENR + i, 1));
    }
    for (int pair = 0; pair < FRONT_PLANES / 2; pair++) {
      Register memory = registers.add("LCDRAM" + pair, LCDRAM + pair, 1);
      for (int number = 2 * pair; number < 2 * pair + 2; number++) {
        addPlane(context, number, enables.get(number / Byte.SIZE), memory);
      }
    }
  }

  private void addPlane(PeripheralContext context, int number, Register enables, Register memory) {
    String name = "FP" + number;
    List<Output<Boolean>> segments = new ArrayList<>();
    for (int back = 0; back < BACK_PLANES; back++) {
      segments.add(context.output(name + "BP" + back, PortType.LEVEL));
    }
    var plane =
        new Plane(
            enables.flag(name + "EN", number % Byte.SIZE),
            memory.field(name, number % 2 * BACK_PLANES, BACK_PLANES),
            context.output("owns" + number, PortType.LEVEL),
            context.output(name, PortType.INTEGER),
            segments);
    plane.enabled.onChange(() -> show(plane));
    plane.data.onChange(() -> show(plane));
    planes.add(plane);
  }

  @Override
  public void reset(ResetCause cause) {
    showAll();
  }

  private void followSleep(boolean matters) {
    if (matters && enabled.isSet()) {
      showAll();
    }
  }

  private void showAll() {
    planes.forEach(this::show);
  }

  private void show(Plane plane) {
    boolean driven = enabled.isSet() && plane.enabled.isSet();
    boolean blank =
        (waiting.get() && stopsInWait.isSet()) || (stopped.get() && !runsInStop.isSet());
    int scanned = duty.isSet() ? duty.get() : BACK_PLANES;
    int lit = driven && !blank ? plane.data.get() & ((1 << scanned) - 1) : 0;
    plane.ownsPad.set(driven);
    plane.lit.set(lit);
    for (int back = 0; back < BACK_PLANES; back++) {
      plane.segments.get(back).set((lit >> back & 1) != 0);
    }
  }
}
