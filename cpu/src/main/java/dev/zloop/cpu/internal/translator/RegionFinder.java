package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.timing.BusTiming;
import dev.zloop.cpu.internal.timing.InstructionTiming;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the region that starts at a hot address: the code around it that has already run, with
 * subroutines copied in at their calls. A region has one entry, so its loops keep their shape.
 */
final class RegionFinder {
  private static final int MAX_CALL_DEPTH = 6;
  private static final double SELDOM = 0.02;

  /** Where a region ends because another begins. */
  interface Borders {
    boolean isAt(int address, boolean inCall);
  }

  /** The calls that have been followed and have not yet returned. */
  private static final class Context {
    final @Nullable Context caller;
    final int returnAddress;
    final int depth;
    final Map<Integer, Step> steps = new HashMap<>();

    Context(@Nullable Context caller, int returnAddress) {
      this.caller = caller;
      this.returnAddress = returnAddress;
      depth = caller == null ? 0 : caller.depth + 1;
    }
  }

  private record Lead(Step.Edge edge, Context context) {}

  private final Interpreter interpreter;
  private final Assumptions assumptions;
  private final Borders borders;
  private final Tier tier;
  private final Map<Integer, Effects> known;
  private final Deque<Lead> leads = new ArrayDeque<>();
  private int room;

  /**
   * @param known by address, the effects that earlier tries have found
   */
  RegionFinder(
      Tier tier,
      Interpreter interpreter,
      Assumptions assumptions,
      Borders borders,
      int largest,
      Map<Integer, Effects> known) {
    this.known = known;
    this.tier = tier;
    this.interpreter = interpreter;
    this.assumptions = assumptions;
    this.borders = borders;
    room = largest;
  }

  /** The steps, with the entry first and only the edges that close loops leading backwards. */
  List<Step> from(int address, boolean unrolls) {
    var entry = new Step.Edge(address, 0);
    leads.add(new Lead(entry, new Context(null, 0)));
    while (!leads.isEmpty()) {
      follow(leads.remove());
    }
    if (entry.to == null) {
      return List.of();
    }
    List<Step> steps = inOrder(entry.to);
    if (!unrolls) {
      return steps;
    }
    Unroller.unroll(entry, steps);
    steps.forEach(step -> step.startsLoop = false);
    return inOrder(Objects.requireNonNull(entry.to));
  }

  private List<Step> inOrder(Step entry) {
    var order = new ArrayList<Step>();
    visit(entry, new HashSet<>(), new HashSet<>(), order);
    Collections.reverse(order);
    order.forEach(step -> step.predecessors = step == entry ? 1 : 0);
    for (Step step : order) {
      for (Step.Edge edge : step.edges) {
        if (edge.to != null) {
          edge.to.predecessors++;
        }
      }
    }
    return order;
  }

  private void follow(Lead lead) {
    Step step = lead.context().steps.get(lead.edge().address);
    if (step == null) {
      step = add(lead.edge(), lead.context());
    }
    lead.edge().to = step;
  }

  private @Nullable Step add(Step.Edge edge, Context context) {
    Instruction instruction = interpreter.decodedAt(edge.address);
    if (instruction == null || room == 0 || borders.isAt(edge.address, context.depth > 0)) {
      return null;
    }
    Effects effects = known.get(edge.address);
    if (effects == null) {
      effects = Effects.of(instruction, assumptions);
      known.put(edge.address, effects);
    }
    if (effects.flow() == Flow.INTERPRETED) {
      return null;
    }
    room--;
    var step = new Step(instruction, effects);
    context.steps.put(edge.address, step);
    if (effects.flow() instanceof Flow.Jump jump) {
      addJump(step, jump, context);
    } else if (effects.flow() instanceof Flow.Branch branch) {
      addBranch(step, branch.target(), context);
    } else if (effects.flow() == Flow.NEXT) {
      leads.addFirst(lead(step, instruction.next(), 0, context));
    }
    return step;
  }

  private void addBranch(Step step, int target, Context context) {
    Lead onward = lead(step, step.instruction.next(), 0, context);
    Lead taken = lead(step, target, InstructionTiming.takenBranch(target), context);
    double share = interpreter.shareTakenAt(step.instruction.address());
    // A baseline region is too small to spend on a way that is seldom taken.
    if (tier == Tier.OPTIMISED || (share >= SELDOM && share <= 1 - SELDOM)) {
      leads.add(onward);
      leads.add(taken);
    } else {
      leads.addFirst(share < SELDOM ? onward : taken);
    }
  }

  private void addJump(Step step, Flow.Jump jump, Context context) {
    if (jump.kind() == Flow.Kind.RETURN && context.caller != null) {
      int target = context.returnAddress;
      leads.addFirst(lead(step, target, BusTiming.refill(target), context.caller));
      return;
    }
    int[] targets =
        jump.target() instanceof Value.Constant fixed
            ? new int[] {fixed.number()}
            : interpreter.targetsSeenAt(step.instruction.address());
    // Out of the subroutine that the region began in, the way is clear only if it has one caller.
    // A baseline region is too small to spend on targets that may have been left for good.
    if ((jump.kind() == Flow.Kind.RETURN || tier == Tier.BASELINE) && targets.length > 1) {
      return;
    }
    Context inside =
        jump.kind() == Flow.Kind.CALL ? new Context(context, step.instruction.next()) : context;
    for (int target : targets) {
      Lead lead = lead(step, target, BusTiming.refill(target), inside);
      if (inside.depth <= MAX_CALL_DEPTH) {
        leads.add(lead);
      }
    }
  }

  private static Lead lead(Step from, int address, int ticks, Context context) {
    var edge = new Step.Edge(address, ticks);
    from.edges.add(edge);
    return new Lead(edge, context);
  }

  /** Depth first and last edge first, so that a step's first edge tends to fall through. */
  private void visit(Step step, Set<Step> seen, Set<Step> path, List<Step> finished) {
    seen.add(step);
    path.add(step);
    for (int i = step.edges.size() - 1; i >= 0; i--) {
      Step next = step.edges.get(i).to;
      if (next != null && path.contains(next)) {
        next.startsLoop = true;
        // So that the loop's arrivals are counted, and it can be optimised.
        step.edges.get(i).to = tier == Tier.OPTIMISED ? next : null;
      } else if (next != null && !seen.contains(next)) {
        visit(next, seen, path, finished);
      }
    }
    path.remove(step);
    finished.add(step);
  }
}
