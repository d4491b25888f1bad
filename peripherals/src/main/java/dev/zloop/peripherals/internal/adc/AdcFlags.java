package dev.zloop.peripherals.internal.adc;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.peripherals.internal.flag.InjectedFlag;
import java.util.Optional;
import java.util.function.LongSupplier;

/** The converter's flags, their enables and its three requests. */
final class AdcFlags {
  /** The flags of ADCEIF. */
  enum Fault {
    IA_EIF(7),
    CMD_EIF(6),
    EOL_EIF(5),
    TRIG_EIF(3),
    RSTAR_EIF(2),
    LDOK_EIF(1);

    private final int mask;

    Fault(int bit) {
      mask = 1 << bit;
    }
  }

  static final int END_OF_LIST = 1;

  private static final int HALTING = 0xE8;
  private static final int ALL_FAULTS = 0xEE;

  private final Field faultEnables;
  private final Field abortEnabled;
  private final Field aborted;
  private final Field overrunEnabled;
  private final Field overrun;
  private final Field conversionEnables;
  private final Field conversions;
  private final Output<Boolean> errorRequest;
  private final Output<Boolean> abortRequest;
  private final Output<Boolean> doneRequest;
  private final InterruptSource doneSource;
  private final LongSupplier now;
  private int raised;

  AdcFlags(PeripheralContext context, AdcRegisters registers) {
    now = context::now;
    errorRequest = context.output("error", PortType.LEVEL);
    abortRequest = context.output("aborted", PortType.LEVEL);
    doneRequest = context.output("done", PortType.LEVEL);
    faultEnables = registers.add("EIE", 0x06, 1).onWrite(this::update).field("EIE", 0, 8);
    faultEnables.readsAs(() -> faultEnables.get() & ALL_FAULTS);
    Register enables = registers.add("IE", 0x07, 1).onWrite(this::update);
    abortEnabled = enables.flag("SEQAD_IE", 7);
    overrunEnabled = enables.flag("CONIF_OIE", 6);
    Field faults = registers.add("EIF", 0x08, 1).onWrite(this::update).field("EIF", 0, 8);
    faults.readsAs(() -> raised).onWrite(ones -> raised &= ~ones | HALTING);
    Register flags = registers.add("IF", 0x09, 1).onWrite(this::update);
    aborted = flags.flag("SEQAD_IF", 7, Access.WRITE_1_TO_CLEAR);
    overrun = flags.flag("CONIF_OIF", 6, Access.WRITE_1_TO_CLEAR);
    conversionEnables = registers.add("CONIE", 0x0A, 2).onWrite(this::update).field("IE", 0, 16);
    conversions =
        registers
            .add("CONIF", 0x0C, 2)
            .onWrite(this::update)
            .field("IF", 0, 16, Access.WRITE_1_TO_CLEAR);
    doneSource =
        context
            .interruptSource(doneRequest, conversionEnables::isSet)
            .flaggedBy(conversions, conversionEnables::get)
            .gatedBy(conversions, conversionEnables, 0xFFFF)
            .carrying(Optional::empty)
            .raisedBy(
                number -> {
                  int flag = InjectedFlag.mask(number, conversionEnables.get()) & 0xFFFF;
                  converted(flag);
                  return flag != 0;
                });
  }

  void clear() {
    raised = 0;
    aborted.set(false);
    overrun.set(false);
    conversions.set(0);
    update();
  }

  boolean isHalted() {
    return (raised & HALTING) != 0;
  }

  void raise(Fault fault) {
    raised |= fault.mask;
    update();
  }

  void abortDone() {
    aborted.set(true);
    update();
  }

  /** Sets the bits of ADCCONIF in {@code mask}. */
  void converted(int mask) {
    if ((conversions.get() & mask) != 0) {
      overrun.set(true);
    }
    doneSource.happened(mask, 1, now.getAsLong());
    conversions.set(conversions.get() | mask);
    update();
  }

  private void update() {
    errorRequest.set(
        (raised & faultEnables.get()) != 0 || (overrun.isSet() && overrunEnabled.isSet()));
    abortRequest.set(aborted.isSet() && abortEnabled.isSet());
    doneRequest.set((conversions.get() & conversionEnables.get()) != 0);
  }
}
