package dev.zloop.cpu.internal.interpreter;

import dev.zloop.cpu.internal.datapath.ExecutionCounts;

/** Wraps an instruction while executions are counted, so that counting costs nothing while off. */
final class CountProbe extends Node {
  private final Node inner;
  private final ExecutionCounts.Counter counter;

  CountProbe(Site site, Node inner, ExecutionCounts counts) {
    super(site, inner.ticks);
    this.inner = inner;
    counter = counts.counterOf(instruction);
  }

  @Override
  int[] targetsSeen() {
    return inner.targetsSeen();
  }

  @Override
  double shareTaken() {
    return inner.shareTaken();
  }

  @Override
  Node execute() {
    Node next = inner.execute();
    counter.add(1, next.address != nextAddress);
    return next;
  }
}
