package dev.zloop.ecu.internal.stack;

import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows the calls that are executed, and compares the unwinder with them at each instruction. */
public final class ShadowStack implements CpuObserver {
  private final Chip chip;
  private final Deque<Integer> returns = new ArrayDeque<>();
  private final Set<Integer> seen = new HashSet<>();
  private int deepest;

  public ShadowStack(Chip chip) {
    this.chip = chip;
    chip.cpu().addObserver(this);
    chip.cpu().addTracer((instruction, time) -> executing(instruction));
  }

  /** The addresses at which the two were compared. */
  public Set<Integer> seen() {
    return seen;
  }

  public int deepest() {
    return deepest;
  }

  @Override
  public void started(int startAddress) {
    returns.clear();
  }

  @Override
  public void exceptionEntered(ExceptionEntry entry) {
    returns.push(entry.returnAddress());
  }

  private void executing(Instruction instruction) {
    List<Integer> expected = new ArrayList<>(List.of(instruction.address()));
    expected.addAll(returns);
    CallStack stack = chip.callStack();
    List<Integer> found = stack.frames().stream().map(Frame::pc).toList();
    if (!found.equals(expected) || !stack.gaps().isEmpty()) {
      throw new AssertionError(
          "expected " + hex(expected) + " but found " + hex(found) + " with gaps " + stack.gaps());
    }
    seen.add(instruction.address());
    deepest = Math.max(deepest, found.size());
    switch (instruction.operation()) {
      case JSR, BSR -> returns.push(instruction.next());
      case RTS, RTI -> returns.pop();
      case LD -> {
        if (instruction.operand(0).equals(new Operand.Direct(Register.S))) {
          returns.clear();
        }
      }
      default -> {}
    }
  }

  private static List<String> hex(List<Integer> addresses) {
    return addresses.stream().map(Integer::toHexString).toList();
  }
}
