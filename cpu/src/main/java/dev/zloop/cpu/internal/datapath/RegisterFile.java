package dev.zloop.cpu.internal.datapath;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.alu.Width;
import dev.zloop.cpu.internal.isa.Register;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The programmer's model (2.2). Engines use the public fields and the cells directly. */
public final class RegisterFile {
  /** A cell that is always 0, for an addressing mode's absent base or index. */
  public static final int ZERO_CELL = Register.PC.ordinal();

  static final int STACK_POINTER = Register.S.ordinal();

  /** NZVC. */
  public int flags;

  /** The instruction being executed or, between two, the next. */
  public int pc;

  /** The instruction being executed or, between two, the last. */
  public int instructionAddress;

  /** How many instructions have been started. */
  public long instructions;

  /** Present while the stack is tracked. */
  public transient @Nullable StackMark stackMark;

  /** Present while executions are counted. */
  public transient @Nullable ExecutionCounts counts;

  private final int[] cells = new int[ZERO_CELL + 1];
  private final Timeline time;
  private int control = Ccw.AFTER_RESET;

  /** The value of {@link #instructions} from which a cleared I bit lets interrupts in. */
  private long unmaskedFrom;

  public RegisterFile(Timeline time) {
    this.time = time;
  }

  /** Whether a register is one of D0 to D7, X, Y and S. */
  public static boolean hasCell(Register register) {
    return register.ordinal() < ZERO_CELL;
  }

  /** Those registers, zero-extended, by ordinal. The array is never replaced. */
  public int[] cells() {
    return cells;
  }

  public int get(Register register) {
    return hasCell(register) ? cells[register.ordinal()] : getSpecial(register);
  }

  private int getSpecial(Register register) {
    return switch (register) {
      case PC -> pc;

      case CCH -> control >> Byte.SIZE;
      case CCL -> Width.truncate(control | flags, Byte.SIZE);
      default -> control | flags;
    };
  }

  public int getSigned(Register register) {
    return Width.signExtend(get(register), register.size() * Byte.SIZE);
  }

  /** Sets a register as the hardware or a debugger does, whatever the privilege. */
  public void set(Register register, int value) {
    int truncated = Width.truncate(value, register.size() * Byte.SIZE);
    if (hasCell(register)) {
      cells[register.ordinal()] = truncated;
    } else if (register == Register.PC) {
      pc = truncated;
    } else {
      setCcw(ccwWith(register, truncated));
    }
  }

  /** Sets a register as an instruction other than RTI does. */
  public void write(Register register, int value) {
    if (hasCell(register)) {
      set(register, value);
      return;
    }
    boolean wasMasked = isSet(Ccw.I);
    restoreCcw(ccwWith(register, Width.truncate(value, register.size() * Byte.SIZE)));
    if (wasMasked && !isSet(Ccw.I)) {
      unmaskedFrom = instructions + 1;
    }
  }

  /** RTI's write of the CCR: user state changes only the flags (2.2.5.1), and nothing sets X. */
  public void restoreCcw(int ccw) {
    setCcw(isSet(Ccw.U) ? control | ccw & Flags.ALL : ccw & (control | ~Ccw.X));
  }

  /** Lets the stack mark, if there is one, see S as the instruction at this address left it. */
  public void markStack(int address) {
    if (stackMark != null) {
      stackMark.note(cells[STACK_POINTER], address);
    }
  }

  /** The CCR without the flags. */
  public int control() {
    return control;
  }

  /** Whether one of the control bits in {@link Ccw} is set. */
  public boolean isSet(int controlBit) {
    return (control & controlBit) != 0;
  }

  public int ipl() {
    return (control & Ccw.IPL) >> Ccw.IPL_SHIFT;
  }

  /** Whether I was cleared just now, so that one more instruction runs first (see CLI). */
  public boolean isUnmaskingDelayed() {
    return instructions < unmaskedFrom;
  }

  /** Reset leaves the stack pointer alone (2.2.3). */
  public void reset() {
    int stackPointer = cells[STACK_POINTER];
    Arrays.fill(cells, 0);
    cells[STACK_POINTER] = stackPointer;
    unmaskedFrom = 0;
    setCcw(Ccw.AFTER_RESET);
  }

  private int ccwWith(Register part, int value) {
    if (part == Register.CCH) {
      return value << Byte.SIZE | Width.truncate(control | flags, Byte.SIZE);
    }
    return part == Register.CCL ? control & ~Width.mask(Byte.SIZE) | value : value;
  }

  private void setCcw(int ccw) {
    flags = ccw & Flags.ALL;
    if ((ccw & Ccw.CONTROL) != control) {
      control = ccw & Ccw.CONTROL;
      time.endBurst();
    }
  }
}
