package dev.zloop.cpu.internal.interpreter;

import dev.zloop.cpu.internal.datapath.Sequencer;
import dev.zloop.cpu.internal.datapath.StackEffect;
import dev.zloop.cpu.internal.isa.Register;

/** Wraps an instruction that loads S or, only while the stack is tracked, one that may lower it. */
final class StackProbe extends Node {
  private final Node inner;
  private final Sequencer sequencer;
  private final boolean loads;

  private StackProbe(Site site, Node inner, boolean loads) {
    super(site, inner.ticks);
    this.inner = inner;
    this.sequencer = site.datapath().sequencer();
    this.loads = loads;
  }

  static Node around(Site site, Node node) {
    StackEffect effect = StackEffect.of(site.instruction());
    boolean marks = effect == StackEffect.GROWS && site.datapath().registers().stackMark != null;
    return !marks && effect != StackEffect.LOADS
        ? node
        : new StackProbe(site, node, effect == StackEffect.LOADS);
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
    int before = registers.get(Register.S);
    Node next = inner.execute();
    if (loads) {
      sequencer.stackPointerLoaded(before);
    }
    registers.markStack(address);
    return next;
  }
}
