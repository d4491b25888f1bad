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
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the region that starts at a hot address: the code around it that has already run, with
 * subroutines copied in at their calls. A region has one entry, so its loops keep their shape.
 */
final class RegionFinder {
  private static final int MAX_CALL_DEPTH = 6;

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
  private final IntPredicate borders;
  private final Tier tier;
  private final Deque<Lead> leads = new ArrayDeque<>();
  private int room;

  /**
   * @param borders addresses at which the region ends, unless a call has led there
   */
  RegionFinder(
      Tier tier,
      Interpreter interpreter,
      Assumptions assumptions,
      IntPredicate borders,
      int largest) {
    this.tier = tier;
    this.interpreter = interpreter;
    this.assumptions = assumptions;
    this.borders = borders;
    room = largest;
  }

  /** The steps, with the entry first and only the edges that close loops leading backwards. */
  List<Step> from(int address) {
    var entry = new Step.Edge(address, 0);
    leads.add(new Lead(entry, new Context(null, 0)));
    while (!leads.isEmpty()) {
      follow(leads.remove());
    }
    var order = new ArrayList<Step>();
    if (entry.to != null) {
      visit(entry.to, new HashSet<>(), new HashSet<>(), order);
    }
    Collections.reverse(order);
    return order;
  }

  private void follow(Lead lead) {
    Step step = lead.context().steps.get(lead.edge().address);
    if (step == null) {
      step = add(lead.edge(), lead.context());
    }
    if (step != null) {
      step.predecessors++;
      lead.edge().to = step;
    }
  }

  private @Nullable Step add(Step.Edge edge, Context context) {
    Instruction instruction = interpreter.decodedAt(edge.address);
    if (instruction == null || room == 0 || (context.depth == 0 && borders.test(edge.address))) {
      return null;
    }
    Effects effects = Effects.of(instruction, assumptions);
    if (effects.flow() == Flow.INTERPRETED) {
      return null;
    }
    room--;
    var step = new Step(instruction, effects);
    context.steps.put(edge.address, step);
    if (effects.flow() instanceof Flow.Jump jump) {
      addJump(step, jump, context);
    } else if (effects.flow() instanceof Flow.Branch branch) {
      leads.add(lead(step, instruction.next(), 0, context));
      int target = branch.target();
      leads.add(lead(step, target, InstructionTiming.takenBranch(target), context));
    } else if (effects.flow() == Flow.NEXT) {
      leads.addFirst(lead(step, instruction.next(), 0, context));
    }
    return step;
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
