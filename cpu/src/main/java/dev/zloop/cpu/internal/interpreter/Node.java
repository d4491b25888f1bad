package dev.zloop.cpu.internal.interpreter;

import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.timing.BusTiming;
import dev.zloop.cpu.internal.timing.InstructionTiming;
import org.jspecify.annotations.Nullable;

/** One instruction, bound to its operands and ready to execute. */
abstract class Node {
  final Instruction instruction;
  final int address;
  final int nextAddress;

  /** What the loop charges before {@link #execute}, which adds whatever depends on data. */
  final int ticks;

  final RegisterFile registers;
  final Timeline time;
  final CodeCache code;
  private @Nullable Node following;

  Node(Site site) {
    this(site, InstructionTiming.ticks(site.instruction()));
  }

  Node(Site site, int ticks) {
    this.instruction = site.instruction();
    this.address = instruction.address();
    this.nextAddress = instruction.next();
    this.ticks = ticks;
    this.registers = site.datapath().registers();
    this.time = site.datapath().time();
    this.code = site.code();
  }

  /** Does the instruction's work and returns the instruction to execute next. */
  abstract Node execute();

  /** What executes when the run goes on from a breakpoint at this address. */
  Node pastBreakpoint() {
    return this;
  }

  /** Where a JMP, JSR or RTS has gone. */
  int[] targetsSeen() {
    return new int[0];
  }

  /** How often a conditional branch has been taken, from 0 to 1. */
  double shareTaken() {
    return 0;
  }

  /** The instruction that follows in memory. */
  final Node next() {
    Node linked = following;
    return linked != null ? linked : link();
  }

  /** A change of flow to a computed address. */
  final Node jump(int target) {
    time.spend(BusTiming.refill(target));
    return code.at(target);
  }

  private Node link() {
    Node found = code.at(nextAddress);
    if (CodeCache.mayLink(this, found)) {
      following = found;
    }
    return found;
  }
}
