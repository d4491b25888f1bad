package dev.zloop.peripherals.internal.hsdrv;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import java.util.ArrayList;
import java.util.List;

/**
 * Two high-side switches. Inputs stand for their comparators; left alone, the loads are healthy.
 */
final class HighSideDrivers implements Peripheral {
  private static final int HSDR = 0;
  private static final int HSCR = 1;
  private static final int HSSLR = 2;
  private static final int HSSR = 5;
  private static final int HSIE = 6;
  private static final int HSIF = 7;
  private static final int DRIVERS = 2;
  private static final int BOTH = 3;

  private record Driver(Port<Boolean> overcurrent, Port<Boolean> openLoad, Output<Boolean> on) {}

  private final Field data;
  private final Field enabled;
  private final Field detectsOpenLoad;
  private final Field openLoads;
  private final Field tripped;
  private final FlagRequest request;
  private final List<Driver> drivers = new ArrayList<>();

  HighSideDrivers(PeripheralContext context) {
    Registers registers = context.registers();
    data = registers.add("HSDR", HSDR, 1).onWrite(this::update).field("HSDR", 0, DRIVERS);
    Register control = registers.add("HSCR", HSCR, 1).onWrite(this::update);
    enabled = control.field("HSE", 0, DRIVERS);
    detectsOpenLoad = control.field("HSOLE", 2, DRIVERS);
    control.field("HSOCME", 4, DRIVERS).notModelled();
    // The slew rate changes no level.
    registers.add("HSSLR", HSSLR, 1).field("HSSL", 0, 2 * DRIVERS);
    openLoads = registers.add("HSSR", HSSR, 1).field("HSOL", 0, DRIVERS, Access.READ_ONLY);
    Field interruptEnabled = registers.add("HSIE", HSIE, 1).onWrite(this::update).flag("HSOCIE", 7);
    Register flags = registers.add("HSIF", HSIF, 1).onWrite(this::update);
    tripped = flags.field("HSOCIF", 0, DRIVERS, Access.WRITE_1_TO_CLEAR);
    request =
        new FlagRequest(
            context, "request", tripped, BOTH, () -> interruptEnabled.get() * BOTH, this::update);
    for (int i = 0; i < DRIVERS; i++) {
      drivers.add(
          new Driver(
              context.input("overcurrent" + i, PortType.LEVEL).onChange(level -> update()),
              context.input("openLoad" + i, PortType.LEVEL).onChange(level -> update()),
              context.output("HS" + i, PortType.LEVEL)));
    }
  }

  @Override
  public void reset(ResetCause cause) {
    update();
  }

  private void update() {
    int open = 0;
    for (int i = 0; i < DRIVERS; i++) {
      Driver driver = drivers.get(i);
      if (isOn(i) && driver.overcurrent.get()) {
        request.raise(1 << i);
      }
      open |= driver.openLoad.get() && !isOn(i) ? 1 << i : 0;
    }
    openLoads.set(open & enabled.get() & detectsOpenLoad.get());
    request.update();
    for (int i = 0; i < DRIVERS; i++) {
      drivers.get(i).on.set(isOn(i));
    }
  }

  /** An overcurrent keeps a driver off until its flag is cleared. */
  private boolean isOn(int driver) {
    return ((data.get() & enabled.get() & ~tripped.get()) >> driver & 1) != 0;
  }
}
