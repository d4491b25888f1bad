package dev.zloop.peripherals.internal.timer;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The registers that the channels share. A field with a bit per channel is a mask. */
final class TimRegisters {
  static final String OFF = "flags cannot be cleared while the timer is off";

  static final int MOST_CHANNELS = 8;

  /** What stands in for a field that this instance lacks. */
  private static final int ABSENT = 0;

  final int channels;
  final boolean full;

  final Field outputCompare;
  final Field force;
  final Register countRegister;
  final Field count;
  final Field enabled;
  final Field stopsInWait;
  final Field fastFlagClear;
  final Field toggleOnOverflow;
  final Field interruptEnables;
  final Field overflowInterruptEnabled;
  final Field flags;
  final Field overflowed;
  final Field disconnected;

  private final Field precise;
  private final Field prescalerPower;
  private final Field precisePrescaler;
  private final Field actions;
  private final Field edges;
  private final @Nullable Field overrideMask;
  private final @Nullable Field overrideData;
  private final @Nullable Field counterReset;

  private final PeripheralContext context;
  private final Runnable afterWrite;
  private final Runnable afterValueWrite;

  TimRegisters(
      PeripheralContext context,
      Runnable afterWrite,
      Runnable afterValueWrite,
      LongSupplier nextEvent) {
    this.afterValueWrite = afterValueWrite;
    this.context = context;
    this.afterWrite = afterWrite;
    long wanted = context.settings().integer("channels");
    full = context.settings().flag("full");
    if (wanted < 2 || wanted > MOST_CHANNELS) {
      throw new InputException("a timer has 2 to 8 channels, not " + wanted);
    }
    if (full && wanted != MOST_CHANNELS) {
      throw new InputException("a full timer has 8 channels, not " + wanted);
    }
    channels = (int) wanted;

    outputCompare = add("TIOS", 0x00, 1).field("IOS", 0, channels);
    force = add("CFORC", 0x01, 1).field("FOC", 0, channels, Access.WRITE_ONLY);
    overrideMask = full ? add("OC7M", 0x02, 1).field("OC7M", 0, channels) : null;
    overrideData = full ? add("OC7D", 0x03, 1).field("OC7D", 0, channels) : null;
    countRegister = add("TCNT", 0x04, 2);
    count = countRegister.field("TCNT", 0, 16).writableInSpecialMode();

    Register control1 = add("TSCR1", 0x06, 1);
    enabled = control1.flag("TEN", 7);
    stopsInWait = control1.flag("TSWAI", 6);
    // Freeze mode is a debugger's halt, during which no virtual time passes.
    control1.flag("TSFRZ", 5);
    fastFlagClear = control1.flag("TFFCA", 4);
    precise = control1.flag("PRNT", 3);

    toggleOnOverflow = add("TTOV", 0x07, 1).field("TOV", 0, channels);
    actions = addTwoBitsPerChannel(1, 0x08, "OM:OL");
    edges = addTwoBitsPerChannel(3, 0x0A, "EDG");
    interruptEnables = add("TIE", 0x0C, 1).field("CI", 0, channels);

    Register control2 = add("TSCR2", 0x0D, 1);
    overflowInterruptEnabled = control2.flag("TOI", 7);
    counterReset = full ? control2.flag("TCRE", 3) : null;
    prescalerPower = control2.field("PR", 0, 3);

    flags =
        addValue("TFLG1", 0x0E, 1)
            .steadyUntil(nextEvent)
            .field("CF", 0, channels, Access.WRITE_1_TO_CLEAR);
    overflowed =
        addValue("TFLG2", 0x0F, 1).steadyUntil(nextEvent).flag("TOF", 7, Access.WRITE_1_TO_CLEAR);
    disconnected = add("OCPD", 0x2C, 1).field("OCPD", 0, channels);
    precisePrescaler = add("PTPSR", 0x2E, 1).field("PTPS", 0, 8);
  }

  Register add(String name, int offset, int size) {
    return context.registers().add(context.name() + name, offset, size).onWrite(afterWrite);
  }

  /** A register of flags or of a channel's value, which handlers write all the time. */
  Register addValue(String name, int offset, int size) {
    return context.registers().add(context.name() + name, offset, size).onWrite(afterValueWrite);
  }

  /** Channels 4 to 7 are in TCTL{@code number}, and 0 to 3 in the register after it. */
  private Field addTwoBitsPerChannel(int number, int offset, String field) {
    Register register =
        channels > 4 ? add("TCTL" + number, offset, 2) : add("TCTL" + (number + 1), offset + 1, 1);
    return register.field(field, 0, 2 * channels);
  }

  /** Clock ticks for each count. */
  int prescaler() {
    return precise.isSet() ? precisePrescaler.get() + 1 : 1 << prescalerPower.get();
  }

  /** OMx:OLx. */
  int action(int channel) {
    return actions.get() >> 2 * channel & 3;
  }

  /** The output compares that have their pins. */
  int drivenPins() {
    return actingChannels() & outputCompare.get() & ~disconnected.get();
  }

  /** The channels whose output something can move. */
  int actingChannels() {
    int acting = overrideMask() | toggleOnOverflow.get();
    for (int rest = actions.get(); rest != 0; rest &= rest - 1) {
      acting |= 1 << Integer.numberOfTrailingZeros(rest) / 2;
    }
    return acting;
  }

  /** EDGxB:EDGxA. */
  int edges(int channel) {
    return edges.get() >> 2 * channel & 3;
  }

  int overrideMask() {
    return overrideMask == null ? ABSENT : overrideMask.get();
  }

  int overrideData() {
    return overrideData == null ? ABSENT : overrideData.get();
  }

  boolean resetsOnChannel7() {
    return counterReset != null && counterReset.isSet();
  }
}
