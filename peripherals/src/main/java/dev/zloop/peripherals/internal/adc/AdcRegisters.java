package dev.zloop.peripherals.internal.adc;

import static dev.zloop.bus.Access.READ_ONLY;

import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;

/** The converter's control, status and list registers. */
final class AdcRegisters {
  final Register control;
  final Field enabled;
  final Field softReset;
  final Field stopsInWait;
  final Field takesWrites;
  final Field takesSignals;
  final Field storesOnAbort;
  final Field triggerMode;
  final Field twoCommandLists;
  final Field twoResultLists;
  final Field restartsOnWake;
  final Field commandList;
  final Field resultList;
  final Field eccError;
  final Field ready;
  final Field prescaler;
  final Field rightJustified;
  final Field resolution;
  final Field flow;
  final Field intermediateLists;
  final Field intermediateIndex;
  final Field finishedLists;
  final Field command;
  final Field commandIndex;
  final Field commandBase;
  final Field resultIndex;
  final Field resultBase;
  final Field secondListOffset;

  private final PeripheralContext context;
  private final Field specialAccess;

  AdcRegisters(PeripheralContext context) {
    this.context = context;
    control = add("CTL", 0x00, 2);
    enabled = control.flag("ADC_EN", 15);
    softReset = control.flag("ADC_SR", 14);
    control.flag("FRZ_MOD", 13);
    stopsInWait = control.flag("SWAI", 12);
    takesWrites = control.flag("ACC_CFG1", 11).writableWhen(this::isUnlocked);
    takesSignals = control.flag("ACC_CFG0", 10).writableWhen(this::isUnlocked);
    storesOnAbort = control.flag("STR_SEQA", 9).writableWhen(this::isUnlocked);
    triggerMode = control.flag("MOD_CFG", 8).writableWhen(this::isUnlocked);
    twoCommandLists = control.flag("CSL_BMOD", 7).writableWhen(this::isUnlocked);
    twoResultLists = control.flag("RVL_BMOD", 6).writableWhen(this::isUnlocked);
    specialAccess = control.flag("SMOD_ACC", 5).writableWhen(context::specialMode);
    restartsOnWake = control.flag("AUT_RSTA", 4);

    Register status = add("STS", 0x02, 1);
    commandList = status.flag("CSL_SEL", 7).writableWhen(this::isUnlocked);
    resultList = status.flag("RVL_SEL", 6).writableWhen(this::isUnlocked);
    eccError = status.flag("DBECC_ERR", 5, READ_ONLY);
    ready = status.flag("READY", 3, READ_ONLY);
    prescaler = locked("TIM", 0x03, 1).resetTo(0x05).field("PRS", 0, 7);
    Register format = locked("FMT", 0x04, 1);
    rightJustified = format.flag("DJM", 7);
    resolution = format.field("SRES", 0, 3);
    flow = add("FLWCTL", 0x05, 1).field("FLWCTL", 0, 8);

    Register intermediate = add("IMDRI", 0x0E, 2);
    intermediateLists = intermediate.field("IMD", 14, 2, READ_ONLY);
    intermediateIndex = intermediate.field("RIDX_IMD", 0, 6, READ_ONLY);
    finishedLists = add("EOLRI", 0x10, 1).field("EOL", 6, 2, READ_ONLY);
    command = add("CMD", 0x14, 4).field("CMD", 8, 24, READ_ONLY);
    commandIndex = add("CIDX", 0x1C, 1).field("CMD_IDX", 0, 6, READ_ONLY);
    commandBase = locked("CBP", 0x1D, 3).field("CMD_PTR", 2, 22);
    resultIndex = add("RIDX", 0x20, 1).field("RES_IDX", 0, 6, READ_ONLY);
    resultBase = locked("RBP", 0x21, 3).field("RES_PTR", 2, 18);
    add("CROFF0", 0x24, 1);
    secondListOffset = locked("CROFF1", 0x25, 1).field("CMDRES_OFF1", 0, 7);
  }

  int commandAddress() {
    int list = commandList.isSet() && twoCommandLists.isSet() ? secondListOffset.get() : 0;
    return Integer.BYTES * (commandBase.get() + list + commandIndex.get());
  }

  int resultAddress() {
    int list = resultList.isSet() && twoResultLists.isSet() ? secondListOffset.get() : 0;
    return Integer.BYTES * resultBase.get() + Short.BYTES * (list + resultIndex.get());
  }

  /** CSL_SEL and RVL_SEL, as ADCIMDRI and ADCEOLRI record them. */
  int listsInUse() {
    return commandList.get() << 1 | resultList.get();
  }

  Register add(String name, int offset, int size) {
    return context.registers().add(context.name() + name, offset, size);
  }

  private Register locked(String name, int offset, int size) {
    String full = context.name() + name;
    return add(name, offset, size)
        .writableWhen(
            () -> {
              if (!isUnlocked()) {
                context.warn(full, full + " ignores writes while ADC_EN is set");
              }
              return isUnlocked();
            });
  }

  private boolean isUnlocked() {
    return !enabled.isSet() || specialAccess.isSet();
  }
}
