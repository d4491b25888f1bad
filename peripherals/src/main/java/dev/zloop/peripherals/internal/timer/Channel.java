package dev.zloop.peripherals.internal.timer;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import java.util.function.LongSupplier;

/** One input capture or output compare channel, with its pin. */
final class Channel {
  private static final int TOGGLE = 1;
  private static final int CLEAR = 2;
  private static final int SET = 3;
  private static final int RISING = 1;
  private static final int FALLING = 2;

  private final TimRegisters registers;
  private final int number;
  private final int mask;
  private final LongSupplier now;
  private final Field value;
  final Port<Boolean> input;
  private final Output<Drive> pin;
  private final Output<Boolean> request;
  private final InterruptSource source;

  /** The compare output, which follows its actions even while OCPDx keeps it from the pin. */
  private boolean level;

  private Drive driven = Drive.FLOATING;

  Channel(PeripheralContext context, TimRegisters registers, int number, Runnable update) {
    this.registers = registers;
    this.number = number;
    mask = 1 << number;
    input = context.input("IOC" + number, PortType.LEVEL);
    pin = context.output("IOC" + number, PortType.DRIVE);
    request = context.output("ch" + number, PortType.LEVEL);
    source =
        context
            .interruptSource(request, () -> has(registers.interruptEnables.get()))
            .flaggedBy(registers.flags, () -> registers.interruptEnables.get() & mask);
    source.gatedBy(registers.flags, registers.interruptEnables, mask);
    now = context::now;
    source.raisedBy(
        unused -> {
          if (!compares()) {
            captureNow();
          }
          happened(1, now.getAsLong());
          registers.flags.set(registers.flags.get() | mask);
          update.run();
          return true;
        });
    Register register = registers.addValue("TC" + number, 0x10 + 2 * number, 2);
    value =
        register
            .field("TC" + number, 0, 16)
            .writableWhen(this::compares, "the channel captures; set its bit in TIOS first");
    value.onWrite(written -> clearFast());
    register.onRead(
        () -> {
          if (!compares() && clearFast()) {
            update.run();
          }
        });
  }

  void reset() {
    level = false;
  }

  boolean compares() {
    return has(registers.outputCompare.get());
  }

  boolean level() {
    return level;
  }

  int value() {
    return value.get();
  }

  int mask() {
    return mask;
  }

  void capture(boolean rising, int count) {
    if (!compares() && (registers.edges(number) & (rising ? RISING : FALLING)) != 0) {
      value.set(count);
      happened(1, now.getAsLong());
      registers.flags.set(registers.flags.get() | mask);
    }
  }

  private void captureNow() {
    value.set(registers.count.get());
  }

  /** Call this for events before they set the flag. */
  void happened(long events, long time) {
    source.happened(mask, events, time);
  }

  /** Acts on events of one moment. Channel 7 outranks an overflow, which outranks a compare. */
  void act(int matches, boolean overflow, boolean channel7Event) {
    if (!compares()) {
      return;
    }
    if (channel7Event && has(registers.overrideMask())) {
      level = has(registers.overrideData());
    } else if (overflow && has(registers.toggleOnOverflow.get())) {
      level = !level;
    } else if (has(matches)) {
      level =
          switch (registers.action(number)) {
            case TOGGLE -> !level;
            case CLEAR -> false;
            case SET -> true;
            default -> level;
          };
    }
  }

  void driveOutputs() {
    Drive drive = has(registers.drivenPins()) ? Drive.of(level) : Drive.FLOATING;
    if (drive != driven) {
      driven = drive;
      pin.set(drive);
    }
    request.set(has(registers.interruptEnables.get() & registers.flags.get()));
  }

  private boolean clearFast() {
    boolean clears = registers.fastFlagClear.isSet();
    if (clears) {
      registers.flags.set(registers.flags.get() & ~mask);
    }
    return clears;
  }

  private boolean has(int channels) {
    return (channels & mask) != 0;
  }
}
