package dev.zloop.cpu.internal.interpreter;

import dev.zloop.cpu.internal.alu.BitFields;
import dev.zloop.cpu.internal.alu.Conditions;
import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.timing.BusTiming;
import dev.zloop.cpu.internal.timing.InstructionTiming;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Branches, jumps, calls and returns. */
final class Branches {
  private Branches() {}

  /** An instruction with a fixed target. */
  private abstract static class Branch extends Node {
    private final int target;
    private final int takenTicks;
    private @Nullable Node linked;
    private long taken;
    private long notTaken;

    Branch(Site site) {
      super(site);
      target = site.target();
      takenTicks =
          site.operation() == Operation.BSR
              ? BusTiming.refill(target)
              : InstructionTiming.takenBranch(target);
    }

    @Override
    final double shareTaken() {
      return (taken + 0.5) / (taken + notTaken + 1);
    }

    final Node goOn() {
      notTaken++;
      return next();
    }

    final Node take() {
      taken++;
      time.spend(takenTicks);
      Node known = linked;
      return known != null ? known : linkTarget();
    }

    private Node linkTarget() {
      Node found = code.at(target);
      if (CodeCache.mayLink(this, found)) {
        linked = found;
      }
      return found;
    }
  }

  /** BRA and Bcc. */
  static final class OnFlags extends Branch {
    private final int truthTable;

    OnFlags(Site site) {
      super(site);
      truthTable = Conditions.truthTable(site.operation());
    }

    @Override
    Node execute() {
      return Conditions.lookUp(truthTable, registers.flags) ? take() : goOn();
    }
  }

  /** BRCLR and BRSET. */
  static final class OnBit extends Branch {
    private final Place operand;
    private final Place number;
    private final boolean whenSet;

    OnBit(Site site) {
      super(site);
      operand = site.place(0);
      number = site.place(1);
      whenSet = site.operation() == Operation.BRSET;
    }

    @Override
    Node execute() {
      boolean set = (operand.read() & BitFields.bit(number.get(), operand.bits)) != 0;
      registers.flags = Flags.withCarry(registers.flags, set);
      return set == whenSet ? take() : goOn();
    }
  }

  /** TBcc. */
  static final class OnValue extends Branch {
    private final Place operand;
    private final int truthTable;

    OnValue(Site site) {
      super(site);
      operand = site.place(0);
      truthTable = Conditions.truthTable(site.operation());
    }

    @Override
    Node execute() {
      int flags = Flags.signAndZero(operand.read(), operand.bits);
      return Conditions.lookUp(truthTable, flags) ? take() : goOn();
    }
  }

  /** DBcc. */
  static final class OnDecrement extends Branch {
    private final Place counter;
    private final int truthTable;

    OnDecrement(Site site) {
      super(site);
      counter = site.place(0);
      truthTable = Conditions.truthTable(site.operation());
    }

    @Override
    Node execute() {
      int result = counter.truncate(counter.read() - 1);
      counter.writeBack(result);
      int flags = Flags.signAndZero(result, counter.bits);
      return Conditions.lookUp(truthTable, flags) ? take() : goOn();
    }
  }

  /** BSR. */
  static final class ToSubroutine extends Branch {
    private final DataBus bus;

    ToSubroutine(Site site) {
      super(site);
      bus = site.datapath().bus();
    }

    @Override
    Node execute() {
      bus.push(DataBus.POINTER_BYTES, nextAddress);
      return take();
    }
  }

  /** An instruction that goes to a computed address, and remembers the first few. */
  private abstract static class Computed extends Node {
    private static final int MAX_TARGETS = 8;

    private int[] targets = {};

    Computed(Site site) {
      super(site);
    }

    @Override
    final int[] targetsSeen() {
      return targets;
    }

    final int remember(int target) {
      for (int seen : targets) {
        if (seen == target) {
          return target;
        }
      }
      if (targets.length < MAX_TARGETS) {
        targets = Arrays.copyOf(targets, targets.length + 1);
        targets[targets.length - 1] = target;
      }
      return target;
    }
  }

  /** JMP. */
  static final class Jump extends Computed {
    private final MemoryOperand destination;

    Jump(Site site) {
      super(site);
      destination = site.memory(0);
    }

    @Override
    Node execute() {
      return jump(remember(destination.locate()));
    }
  }

  /** JSR. The target is found before the return address moves the stack pointer. */
  static final class Call extends Computed {
    private final DataBus bus;
    private final MemoryOperand destination;

    Call(Site site) {
      super(site);
      destination = site.memory(0);
      bus = site.datapath().bus();
    }

    @Override
    Node execute() {
      int target = remember(destination.locate());
      bus.push(DataBus.POINTER_BYTES, nextAddress);
      return jump(target);
    }
  }

  /** RTS. */
  static final class Return extends Computed {
    private final DataBus bus;

    Return(Site site) {
      super(site);
      bus = site.datapath().bus();
    }

    @Override
    Node execute() {
      return jump(remember(bus.pull(DataBus.POINTER_BYTES)));
    }
  }
}
