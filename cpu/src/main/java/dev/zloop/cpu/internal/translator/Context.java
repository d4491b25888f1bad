package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.RegisterHandle;
import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Sequencer;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.BusTiming;
import java.util.Objects;

/**
 * What generated code calls. Each class holds its CPU's context as a constant, so that HotSpot can
 * reach the CPU's state at fixed addresses.
 */
final class Context {
  /** Flags in locals: N and V are sign bits, Z is set when its local is 0, and C is 0 or 1. */
  static final int N_SHIFT = Integer.numberOfLeadingZeros(Flags.N);

  static final int V_SHIFT = Integer.numberOfLeadingZeros(Flags.V);

  private static final Register[] REGISTERS = Register.values();
  private static final int STACK_POINTER = Register.S.ordinal();

  // An access is described by one constant, to keep generated code short.
  private static final int WRITE_BIT = 8;
  private static final int SIZE_MASK = WRITE_BIT - 1;
  private static final int PC_SHIFT = 4;

  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final Sequencer sequencer;
  private final AddressSpace space;

  /** The tick at which the budget of the run in progress is used up. */
  private long endTick;

  private long instructionsBefore;

  /** S as a reset within the last instruction has left it. */
  private int stackPointerAfterReset;

  Context(Datapath datapath, AddressSpace space) {
    registers = datapath.registers();
    time = datapath.time();
    bus = datapath.bus();
    sequencer = datapath.sequencer();
    this.space = space;
  }

  /** Begins a run, whose code takes so many instructions as executed already. */
  void begin(int budget, int instructions) {
    endTick = time.ticks() + budget;
    instructionsBefore = registers.instructions - instructions;
  }

  /** A reset is repeated once the instruction has ended, but for what it did to S. */
  void undoStackPointer() {
    registers.cells()[STACK_POINTER] = stackPointerAfterReset;
  }

  /** The last thing that a region does, after it has stored the registers. */
  void leave(long progress, int flags, int computedPc) {
    advanceTo(progress);
    registers.flags = flags;
    registers.pc = computedPc;
  }

  void publish(long progress, int flags, int address) {
    advanceTo(progress);
    registers.flags = flags;
    registers.pc = address;
    registers.instructionAddress = address;
  }

  /** {@code handle} is that of the address {@code expected}, which a pointer need not give. */
  int readRegister(RegisterHandle handle, int expected, int address, int size) {

    time.catchUp(BusTiming.READ);
    int value = 0;
    if (!bus.isAbandoned()) {
      value = address == expected ? handle.read() : space.read(address, size);
    }
    return value;
  }

  void tellOfRead(int address, int size, int value) {
    bus.tell(AccessObserver.Kind.READ, address, size, value);
  }

  void writeRegister(
      RegisterHandle handle, int expected, int address, int size, int value, boolean watched) {

    time.catchUp(BusTiming.WRITE);
    if (bus.isAbandoned()) {
      return;
    }
    if (watched) {
      bus.tell(AccessObserver.Kind.WRITE, address, size, value);
    }
    if (address == expected) {
      handle.write(value);
    } else {
      space.write(address, size, value);
    }
  }

  /** Writes a part of the CCR, by its ordinal, at the end of an instruction. Returns NZVC. */
  int writeControl(int part, int value, int next) {

    long limit = time.limit();
    int before = registers.control();
    registers.write(REGISTERS[part], value);
    if (registers.control() != before && time.ticks() < limit) {
      registers.pc = next;
      time.resumeBurst(limit);
      sequencer.controlChanged();
    }
    return registers.flags;
  }

  static int describeAccess(int instructionAddress, boolean write, int size) {
    return instructionAddress << PC_SHIFT | (write ? WRITE_BIT : 0) | size;
  }

  /** Tells the {@link VariableObserver} of an access to memory, if that matters to it. */
  void observe(long progress, int stackPointer, int address, int access) {
    VariableObserver observer = bus.variableObserver();
    if (observer != null && bus.isVariable(address, stackPointer)) {
      advanceTo(progress);
      registers.instructionAddress = access >>> PC_SHIFT;
      registers.pc = access >>> PC_SHIFT;
      registers.cells()[STACK_POINTER] = stackPointer;
      observer.accessed(
          (access & WRITE_BIT) != 0, address, access & SIZE_MASK, access >>> PC_SHIFT);
    }
  }

  void returned(int instructionAddress, int target) {
    Objects.requireNonNull(bus.variableObserver()).returned(instructionAddress, target);
  }

  /** Ends the budget with the burst, which a model may have shortened. */
  long shortenBudget(long progress) {
    time.noticeNewEvents();
    return time.limit() >= endTick ? progress : progress - Progress.starting(cutBudget());
  }

  /** Returns the ticks lost. */
  private int cutBudget() {
    stackPointerAfterReset = registers.cells()[STACK_POINTER];
    int lost = (int) (endTick - Math.max(time.limit(), time.ticks()));
    endTick -= lost;
    return lost;
  }

  private void advanceTo(long progress) {
    time.moveTo(endTick - Progress.budget(progress));
    registers.instructions = instructionsBefore + Progress.instructions(progress);
  }

  long readPlain(int address, int size) {
    return bus.readPlain(address, size);
  }

  int control() {
    return registers.control();
  }

  static int pack(int negative, int zero, int overflow, int carry) {
    return negative >>> N_SHIFT & Flags.N
        | Flags.zero(zero)
        | overflow >>> V_SHIFT & Flags.V
        | carry;
  }
}
