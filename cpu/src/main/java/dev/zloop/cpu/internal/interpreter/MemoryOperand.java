package dev.zloop.cpu.internal.interpreter;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.isa.Mode;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Register;

/** Every addressing mode of chapter 3 that reaches memory, as base + index + offset. */
final class MemoryOperand {
  private final int[] cells;
  private final DataBus bus;
  private final int size;
  private final int base;
  private final int index;

  /** Shifting the index left and back by this sign-extends D2 to D5 (3.8.4). */
  private final int indexShift;

  private final int offset;
  private final int step;
  private final boolean indirect;
  private int lastRead;

  MemoryOperand(Operand.Memory operand, int instructionAddress, Datapath datapath) {
    Register baseRegister = operand.base();
    Register indexRegister = operand.index();
    Mode mode = operand.mode();
    boolean relative = baseRegister == Register.PC;
    cells = datapath.registers().cells();
    bus = datapath.bus();
    size = operand.size();
    base = baseRegister == null || relative ? RegisterFile.ZERO_CELL : baseRegister.ordinal();
    index = indexRegister == null ? RegisterFile.ZERO_CELL : indexRegister.ordinal();
    indexShift = indexRegister != null && indexRegister.isSignedIndex() ? Short.SIZE : 0;
    step = mode.stepDirection() * size;
    offset =
        operand.offset() + (relative ? instructionAddress : 0) + (mode.stepsFirst() ? step : 0);
    indirect = mode.isIndirect();
  }

  /** The operand's address. This steps the base register and reads the pointer, if any. */
  int locate() {
    int origin = cells[base];
    int address = (origin + (cells[index] << indexShift >> indexShift) + offset) & ADDRESS_MASK;
    if (step != 0) {
      cells[base] = (origin + step) & ADDRESS_MASK;
    }
    return indirect ? bus.read(address, DataBus.POINTER_BYTES) : address;
  }

  int read() {
    int address = locate();
    lastRead = address;
    return bus.read(address, size);
  }

  void write(int value) {
    bus.write(locate(), size, value);
  }

  void writeBack(int value) {
    bus.write(lastRead, size, value);
  }
}
