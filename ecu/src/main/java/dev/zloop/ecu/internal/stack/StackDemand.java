package dev.zloop.ecu.internal.stack;

import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/** The most stack that code can need, over every path through it and through all that it calls. */
public final class StackDemand {
  /** Calls that nest deeper are treated as recursion. */
  private static final int MAX_NESTING = 200;

  /** Why a path has no bound. */
  public enum Reason {
    INDIRECT_CALL("a call through a pointer"),
    INDIRECT_JUMP("a jump through a pointer"),
    RECURSION("recursion"),
    COMPUTED_STACK("a stack pointer that is computed, or depends on the path"),
    NO_CODE("code that is not in the image");

    private final String description;

    Reason(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }
  }

  /** An instruction past which the analysis cannot see. */
  public record Gap(Reason reason, int address) {}

  /**
   * What some code needs.
   *
   * @param bytes below S at its entry or, once it has loaded S, below that value
   * @param isLoaded whether {@code bytes} counts from a value that the code loads
   * @param path the entries of the functions on the deepest path
   */
  public record Demand(int bytes, boolean isLoaded, List<Integer> path) {
    private static final Demand NONE = new Demand(0, true, List.of());

    private Demand deeper(Demand other) {
      return other.bytes > bytes ? other : this;
    }
  }

  /**
   * A function with its callees.
   *
   * @param unmasks whether it may clear I, other than by restoring what it has saved
   */
  public record Summary(Demand own, Demand loaded, boolean unmasks, boolean sleeps) {
    public Demand deepest() {
      return own.deeper(loaded);
    }
  }

  private final IntUnaryOperator byteAt;
  private final IntUnaryOperator handlerOf;
  private final IntFunction<Set<Integer>> knownTargets;
  private final Map<Integer, Summary> summaries = new HashMap<>();
  private final Set<Integer> active = new HashSet<>();
  private final Set<Gap> gaps =
      new TreeSet<>(Comparator.comparing(Gap::reason).thenComparingInt(Gap::address));
  private final BitSet reached = new BitSet();

  /**
   * @param byteAt negative where there is no code
   * @param handlerOf by vector, its handler's address; negative if it has none
   * @param knownTargets by address, where a call or jump through a pointer has been seen to lead
   */
  public StackDemand(
      IntUnaryOperator byteAt, IntUnaryOperator handlerOf, IntFunction<Set<Integer>> knownTargets) {
    this.byteAt = byteAt;
    this.handlerOf = handlerOf;
    this.knownTargets = knownTargets;
  }

  /** Those of all the code that has been asked about. */
  public Set<Gap> gaps() {
    return Collections.unmodifiableSet(gaps);
  }

  /** The addresses of its instructions. */
  public BitSet reached() {
    return (BitSet) reached.clone();
  }

  public Summary of(int entry) {
    Summary known = summaries.get(entry);
    if (known == null) {
      active.add(entry);
      known = new Walk(entry).summary();
      active.remove(entry);
      summaries.put(entry, known);
    }
    return known;
  }

  private final class Walk {
    private final int entry;
    private final ControlFlow flow;
    private Demand own;
    private Demand loaded = Demand.NONE;
    private boolean unmasks;
    private boolean sleeps;
    private boolean savesMasks;
    private boolean restoresMasks;

    Walk(int entry) {
      this.entry = entry;
      flow = ControlFlow.from(byteAt, entry);
      own = new Demand(0, false, List.of(entry));
    }

    Summary summary() {
      if (flow.instructions().isEmpty()) {
        gaps.add(new Gap(Reason.NO_CODE, entry));
      }
      flow.instructions().forEach(this::visit);
      for (Instruction exit : flow.exits()) {
        if (exit.operation() == Operation.JMP && ControlFlow.target(exit).isEmpty()) {
          gaps.add(new Gap(Reason.INDIRECT_JUMP, exit.address()));
          knownTargets.apply(exit.address()).forEach(target -> enter(exit, target, 0));
        } else if (!ControlFlow.isCall(exit)) {
          // A call that never returns may well be the last thing in the image.
          gaps.add(new Gap(Reason.NO_CODE, exit.address()));
        }
      }
      return new Summary(own, loaded, unmasks || (restoresMasks && !savesMasks), sleeps);
    }

    private void visit(Instruction instruction) {
      int address = instruction.address();
      reached.set(address);
      Depth before = flow.depth(address);
      Depth after = before.after(instruction);
      reach(after, 0, List.of());
      boolean isMerged =
          flow.successors(address).stream()
              .anyMatch(next -> flow.depth(next).origin() == Depth.Origin.UNKNOWN);
      if (before.origin() != Depth.Origin.UNKNOWN && isMerged) {
        gaps.add(new Gap(Reason.COMPUTED_STACK, address));
      }
      if (address == entry && before.origin() == Depth.Origin.UNKNOWN) {
        if (after.origin() == Depth.Origin.UNKNOWN) {
          gaps.add(new Gap(Reason.COMPUTED_STACK, address));
        }
      }
      switch (instruction.operation()) {
        case JSR, BSR -> call(instruction);
        case SWI -> raise(instruction, Vectors.SWI);
        case SYS -> raise(instruction, Vectors.SYS);
        case TRAP -> raise(instruction, Vectors.TRAP);
        case SPARE -> raise(instruction, Vectors.SPARE);
        case WAI, STOP -> sleeps = true;
        default -> noteMasks(instruction);
      }
    }

    private void noteMasks(Instruction instruction) {
      List<Register> masks = List.of(Register.CCL, Register.CCW);
      if (instruction.operation() == Operation.ANDCC) {
        unmasks |= (((Operand.Immediate) instruction.operand(0)).value() & Ccw.I) == 0;
      } else if (instruction.operation() == Operation.PSH) {
        savesMasks |=
            ((Operand.RegisterList) instruction.operand(0)).registers().contains(Register.CCL);
      } else if (instruction.operation() == Operation.PUL) {
        restoresMasks |= Effects.changes(instruction, Register.CCL);
      } else {
        unmasks |= masks.stream().anyMatch(each -> Effects.loads(instruction, each));
      }
    }

    private void call(Instruction call) {
      OptionalInt target = ControlFlow.target(call);
      if (target.isEmpty()) {
        gaps.add(new Gap(Reason.INDIRECT_CALL, call.address()));
        reach(flow.depth(call.address()), DataBus.POINTER_BYTES, List.of());
      }
      Set<Integer> targets =
          target.isPresent() ? Set.of(target.getAsInt()) : knownTargets.apply(call.address());
      targets.forEach(each -> enter(call, each, DataBus.POINTER_BYTES));
    }

    private void raise(Instruction instruction, int vector) {
      int handler = handlerOf.applyAsInt(vector);
      reach(flow.depth(instruction.address()), ActiveHandlers.FRAME_BYTES, List.of());
      if (handler >= 0) {
        enter(instruction, handler, ActiveHandlers.FRAME_BYTES);
      }
    }

    private void enter(Instruction from, int target, int pushed) {
      if (active.contains(target) || active.size() >= MAX_NESTING) {
        // A jump back to code that is being followed is a loop, which the gap has already named.
        if (pushed > 0) {
          gaps.add(new Gap(Reason.RECURSION, from.address()));
        }
        return;
      }
      Summary callee = of(target);
      reach(flow.depth(from.address()), pushed + callee.own().bytes(), callee.own().path());
      loaded = loaded.deeper(callee.loaded());
      unmasks |= callee.unmasks();
      sleeps |= callee.sleeps();
    }

    /** Where the depth is not known, what lies beyond still counts, from 0. */
    private void reach(Depth depth, int more, List<Integer> callees) {
      boolean isLoaded = depth.origin() == Depth.Origin.LOADED;
      int bytes = depth.bytes() + more;
      if (bytes > (isLoaded ? loaded : own).bytes()) {
        List<Integer> path = new ArrayList<>(List.of(entry));
        path.addAll(callees);
        var demand = new Demand(bytes, isLoaded, List.copyOf(path));
        loaded = isLoaded ? demand : loaded;
        own = isLoaded ? own : demand;
      }
    }
  }
}
