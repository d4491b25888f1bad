package dev.zloop.cpu.internal.translator;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Repeats the body of a very short loop, so that one test of the budget serves several iterations.
 * A loop over the bits of a byte then does not loop at all.
 */
final class Unroller {
  private static final int MAX_BODY = 5;
  private static final int COPIES = 8;
  private static final int MAX_LOOPS = 6;

  private Unroller() {}

  /**
   * Leads the edges that enter such a loop to an unrolled one. Loops and predecessors must then be
   * found again.
   */
  static void unroll(Step.Edge entry, List<Step> steps) {
    int loops = 0;
    for (Step head : steps) {
      List<Step> body = head.startsLoop && loops < MAX_LOOPS ? bodyOf(head) : List.of();
      if (body.isEmpty()) {
        continue;
      }
      loops++;
      Step unrolled = repeat(body);
      List<Step.Edge> entering =
          steps.stream()
              .filter(step -> !body.contains(step))
              .flatMap(step -> step.edges.stream())
              .filter(edge -> edge.to == head)
              .toList();
      // The region's entry comes in the middle of the count, and would hide where that starts.
      for (Step.Edge edge : entering.isEmpty() && entry.to == head ? List.of(entry) : entering) {
        edge.to = unrolled;
      }
    }
  }

  /** The head first. It is empty unless the loop is short, holds no other and runs no model. */
  private static List<Step> bodyOf(Step head) {
    Set<Step> body = new LinkedHashSet<>();
    collect(head, head, new ArrayList<>(), body);
    boolean plain =
        body.stream()
            .allMatch(step -> (step == head || !step.startsLoop) && !step.effects.callsOut());
    return plain && body.size() <= MAX_BODY ? List.copyOf(body) : List.of();
  }

  /** Adds the steps of each short way back to the head. */
  private static void collect(Step step, Step head, List<Step> way, Set<Step> body) {
    way.add(step);
    for (Step.Edge edge : step.edges) {
      if (edge.to == head) {
        body.addAll(way);
      } else if (edge.to != null && way.size() < MAX_BODY && !way.contains(edge.to)) {
        collect(edge.to, head, way, body);
      }
    }
    way.remove(step);
  }

  /** Builds the copies from the last to the first, and returns that. */
  private static Step repeat(List<Step> body) {
    Step head = body.get(0);
    var first = new Step(head.instruction, head.effects);
    Step next = first;
    for (int copy = 0; copy < COPIES; copy++) {
      next = copy(head, head, body, next);
    }
    first.edges.addAll(next.edges);
    return first;
  }

  /**
   * Ways that join within the body get steps of their own. At a join the flags of each must be
   * computed in case the loop ends; apart, they are needed only when it does.
   */
  private static Step copy(Step original, Step head, List<Step> body, Step nextHead) {
    var step = new Step(original.instruction, original.effects);
    for (Step.Edge edge : original.edges) {
      var same = new Step.Edge(edge.address, edge.ticks);
      Step to = edge.to;
      same.to =
          to == head
              ? nextHead
              : to != null && body.contains(to) ? copy(to, head, body, nextHead) : to;
      step.edges.add(same);
    }
    return step;
  }
}
