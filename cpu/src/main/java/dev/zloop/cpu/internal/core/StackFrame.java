package dev.zloop.cpu.internal.core;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.datapath.BigEndian;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.isa.Register;

/** The exception stack frame of table 7-1. Its time does not depend on alignment (7.5.3). */
public final class StackFrame {
  public static final int BYTES = 29;

  /** In order of rising address. */
  private static final Register[] LAYOUT = {
    Register.CCW, Register.D0, Register.D1, Register.D2, Register.D3, Register.D4,
    Register.D5, Register.D6, Register.D7, Register.X, Register.Y, Register.PC,
  };

  private final RegisterFile registers;
  private final DataBus bus;
  private final transient byte[] image = new byte[BYTES];

  StackFrame(RegisterFile registers, DataBus bus) {
    this.registers = registers;
    this.bus = bus;
  }

  /** Where a stacked register is, from the frame's lowest address. */
  public static int offset(Register register) {
    int offset = 0;
    for (int i = 0; LAYOUT[i] != register; i++) {
      offset += LAYOUT[i].size();
    }
    return offset;
  }

  void push() {
    int bottom = (registers.get(Register.S) - BYTES) & ADDRESS_MASK;
    pack();
    if (!bus.tryWrite(bottom, image)) {
      int offset = BYTES;
      for (int i = LAYOUT.length - 1; i >= 0; i--) {
        int size = LAYOUT[i].size();
        offset -= size;
        bus.writeFrame((bottom + offset) & ADDRESS_MASK, size, BigEndian.get(image, offset, size));
      }
    }
    registers.set(Register.S, bottom);
    markStack();
  }

  void pull() {
    int bottom = registers.get(Register.S);
    if (!bus.tryRead(bottom, image)) {
      int offset = 0;
      for (Register register : LAYOUT) {
        int value = bus.readFrame((bottom + offset) & ADDRESS_MASK, register.size());
        BigEndian.put(image, offset, register.size(), value);
        offset += register.size();
      }
    }
    unpack();
    registers.set(Register.S, bottom + BYTES);
  }

  /** Takes back the frame that was just pulled (7.3.6). */
  void reclaim() {
    registers.set(Register.S, registers.get(Register.S) - BYTES);
    markStack();
  }

  private void markStack() {
    StackMark mark = registers.stackMark;
    if (mark != null) {
      mark.noteFrame(registers.get(Register.S), registers.pc);
    }
  }

  /** Gives up the frame that was just pushed. */
  void discard() {
    registers.set(Register.S, registers.get(Register.S) + BYTES);
  }

  // Spelling out the layout makes an interrupt markedly quicker than a loop over it.
  private void pack() {
    int[] cells = registers.cells();
    BigEndian.put2(image, 0, registers.control() | registers.flags);
    BigEndian.put1(image, 2, cells[Register.D0.ordinal()]);
    BigEndian.put1(image, 3, cells[Register.D1.ordinal()]);
    BigEndian.put2(image, 4, cells[Register.D2.ordinal()]);
    BigEndian.put2(image, 6, cells[Register.D3.ordinal()]);
    BigEndian.put2(image, 8, cells[Register.D4.ordinal()]);
    BigEndian.put2(image, 10, cells[Register.D5.ordinal()]);
    BigEndian.put4(image, 12, cells[Register.D6.ordinal()]);
    BigEndian.put4(image, 16, cells[Register.D7.ordinal()]);
    BigEndian.put3(image, 20, cells[Register.X.ordinal()]);
    BigEndian.put3(image, 23, cells[Register.Y.ordinal()]);
    BigEndian.put3(image, 26, registers.pc);
  }

  private void unpack() {
    int[] cells = registers.cells();
    registers.restoreCcw(BigEndian.get2(image, 0));
    cells[Register.D0.ordinal()] = BigEndian.get1(image, 2);
    cells[Register.D1.ordinal()] = BigEndian.get1(image, 3);
    cells[Register.D2.ordinal()] = BigEndian.get2(image, 4);
    cells[Register.D3.ordinal()] = BigEndian.get2(image, 6);
    cells[Register.D4.ordinal()] = BigEndian.get2(image, 8);
    cells[Register.D5.ordinal()] = BigEndian.get2(image, 10);
    cells[Register.D6.ordinal()] = BigEndian.get4(image, 12);
    cells[Register.D7.ordinal()] = BigEndian.get4(image, 16);
    cells[Register.X.ordinal()] = BigEndian.get3(image, 20);
    cells[Register.Y.ordinal()] = BigEndian.get3(image, 23);
    registers.pc = BigEndian.get3(image, 26);
  }
}
