package dev.zloop.peripherals.internal.interrupt;

import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Settings;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The vector base and the priorities of the I-maskable requests. With nothing pending it shows
 * level 0 and the spurious vector, which is what a CPU that has already begun an entry must fetch.
 */
final class InterruptController implements Peripheral {
  private static final int IVBR = 0x0;
  private static final int INT_CFADDR = 0x7;
  private static final int INT_CFDATA0 = 0x8;
  private static final int WINDOW_SLOTS = 8;

  private static final int IVBR_AT_RESET = 0xFFFE;
  private static final int LEVEL_AT_RESET = 1;
  private static final int SPURIOUS = 8;
  private static final int FIRST_MASKABLE = 10;
  private static final int LAST_MASKABLE = 123;

  private final Arbiter arbiter = new Arbiter();
  private final transient Map<Integer, String> sources = new LinkedHashMap<>();
  private final Field baseAddress;
  private final Field window;
  private final Output<Integer> level;
  private final Output<Integer> vector;
  private final Output<Integer> vectorBase;

  InterruptController(PeripheralContext context) {
    level = context.output("level", PortType.INTEGER);
    vector = context.output("vector", PortType.INTEGER, SPURIOUS);
    vectorBase = context.output("vectorBase", PortType.INTEGER, IVBR_AT_RESET << Byte.SIZE);

    Registers registers = context.registers();
    baseAddress = registers.add("IVBR", IVBR, 2).resetTo(IVBR_AT_RESET).field("IVB_ADDR", 1, 15);
    window = registers.add("INT_CFADDR", INT_CFADDR, 1).resetTo(0x08).field("INT_CFADDR", 3, 4);
    baseAddress.onChange(this::updateBase);
    for (int i = 0; i < WINDOW_SLOTS; i++) {
      int slot = i;
      registers
          .add("INT_CFDATA" + slot, INT_CFDATA0 + slot, 1)
          .field("PRIOLVL", 0, 3)
          .readsAs(() -> readLevel(vectorIn(slot)))
          .onWrite(written -> writeLevel(vectorIn(slot), written));
    }

    Settings vectors = context.settings().section("vectors");
    for (String name : vectors.keys()) {
      int number = claim(name, vectors.integer(name));
      context
          .input(name, PortType.LEVEL)
          .onChange(
              requested -> {
                arbiter.setRequest(number, requested);
                arbitrate();
              });
    }
  }

  @Override
  public void reset(ResetCause cause) {
    for (int number : sources.keySet()) {
      arbiter.setLevel(number, LEVEL_AT_RESET);
    }
    updateBase();
    arbitrate();
  }

  private int claim(String name, long number) {
    if (number < FIRST_MASKABLE || number > LAST_MASKABLE) {
      throw new InputException(
          "vector \"%s\" has number %s, but the I-maskable vectors are %s to %s"
              .formatted(name, number, FIRST_MASKABLE, LAST_MASKABLE));
    }
    String other = sources.putIfAbsent((int) number, name);
    if (other != null) {
      throw new InputException(
          "vectors \"%s\" and \"%s\" both have number %s".formatted(other, name, number));
    }
    return (int) number;
  }

  /** Slots count up from the vector base, and vector numbers down from the top of the table. */
  private int vectorIn(int slot) {
    return Arbiter.VECTORS - 1 - (window.get() * WINDOW_SLOTS + slot);
  }

  private int readLevel(int number) {
    return number == SPURIOUS ? Arbiter.HIGHEST_LEVEL : arbiter.levelOf(number);
  }

  private void writeLevel(int number, int written) {
    if (sources.containsKey(number)) {
      arbiter.setLevel(number, written);
      arbitrate();
    }
  }

  private void updateBase() {
    vectorBase.set(baseAddress.get() << (Byte.SIZE + 1));
  }

  private void arbitrate() {
    int winner = arbiter.winner();
    vector.set(winner == Arbiter.NONE ? SPURIOUS : winner);
    level.set(winner == Arbiter.NONE ? 0 : arbiter.levelOf(winner));
  }
}
