package dev.zloop.cpu.internal.core;

import dev.zloop.cpu.internal.interpreter.Interpreter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The addresses at which the CPU halts or calls a hook. Snapshots leave those alone, and hold only
 * whether the present visit has been reported.
 */
final class Breakpoints {
  private static final int NO_ADDRESS = -1;

  private final transient Supplier<Interpreter> interpreter;
  private final transient Map<Integer, Integer> counts = new HashMap<>();
  private final transient Map<Integer, List<Runnable>> hooks = new HashMap<>();

  /** The breakpoint that the last run stopped at, until the CPU moves on. */
  private int reported = NO_ADDRESS;

  /** The address whose hooks have run, until the CPU moves on. */
  private int announced = NO_ADDRESS;

  Breakpoints(Supplier<Interpreter> interpreter) {
    this.interpreter = interpreter;
  }

  void add(int address) {
    counts.merge(address, 1, Integer::sum);
    update(address);
  }

  void remove(int address) {
    counts.computeIfPresent(address, (key, count) -> count == 1 ? null : count - 1);
    update(address);
  }

  void addHook(int address, Runnable hook) {
    var next = new ArrayList<>(hooks.getOrDefault(address, List.of()));
    next.add(hook);
    hooks.put(address, next);
    update(address);
  }

  void moveOn() {
    reported = NO_ADDRESS;
    announced = NO_ADDRESS;
  }

  void rearm() {
    reported = NO_ADDRESS;
  }

  /** Runs the hooks of this visit if that is still to do, and returns whether it was. */
  boolean runHooks(int pc) {
    List<Runnable> due = hooks.isEmpty() || announced == pc ? null : hooks.get(pc);
    if (due == null) {
      return false;
    }
    announced = pc;
    due.forEach(Runnable::run);
    return true;
  }

  /** Whether the run must halt here, which is so once for each visit. */
  boolean halts(int pc) {
    if (counts.isEmpty()
        || reported == pc
        || !interpreter.get().isAtBreakpoint()
        || !counts.containsKey(pc)) {
      return false;
    }
    reported = pc;
    return true;
  }

  private void update(int address) {
    interpreter
        .get()
        .setBreakpoint(address, counts.containsKey(address) || hooks.containsKey(address));
  }
}
