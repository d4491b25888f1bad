package dev.zloop.cpu.internal.waits;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.alu.Width;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows one iteration of a loop in which something counts, to prove how many more take the same
 * way. What varies may only be copied, added, subtracted, masked, compared and tested. Any other
 * instruction, any address and any write to a peripheral must be the same in each iteration.
 */
final class CountingLoop {
  /** An operand's value in this iteration, with its trend. */
  private record Term(int value, Trend trend) {
    Term plus(Term other) {
      return new Term(value + other.value, trend.plus(other.trend));
    }

    Term minus(Term other) {
      return new Term(value - other.value, trend.minus(other.trend));
    }
  }

  private static final Term ONE = new Term(1, Trend.CONSTANT);

  private final RegisterFile registers;
  private final AddressSpace space;
  private final Variables variables;
  private final Horizon horizon = new Horizon();
  private final int flagsBefore;

  /** The registers as they were before the instruction. */
  private final int[] cells;

  private List<Access> accesses = List.of();
  private int nextAccess;
  private @Nullable Access firstCount;
  private long lowestCount = Long.MAX_VALUE;
  private long highestCount;
  private boolean failed;

  /** {@code changes} are those of the iteration that has just ended. */
  CountingLoop(Datapath datapath, AddressSpace space, List<Change> changes) {
    registers = datapath.registers();
    this.space = space;
    cells = registers.cells().clone();
    flagsBefore = registers.flags;
    variables = new Variables(registers.cells(), space, changes);
    // Calls and pushes move S without naming it.
    requireConstant(Register.S);
  }

  /**
   * Takes in an instruction that has just been executed, and returns whether there is still hope.
   */
  boolean follow(Instruction instruction, List<Access> made) {
    accesses = made;
    nextAccess = 0;
    boolean isIndirect = false;
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Memory memory) {
        isIndirect |= memory.mode().isIndirect();
        requireConstant(memory.base());
        requireConstant(memory.index());
      }
    }
    if (isIndirect || !followLinear(instruction)) {
      followConstant(instruction);
    }
    System.arraycopy(registers.cells(), 0, cells, 0, cells.length);
    return !failed && !variables.isConfused() && horizon.iterations() > 0;
  }

  /** Call this when the loop is back where it began. */
  boolean repeats() {
    return registers.flags == flagsBefore && variables.closesInduction();
  }

  /**
   * How many further iterations take the same way, provided that they end before {@link #until}.
   */
  long iterations() {
    return horizon.iterations();
  }

  long until() {
    return firstCount == null
        ? Time.NEVER
        : space.withinUntil(
            firstCount.address(), firstCount.size(), highestCount, lowestCount + horizon.counts());
  }

  void advance(long iterations) {
    variables.advance(iterations);
  }

  private boolean followLinear(Instruction instruction) {
    List<Operand> operands = instruction.operands();
    if (operands.isEmpty()) {
      return false;
    }
    Operand first = operands.get(0);
    int bits = first.size() * Byte.SIZE;
    switch (instruction.operation()) {
      case LD -> write(first, read(operands.get(1), bits), bits);
      case ST, TFR -> write(operands.get(1), read(first, bits), bits);
      case SEX -> write(operands.get(1), signExtended(read(first, bits), bits), Integer.SIZE);
      case MOV -> {
        int stated = first.statedSize() * Byte.SIZE;
        write(operands.get(1), read(first, stated), stated);
      }
      case CLR -> write(first, new Term(0, Trend.CONSTANT), bits);
      case ADD -> write(first, read(first, bits).plus(read(operands.get(1), bits)), bits);
      case SUB, CMP -> {
        int last = operands.size() - 1;
        Term difference = read(operands.get(last - 1), bits).minus(read(operands.get(last), bits));
        horizon.limit(difference.value(), bits, difference.trend());
        if (instruction.operation() == Operation.SUB) {
          write(first, difference, bits);
        }
      }
      case AND -> mask(first, operands.get(1), bits);
      case INC -> write(first, read(first, bits).plus(ONE), bits);
      case DEC, DBNE, DBEQ, DBPL, DBMI, DBGT, DBLE ->
          write(first, read(first, bits).minus(ONE), bits);
      case TBNE, TBEQ, TBPL, TBMI, TBGT, TBLE -> read(first, bits);
      case PSH, PUL -> followStack(instruction.operation(), (Operand.RegisterList) first);
      default -> {
        return false;
      }
    }
    return true;
  }

  private static Term signExtended(Term term, int bits) {
    return new Term(Width.signExtend(term.value(), bits), term.trend());
  }

  /** A mask of low bits cuts a value down to a narrower one. */
  private void mask(Operand register, Operand by, int bits) {
    Term value = read(register, bits);
    Term mask = read(by, bits);
    int kept = Integer.SIZE - Integer.numberOfLeadingZeros(mask.value());
    if (!value.trend().isConstant() || !mask.trend().isConstant()) {
      failed |= !mask.trend().isConstant() || kept == 0 || mask.value() != Width.mask(kept);
      horizon.limit(value.value(), Math.max(kept, 1), value.trend());
    }
    write(register, new Term(value.value() & mask.value(), value.trend()), bits);
  }

  private void followStack(Operation operation, Operand.RegisterList list) {
    List<Register> all = list.registers();
    for (int i = 0; i < all.size(); i++) {
      if (operation == Operation.PSH) {
        store(read(all.get(all.size() - 1 - i)));
      } else {
        write(all.get(i), load());
      }
    }
  }

  /** With no more knowledge of an instruction, each of its registers counts as read. */
  private void followConstant(Instruction instruction) {
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Direct direct) {
        requireConstant(direct.register());
      }
    }
    while (nextAccess < accesses.size()) {
      if (accesses.get(nextAccess).write()) {
        store(new Term(0, Trend.CONSTANT));
      } else {
        failed |= !load().trend().isConstant();
      }
    }
  }

  private void requireConstant(@Nullable Register register) {
    failed |= register != null && !read(register).trend().isConstant();
  }

  private Term read(Operand operand, int bits) {
    Term term;
    if (operand instanceof Operand.Direct direct) {
      term = read(direct.register());
    } else if (operand instanceof Operand.Immediate immediate) {
      term = new Term(immediate.value(), Trend.CONSTANT);
    } else {
      term = load();
    }
    horizon.limit(term.value(), bits, term.trend());
    return new Term(Width.truncate(term.value(), bits), term.trend());
  }

  /** The CCR is the same in each iteration, since the zones keep the flags so. */
  private Term read(Register register) {
    if (!RegisterFile.hasCell(register)) {
      return new Term(0, Trend.CONSTANT);
    }
    int value = cells[register.ordinal()];
    Trend trend = variables.read(Change.addressOf(register), register.size(), value);
    horizon.limit(value, register.size() * Byte.SIZE, trend);
    return new Term(value, trend);
  }

  private Term load() {
    Access access = accesses.get(nextAccess++);
    Trend trend = Trend.CONSTANT;
    if (access.isCounter()) {
      firstCount = firstCount == null ? access : firstCount;
      failed |= firstCount.address() != access.address();
      lowestCount = Math.min(lowestCount, Integer.toUnsignedLong(access.value()));
      highestCount = Math.max(highestCount, Integer.toUnsignedLong(access.value()));
      trend = Trend.COUNTER;
    } else if (access.address() >= AddressSpace.REGISTER_SPACE
        && space.memoryAt(access.address()) != null) {
      trend = variables.read(access.address(), access.size(), access.value());
    }
    horizon.limit(access.value(), access.size() * Byte.SIZE, trend);
    return new Term(access.value(), trend);
  }

  private void write(Operand operand, Term term, int bits) {
    horizon.limit(term.value(), bits, term.trend());
    var fitted = new Term(Width.truncate(term.value(), bits), term.trend());
    if (operand instanceof Operand.Direct direct) {
      write(direct.register(), fitted);
    } else {
      store(fitted);
    }
  }

  private void write(Register register, Term term) {
    horizon.limit(term.value(), register.size() * Byte.SIZE, term.trend());
    if (RegisterFile.hasCell(register)) {
      variables.write(Change.addressOf(register), register.size(), term.trend());
    } else {
      failed |= !term.trend().isConstant();
    }
  }

  private void store(Term term) {
    Access access = accesses.get(nextAccess++);
    horizon.limit(access.value(), access.size() * Byte.SIZE, term.trend());
    if (access.address() < AddressSpace.REGISTER_SPACE) {
      failed |= !term.trend().isConstant();
    } else {
      variables.write(access.address(), access.size(), term.trend());
    }
  }
}
