package dev.zloop.peripherals.internal.adc;

import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.peripherals.internal.adc.AdcFlags.Fault;
import dev.zloop.peripherals.internal.flag.Reload;
import java.util.OptionalInt;

/** The list-based converter: its flow control, and its walk through the lists in memory. */
final class Adc implements Peripheral {
  private static final int SEQA = 0x80;
  private static final int TRIG = 0x40;
  private static final int RSTA = 0x20;
  private static final int LDOK = 0x10;
  private static final int LAST_INDEX = 63;

  /** ADC clocks from the end of sampling to the result, for 8, 10 and 12 bits. */
  private static final int[] CONVERSION_CLOCKS = {12, 14, 15};

  private enum State {
    /** Enabled, reset or woken, with no command loaded yet. */
    FRESH,
    /** After an abort, or after the end of the list in restart mode. */
    NEEDS_RESTART,
    AT_TOP,
    BETWEEN_SEQUENCES,
    SAMPLING,
    CONVERTING
  }

  private final PeripheralContext context;
  private final DirectMemory memory;
  private final AdcRegisters registers;
  private final AdcFlags flags;
  private final AnalogInputs inputs;
  private final long mostBits;
  private final TickTimer timer;
  private final Port<Boolean> waiting;
  private final Port<Boolean> stopped;

  private State state = State.FRESH;

  /** The bits of ADCFLWCTL that wait for the end of a conversion. */
  private int pending;

  private boolean asleep;
  private int result;

  Adc(PeripheralContext context) {
    this.context = context;
    memory = context.memory();
    mostBits = context.settings().integer("bits", 12);
    if (mostBits != 10 && mostBits != 12) {
      throw new InputException("bits is " + mostBits + ", but must be 10 or 12");
    }
    registers = new AdcRegisters(context);
    flags = new AdcFlags(context, registers);
    inputs = new AnalogInputs(context);
    timer = context.timer(context.input("clock", PortType.CLOCK), this::phaseEnded);
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> followPowerMode());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> followPowerMode());
    Port<Boolean> loadOk = context.input("loadOk", PortType.LEVEL);
    onRisingEdge("trigger", () -> signal(TRIG));
    onRisingEdge("restart", () -> signal(loadOk.get() ? RSTA | LDOK : RSTA));
    onRisingEdge("abort", () -> signal(SEQA));
    context.input("ptuTrigger", PortType.EVENT).onChange(index -> signal(TRIG));
    context.input("ptuReload", PortType.EVENT).onChange(this::reload);

    registers.flow.readsAs(() -> pending).onWrite(this::flowWritten);
    registers.ready.readsAs(() -> isOn() && !isBusy() ? 1 : 0);
    registers.enabled.onChange(this::standDown);
    registers.control.onWrite(
        () -> {
          if (registers.softReset.isSet()) {
            softReset();
          }
        });
  }

  @Override
  public void reset(ResetCause cause) {
    asleep = false;
    softReset();
  }

  private void onRisingEdge(String name, Runnable action) {
    context
        .input(name, PortType.LEVEL)
        .onChange(
            high -> {
              if (high) {
                action.run();
              }
            });
  }

  private void reload(int kind) {
    int abort = (kind & Reload.ASYNCHRONOUS) == 0 ? 0 : SEQA;
    signal(RSTA | abort | ((kind & Reload.LOAD_OK) == 0 ? 0 : LDOK));
  }

  private void signal(int bits) {
    if (registers.takesSignals.isSet()) {
      request(bits);
    }
  }

  private void flowWritten(int bits) {
    if (registers.takesWrites.isSet()) {
      request(bits);
    } else if (bits != 0) {
      String name = context.name() + "FLWCTL";
      context.warn(name, name + " ignores writes unless ACC_CFG is 2 or 3");
    }
  }

  private void softReset() {
    standDown();
    registers.softReset.set(false);
    registers.eccError.set(false);
    registers.commandList.set(0);
    registers.resultList.set(0);
    registers.intermediateLists.set(0);
    registers.intermediateIndex.set(0);
    registers.finishedLists.set(0);
    flags.clear();
  }

  private void standDown() {
    timer.cancel();
    state = State.FRESH;
    pending = 0;
    registers.commandIndex.set(0);
    registers.resultIndex.set(0);
  }

  private void followPowerMode() {
    boolean wasAsleep = asleep;
    asleep = stopped.get() || (waiting.get() && registers.stopsInWait.isSet());
    if (asleep && !wasAsleep) {
      standDown();
    } else if (wasAsleep && !asleep && registers.restartsOnWake.isSet()) {
      request(RSTA);
    }
  }

  private boolean isOn() {
    return registers.enabled.isSet() && !asleep && !flags.isHalted() && !registers.eccError.isSet();
  }

  private boolean isBusy() {
    return state == State.SAMPLING || state == State.CONVERTING;
  }

  private void request(int bits) {
    if (!isOn()) {
      return;
    }
    int fresh = bits & ~pending;
    pending |= bits & (SEQA | RSTA | LDOK);
    if ((fresh & RSTA) != 0) {
      checkRestart();
    }
    if ((bits & TRIG) != 0 && (pending & RSTA) != 0 && !registers.triggerMode.isSet()) {
      halt(Fault.TRIG_EIF, "a trigger came before the restart was done");
      return;
    }
    // In trigger mode a restart brings its own trigger.
    boolean triggers = (bits & TRIG) != 0 && (pending & RSTA) == 0;
    if (!isBusy()) {
      servePending();
    }
    if (triggers) {
      trigger();
    }
  }

  private void checkRestart() {
    if ((pending & SEQA) != 0) {
      return;
    }
    boolean expectsNewList = registers.twoCommandLists.isSet() && !registers.triggerMode.isSet();
    if (expectsNewList && state != State.FRESH && (pending & LDOK) == 0) {
      flags.raise(Fault.LDOK_EIF);
    }
    if (isBusy() || state == State.BETWEEN_SEQUENCES) {
      pending |= SEQA;
      flags.raise(Fault.RSTAR_EIF);
    }
  }

  private void servePending() {
    if ((pending & SEQA) != 0) {
      pending &= ~SEQA;
      state = state == State.FRESH ? state : State.NEEDS_RESTART;
      flags.abortDone();
    }
    if ((pending & RSTA) != 0) {
      if ((pending & LDOK) != 0 && registers.twoCommandLists.isSet()) {
        registers.commandList.set(!registers.commandList.isSet());
      }
      pending = 0;
      state = State.AT_TOP;
      if (load(0) && registers.triggerMode.isSet()) {
        startSampling();
      }
    }
  }

  private void trigger() {
    if (isBusy()) {
      halt(Fault.TRIG_EIF, "a trigger came before the sequence had ended");
    } else if (state == State.FRESH || state == State.NEEDS_RESTART) {
      halt(Fault.TRIG_EIF, "a trigger came when a restart (RSTA) was needed");
    } else {
      startSampling();
    }
  }

  private boolean load(int index) {
    registers.commandIndex.set(index);
    registers.resultIndex.set(index);
    OptionalInt bits = memory.read(registers.commandAddress(), Integer.BYTES);
    if (bits.isEmpty()) {
      accessFailed("read a command", registers.commandAddress());
      return false;
    }
    registers.command.set(bits.getAsInt() >>> Byte.SIZE);
    return true;
  }

  private Command command() {
    return new Command(registers.command.get() << Byte.SIZE);
  }

  private int bits() {
    return Byte.SIZE + registers.resolution.get();
  }

  private void startSampling() {
    Command command = command();
    if (bits() % 2 != 0 || bits() > mostBits) {
      halt(Fault.CMD_EIF, "SRES = " + registers.resolution.get() + " is reserved on this part");
    } else if (!inputs.has(command.channel()) || !command.hasValidSampleTime()) {
      String place = Hex.address(registers.commandAddress());
      halt(Fault.CMD_EIF, "the command at " + place + " has a reserved CH_SEL or SMP");
    } else {
      if (command.hasOptions()) {
        context.warn("OPT", "the OPT bits of " + context.name() + "'s commands are not modelled");
      }
      state = State.SAMPLING;
      waitFor(command.sampleTime());
    }
  }

  private void waitFor(int adcClocks) {
    timer.afterTicks(2L * (registers.prescaler.get() + 1) * adcClocks);
  }

  private void phaseEnded() {
    if (state == State.SAMPLING) {
      int bits = (int) Math.min(bits(), mostBits);
      int code = inputs.sample(command(), bits);
      result = registers.rightJustified.isSet() ? code : code << (Short.SIZE - bits);
      state = State.CONVERTING;
      waitFor(CONVERSION_CLOCKS[(bits - Byte.SIZE) / 2]);
    } else if ((pending & SEQA) == 0) {
      finishConversion();
    } else {
      if (registers.storesOnAbort.isSet()) {
        flags.converted(store() ? noteStored() : 0);
      }
      servePending();
    }
  }

  private boolean store() {
    boolean stored = memory.write(registers.resultAddress(), Short.BYTES, result);
    if (!stored) {
      accessFailed("store a result", registers.resultAddress());
    }
    return stored;
  }

  /** Records where the result went, and gives the flags that it earns. */
  private int noteStored() {
    int earned = command().flagMask();
    if (earned != 0 || (pending & SEQA) != 0) {
      registers.intermediateLists.set(registers.listsInUse());
      registers.intermediateIndex.set(registers.resultIndex.get());
    }
    if (command().next().wraps()) {
      earned |= AdcFlags.END_OF_LIST;
      registers.finishedLists.set(registers.listsInUse());
      registers.resultList.set(registers.twoResultLists.isSet() && !registers.resultList.isSet());
    }
    return earned;
  }

  private void finishConversion() {
    if (!store()) {
      return;
    }
    int earned = noteStored();
    Command.Next next = command().next();
    int index = next.wraps() ? 0 : registers.commandIndex.get() + 1;
    if (index > LAST_INDEX) {
      halt(Fault.EOL_EIF, "none of its 64 commands ends the list");
    } else if (next == Command.Next.END_OF_LIST && !registers.triggerMode.isSet()) {
      state = State.NEEDS_RESTART;
    } else if (load(index)) {
      switch (next) {
        case END_OF_SEQUENCE -> state = State.BETWEEN_SEQUENCES;
        case END_OF_LIST -> state = State.AT_TOP;
        case CONTINUE, WRAP_AND_CONTINUE -> startSampling();
      }
    }
    // Last, since a request can be wired straight back to the trigger.
    flags.converted(earned);
  }

  private void accessFailed(String action, int address) {
    String cause = "it cannot " + action + " at " + Hex.address(address);
    if (memory.failedEcc()) {
      cease("DBECC_ERR", cause + ", which has a double ECC error");
      registers.eccError.set(true);
    } else {
      halt(Fault.IA_EIF, cause);
    }
  }

  private void halt(Fault fault, String cause) {
    cease(fault.name(), cause);
    flags.raise(fault);
  }

  private void cease(String flag, String cause) {
    timer.cancel();
    state = State.FRESH;
    pending = 0;
    context.warn(flag, context.name() + " halts with " + flag + " until a soft reset: " + cause);
  }
}
