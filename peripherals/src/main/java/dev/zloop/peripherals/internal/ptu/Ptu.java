package dev.zloop.peripherals.internal.ptu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;
import dev.zloop.peripherals.internal.flag.FlagRequest;
import dev.zloop.peripherals.internal.flag.Reload;

/** The programmable trigger unit: one time base that a reload restarts, and its generators. */
final class Ptu implements Peripheral {
  private static final int PTUROIF = 1;
  private static final int PTUDEEF = 2;

  private final TriggerGenerator[] generators;
  private final Field enables;
  private final Field ptuldok;
  private final Field generalFlags;
  private final FlagRequest overrun;
  private final Output<Boolean> loadOk;
  private final Output<Integer> reloaded;
  private final DebugPin reloadPin;
  private final TickTimer clock;

  /** The bus clock's count at the last reload. */
  private long origin;

  /** Where the counter stands while no generator waits for it. */
  private int finalCount;

  Ptu(PeripheralContext context) {
    long count = context.settings().integer("generators", 2);
    if (count != 1 && count != 2) {
      throw new InputException("generators is " + count + ", but must be 1 or 2");
    }
    generators = new TriggerGenerator[(int) count];
    Port<Clock> bus = context.input("clock", PortType.CLOCK);
    clock = context.timer(bus, () -> {});
    loadOk = context.output("loadOk", PortType.LEVEL);
    reloaded = context.output("reload", PortType.EVENT);
    context.input("reload", PortType.EVENT).onChange(kind -> reload(kind, false));

    Registers registers = context.registers();
    Register ptue = registers.add("PTUE", 0x00, 1);
    enables = ptue.field("TGEN", 0, generators.length).onChange(this::followEnables);
    ptue.flag("PTUFRZ", 6);
    ptuldok = registers.add("PTUC", 0x01, 1).flag("PTULDOK", 0);
    ptuldok.writableWhen(() -> !ptuldok.isSet() || !enables.isSet());
    ptuldok.onChange(() -> loadOk.set(ptuldok.isSet()));
    Field ptuiel = registers.add("PTUIEL", 0x03, 1).field("TGIE", 0, 4 * generators.length);
    generalFlags = registers.add("PTUIFH", 0x04, 1).field("PTUIF", 0, 2, Access.WRITE_1_TO_CLEAR);
    Field ptuifl =
        registers
            .add("PTUIFL", 0x05, 1)
            .field("TGIF", 0, 4 * generators.length, Access.WRITE_1_TO_CLEAR);
    Field ptuieh = registers.add("PTUIEH", 0x02, 1).flag("PTUROIE", 0);
    overrun = new FlagRequest(context, "overrun", generalFlags, PTUROIF, ptuieh);
    registers.add("PTUCNTH", 0x0E, 2).field("PTUCNT", 0, 16, Access.READ_ONLY).readsAs(this::count);
    Field pointer = registers.add("PTUPTR", 0x11, 3).field("PTUPTR", 1, 23);
    pointer.writableWhen(() -> !enables.isSet(), "a trigger generator is enabled");

    Register debug = registers.add("PTUDEBUG", 0x1F, 1).writableWhen(context::specialMode);
    reloadPin = new DebugPin(context, "PTURE", bus, debug.flag("PTUREPE", 6));
    debug.flag("PTUFRE", 2, Access.WRITE_ONLY).onWrite(this::forceReload);
    var shared =
        new TriggerGenerator.Shared(
            bus, enables, ptuifl, ptuiel, pointer, debug, this::noteCount, this::eccError);
    for (int i = 0; i < generators.length; i++) {
      generators[i] = new TriggerGenerator(context, i, shared);
    }
  }

  @Override
  public void reset(ResetCause cause) {
    for (TriggerGenerator generator : generators) {
      generator.reset();
    }
    finalCount = 0;
    overrun.update();
    reloadPin.rest();
    loadOk.set(false);
  }

  private void followEnables() {
    for (TriggerGenerator generator : generators) {
      if (!generator.isEnabled()) {
        generator.stop();
      }
    }
  }

  private int count() {
    for (TriggerGenerator generator : generators) {
      if (generator.isWaiting()) {
        return (int) (clock.ticks() - origin);
      }
    }
    return finalCount;
  }

  private void noteCount() {
    finalCount = (int) (clock.ticks() - origin);
  }

  private void eccError() {
    for (TriggerGenerator generator : generators) {
      generator.stop();
    }
    generalFlags.set(generalFlags.get() | PTUDEEF);
  }

  private void forceReload(int written) {
    if (written != 0) {
      reload(0, true);
    }
  }

  private void reload(int kind, boolean forced) {
    if (!enables.isSet()) {
      return;
    }
    boolean asynchronous = (kind & Reload.ASYNCHRONOUS) != 0;
    boolean loads = ptuldok.isSet();
    for (TriggerGenerator generator : generators) {
      generator.endCycle(asynchronous, loads);
    }
    origin = clock.ticks();
    finalCount = 0;
    ptuldok.set(false);
    if (!loads && !asynchronous && !forced) {
      overrun.raise(PTUROIF);
    }
    for (TriggerGenerator generator : generators) {
      if ((generalFlags.get() & PTUDEEF) == 0) {
        generator.startCycle(origin);
      }
    }
    reloadPin.pulse();
    reloaded.set((asynchronous ? Reload.ASYNCHRONOUS : 0) | (loads ? Reload.LOAD_OK : 0));
  }
}
