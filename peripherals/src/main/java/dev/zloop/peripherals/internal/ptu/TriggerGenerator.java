package dev.zloop.peripherals.internal.ptu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Clock;
import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.peripherals.internal.flag.FlagRequest;

/** Walks through a list of delays in memory, fetching each when the one before has triggered. */
final class TriggerGenerator {
  /**
   * What belongs to the whole PTU.
   *
   * @param stopped is told when a list stops
   */
  record Shared(
      Port<Clock> clock,
      Field enables,
      Field flags,
      Field interruptEnables,
      Field pointer,
      Register debug,
      Runnable stopped,
      Runnable eccError) {}

  private static final int DIF = 1;
  private static final int TEIF = 2;
  private static final int REIF = 4;
  private static final int AEIF = 8;
  private static final int MAX_TRIGGERS = 32;
  private static final int INDEX_MASK = 0x7F;

  /** Six core clocks. */
  private static final int FETCH_TICKS = 3;

  private final PeripheralContext context;
  private final DirectMemory memory;
  private final int number;
  private final Shared shared;
  private final Field list;
  private final Field tnum;
  private final Field tv;
  private final Field[] indices = new Field[2];
  private final FlagRequest done;
  private final FlagRequest error;
  private final Output<Integer> trigger;
  private final DebugPin pin;
  private final TickTimer timer;

  private long origin;
  private int triggers;
  private boolean waiting;

  TriggerGenerator(PeripheralContext context, int number, Shared shared) {
    this.context = context;
    this.number = number;
    this.shared = shared;
    memory = context.memory();
    Registers registers = context.registers();
    String name = "TG" + number;
    String locked = "PTUE." + name + "EN is set";
    int offset = 0x06 + 4 * number;
    list =
        registers
            .add(name + "LIST", offset, 1)
            .flag("LIST", 0)
            .writableWhen(() -> !isEnabled(), locked);
    tnum = registers.add(name + "TNUM", offset + 1, 1).field("TNUM", 0, 5, Access.READ_ONLY);
    tv = registers.add(name + "TVH", offset + 2, 2).field("TV", 0, 16, Access.READ_ONLY);
    for (int y = 0; y < indices.length; y++) {
      Access access = number + y == 0 ? Access.READ_ONLY : Access.READ_WRITE;
      Register index = registers.add(name + "L" + y + "IDX", 0x14 + 2 * number + y, 1);
      indices[y] = index.field("IDX", 0, 7, access).writableWhen(() -> !isEnabled(), locked);
    }
    done = request("done", DIF);
    error = request("error", TEIF | REIF | AEIF);
    trigger = context.output("trigger" + number, PortType.EVENT);
    timer = context.timer(shared.clock(), this::trigger);
    Field onPin = shared.debug().flag("PTUT" + number + "PE", 4 + number);
    pin = new DebugPin(context, "PTUT" + number, shared.clock(), onPin);
    shared.debug().flag(name + "FTE", number, Access.WRITE_ONLY).onWrite(this::forceTrigger);
  }

  private FlagRequest request(String port, int flags) {
    return new FlagRequest(
        context, port + number, shared.flags(), flags << 4 * number, shared.interruptEnables());
  }

  void reset() {
    waiting = false;
    done.update();
    error.update();
    pin.rest();
  }

  boolean isEnabled() {
    return (shared.enables().get() >> number & 1) != 0;
  }

  boolean isWaiting() {
    return waiting;
  }

  void stop() {
    if (waiting) {
      waiting = false;
      timer.cancel();
      shared.stopped().run();
    }
  }

  void endCycle(boolean asynchronous, boolean swapsLists) {
    // A trigger at the very time of the reload goes first, whichever timer was set first.
    if (waiting && origin + tv.get() <= timer.ticks()) {
      trigger();
    }
    if (waiting && !asynchronous) {
      error.raise(REIF << 4 * number);
    }
    stop();
    if (swapsLists && isEnabled()) {
      list.set(!list.isSet());
    }
  }

  void startCycle(long tick) {
    if (isEnabled()) {
      origin = tick;
      triggers = 0;
      tnum.set(0);
      waiting = true;
      fetch(0);
    }
  }

  private void forceTrigger(int written) {
    if (written != 0 && isEnabled()) {
      pin.pulse();
      trigger.set(triggers);
    }
  }

  private void trigger() {
    int index = triggers++;
    tnum.set(triggers);
    fetch(tv.get());
    pin.pulse();
    trigger.set(index);
  }

  private void fetch(int count) {
    int index = (indices[list.get()].get() + triggers) & INDEX_MASK;
    int address = Short.BYTES * (shared.pointer().get() + index);
    int entry = triggers == MAX_TRIGGERS ? 0 : memory.read(address, Short.BYTES).orElse(-1);
    tv.set(Math.max(0, entry));
    if (entry >= count + FETCH_TICKS) {
      timer.atTick(origin + entry);
      return;
    }
    stop();
    if (entry == 0) {
      done.raise(DIF << 4 * number);
    } else if (entry > 0) {
      String when = count == 0 ? "the reload" : "the trigger at " + count;
      fail(
          TEIF,
          "TEIF",
          "the delay "
              + entry
              + " at "
              + Hex.address(address)
              + " is not "
              + FETCH_TICKS
              + " bus clocks or more after "
              + when);
    } else if (memory.failedEcc()) {
      context.warn(
          "PTUDEEF",
          "the PTU stops until PTUDEEF is cleared: the delay at "
              + Hex.address(address)
              + " has a double ECC error");
      shared.eccError().run();
    } else {
      fail(AEIF, "AEIF", "it cannot read a delay at " + Hex.address(address));
    }
  }

  private void fail(int flag, String name, String cause) {
    String fullName = "TG" + number + name;
    context.warn(
        fullName, "the PTU's list stops with " + fullName + " until the next reload: " + cause);
    error.raise(flag << 4 * number);
  }
}
