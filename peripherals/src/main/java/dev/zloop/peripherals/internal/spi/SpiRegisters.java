package dev.zloop.peripherals.internal.spi;

import static dev.zloop.bus.Access.READ_ONLY;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.InterruptSource.Payload;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongSupplier;

/** The SPI's registers, with its two data buffers and the sequences that clear its flags. */
final class SpiRegisters {
  private static final int NOTHING = -1;

  final Field enabled;
  final Field master;
  final Field idlesHigh;
  final Field samplesOnEvenEdges;
  final Field drivesSelect;
  final Field lsbFirst;
  final Field usesSelect;
  final Field stopsInWait;

  private final PeripheralContext context;
  private final Field interruptEnabled;
  private final Field emptyInterruptEnabled;
  private final LongSupplier now;
  private final Field wide;
  private final Field preselection;
  private final Field selection;
  private final Field full;
  private final Field empty;
  private final Field modeFault;
  private final Field high;
  private final Field low;
  private final Output<Boolean> request;
  private final InterruptSource source;

  // Each flag as the last read of SPISR showed it.
  private boolean sawFull;
  private boolean sawEmpty;
  private boolean sawModeFault;

  private int queued;
  private int received;

  /** A frame that waits in the shifter because SPIF was still set. */
  private int waiting = NOTHING;

  SpiRegisters(PeripheralContext context, Runnable update) {
    this.context = context;
    request = context.output("request", PortType.LEVEL);
    Register control1 = add("CR1", 0).resetTo(0x04).onWrite(this::controlWritten).onWrite(update);
    interruptEnabled = control1.flag("SPIE", 7);
    enabled = control1.flag("SPE", 6);
    emptyInterruptEnabled = control1.flag("SPTIE", 5);
    master = control1.flag("MSTR", 4);
    idlesHigh = control1.flag("CPOL", 3);
    samplesOnEvenEdges = control1.flag("CPHA", 2);
    drivesSelect = control1.flag("SSOE", 1);
    lsbFirst = control1.flag("LSBFE", 0);
    Register control2 = add("CR2", 1).onWrite(update);
    wide = control2.flag("XFRW", 6);
    usesSelect = control2.flag("MODFEN", 4);
    control2.flag("BIDIROE", 3);
    stopsInWait = control2.flag("SPISWAI", 1);
    control2.flag("SPC0", 0).notModelled();
    Register rate = add("BR", 2).onWrite(update);
    preselection = rate.field("SPPR", 4, 3);
    selection = rate.field("SPR", 0, 3);
    Register status = add("SR", 3).resetTo(0x20).onRead(this::statusRead);
    full = status.flag("SPIF", 7, READ_ONLY);
    empty = status.flag("SPTEF", 5, READ_ONLY);
    modeFault = status.flag("MODF", 4, READ_ONLY);
    high = add("DRH", 4).field("DRH", 0, 8).readsAs(() -> received >> Byte.SIZE);
    Register data = add("DRL", 5).onRead(this::dataRead).onWrite(this::dataWritten).onWrite(update);
    low = data.field("DRL", 0, 8).readsAs(() -> received);
    source = context.interruptSource(request, this::enablesInterrupt).raisedBy(this::frameInjected);
    source.gatedBy(full, interruptEnabled, 1).carrying(this::waitingFrame);
    now = context::now;
  }

  void reset() {
    received = 0;
    sawEmpty = false;
    clearStatus();
  }

  int bits() {
    return wide.isSet() ? Short.SIZE : Byte.SIZE;
  }

  int allOnes() {
    return (1 << bits()) - 1;
  }

  int mode() {
    return idlesHigh.get() << 1 | samplesOnEvenEdges.get();
  }

  /** Bus clocks in half a period of SCK. */
  int halfBit() {
    return (preselection.get() + 1) << selection.get();
  }

  /** All the settings whose change aborts a frame, packed only to be compared. */
  int format() {
    int flags = enabled.get() << 1 | master.get();
    flags = flags << 2 | drivesSelect.get() << 1 | usesSelect.get();
    flags = flags << 2 | lsbFirst.get() << 1 | wide.get();
    return (master.isSet() ? halfBit() : 0) << Byte.SIZE | flags << 2 | mode();
  }

  boolean hasQueued() {
    return !empty.isSet();
  }

  /** Moves the queued frame to the shifter. */
  int takeQueued() {
    empty.set(true);
    updateRequest();
    return queued & allOnes();
  }

  /** A new frame takes the shifter from one that waits there. */
  void dropWaiting() {
    if (waiting != NOTHING) {
      source.happened(1, 1, now.getAsLong());
    }
    waiting = NOTHING;
  }

  private boolean frameInjected(OptionalInt value) {
    int data = value.orElse(0);
    if (!enabled.isSet() || data > allOnes()) {
      return false;
    }
    frameEnded(data);
    return true;
  }

  private boolean enablesInterrupt() {
    return enabled.isSet() && (interruptEnabled.isSet() || emptyInterruptEnabled.isSet());
  }

  void frameEnded(int data) {
    if (full.isSet()) {
      dropWaiting();
      waiting = data;
    } else {
      received = data;
      source.happened(1, 1, now.getAsLong());
      full.set(true);
      updateRequest();
    }
  }

  /** A master's frame ends only when firmware has begun it. */
  private Optional<Payload> waitingFrame() {
    return full.isSet() && !master.isSet() ? Optional.of(Payload.of(received)) : Optional.empty();
  }

  void raiseModeFault() {
    master.set(false);
    modeFault.set(true);
    updateRequest();
  }

  private Register add(String name, int offset) {
    return context.registers().add(context.name() + name, offset, 1);
  }

  private void statusRead() {
    sawFull = full.isSet();
    sawEmpty = empty.isSet();
    sawModeFault = modeFault.isSet();
  }

  private void controlWritten() {
    if (!enabled.isSet()) {
      clearStatus();
    } else if (sawModeFault) {
      sawModeFault = false;
      modeFault.set(false);
    }
    updateRequest();
  }

  private void clearStatus() {
    full.set(false);
    empty.set(true);
    modeFault.set(false);
    sawFull = false;
    sawModeFault = false;
    waiting = NOTHING;
    updateRequest();
  }

  private void dataRead() {
    if (sawFull) {
      sawFull = false;
      full.set(waiting != NOTHING);
      received = waiting == NOTHING ? received : waiting;
      waiting = NOTHING;
      updateRequest();
    }
  }

  private void dataWritten() {
    if (!enabled.isSet()) {
      return;
    }
    if (sawEmpty) {
      sawEmpty = false;
      queued = high.get() << Byte.SIZE | low.get();
      empty.set(false);
      updateRequest();
    } else {
      String name = context.name();
      context.warn(
          name + "DR", name + "DR ignores a write unless " + name + "SR was read with SPTEF set");
    }
  }

  private void updateRequest() {
    boolean attention = interruptEnabled.isSet() && (full.isSet() || modeFault.isSet());
    request.set(enabled.isSet() && (attention || (emptyInterruptEnabled.isSet() && empty.isSet())));
  }
}
