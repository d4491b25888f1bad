package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.StackMark;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The locals and constants of a generated {@link Translation#execute}. */
final class Frame {
  static final String CLASS_NAME = Tier.OPTIMISED.className;

  static final Value.Bound CONTEXT = new Value.Bound("CONTEXT", Context.class);
  static final Value.Bound RAM = new Value.Bound("RAM", byte[].class);

  /**
   * The same, but not final in a baseline class: HotSpot's quick compiler asks at each store
   * whether a constant array holds booleans.
   */
  static final Value.Bound WRITTEN_RAM = new Value.Bound("WRITTEN_RAM", byte[].class);

  static final Value.Bound CELLS = new Value.Bound("CELLS", int[].class);
  static final Value.Bound STACK_MARK = new Value.Bound("STACK_MARK", StackMark.class);

  static final Value.Bound READ_CLEARANCES = new Value.Bound("READ_CLEARANCES", byte[].class);
  static final Value.Bound WRITE_CLEARANCES = new Value.Bound("WRITE_CLEARANCES", byte[].class);

  static final Value.Bound PATH_COUNTS = new Value.Bound("PATH_COUNTS", long[].class);

  /** See {@link Progress}. */
  static final Value.Local PROGRESS = new Value.Local(1, true);

  /** The flags on entry. Afterwards the slot holds the target of a computed exit. */
  static final Value.Local ENTRY_FLAGS = new Value.Local(3);

  static final Value.Local COMPUTED_PC = ENTRY_FLAGS;

  /** The number of the step that is entered. */
  static final Value.Local STEP = new Value.Local(4);

  static final int FLAG_COUNT = Integer.bitCount(Flags.ALL);
  static final int FIRST_FLAG = 5;
  private static final int FIRST_REGISTER = FIRST_FLAG + FLAG_COUNT;
  static final int FIRST_TEMPORARY = FIRST_REGISTER + RegisterFile.ZERO_CELL;

  private Frame() {}

  /** The local of one of the bits in {@link Flags}; see {@link Context#pack}. */
  static Value.Local flag(int flag) {
    return new Value.Local(FIRST_FLAG + Integer.numberOfTrailingZeros(flag));
  }

  static Value.Local cell(int ordinal) {
    return new Value.Local(FIRST_REGISTER + ordinal);
  }

  /** Copies registers to their locals. {@code cells} has a bit for each ordinal. */
  static void loadCells(MethodVisitor method, int cells) {
    for (int rest = cells; rest != 0; rest &= rest - 1) {
      int ordinal = Integer.numberOfTrailingZeros(rest);
      CELLS.load(method);
      Value.of(ordinal).load(method);
      method.visitInsn(Opcodes.IALOAD);
      cell(ordinal).store(method);
    }
  }

  /** The reverse of {@link #loadCells}. */
  static void storeCells(MethodVisitor method, int cells) {
    for (int rest = cells; rest != 0; rest &= rest - 1) {
      int ordinal = Integer.numberOfTrailingZeros(rest);
      storeCell(method, ordinal, cell(ordinal));
    }
  }

  static void storeCell(MethodVisitor method, int ordinal, Value value) {
    CELLS.load(method);
    Value.of(ordinal).load(method);
    value.load(method);
    method.visitInsn(Opcodes.IASTORE);
  }

  static Value packedFlags() {
    return Value.call(
        Context.class, "pack", flag(Flags.N), flag(Flags.Z), flag(Flags.V), flag(Flags.C));
  }

  /** What a flag's local holds when NZVC is {@code packed}. */
  static Value unpack(Value packed, int flag) {
    return switch (flag) {
      case Flags.N -> packed.shiftLeft(Context.N_SHIFT);
      case Flags.Z -> packed.not().and(Flags.Z);
      case Flags.V -> packed.shiftLeft(Context.V_SHIFT);
      default -> packed.and(Flags.C);
    };
  }
}
