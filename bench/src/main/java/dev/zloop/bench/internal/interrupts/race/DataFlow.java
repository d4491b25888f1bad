package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.ecu.internal.diagnosis.Places;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/** Reads the code between two accesses, to tell what they have to do with each other. */
final class DataFlow {

  private static final int MAX_STEPS = 4096;
  private static final int MAX_CALLS = 8;
  private static final int LONGEST_RETRY = 6;
  private static final int MAX_TEST_DISTANCE = 12;
  private static final int MAX_REMEMBERED = 1 << 14;
  private static final int RECENT_RETURNS = 1 << 10;

  /**
   * An instruction to come, what then holds something of the value, and the calls to return from.
   */
  private record Step(int address, Derived derived, List<Integer> returns) {}

  private final Places places;
  private final Map<Long, Boolean> dependences = new HashMap<>();

  private final Map<Long, Boolean> retries = new HashMap<>();
  private final Map<Integer, Integer> tests = new HashMap<>();

  /** By the address of an RTS, where it has led. */
  private final Map<Integer, Set<Integer>> callers = new HashMap<>();

  private final long[] recentReturns = new long[RECENT_RETURNS];

  DataFlow(Places places) {
    this.places = places;
  }

  /** Call this when the code may have changed. */
  void forget() {
    dependences.clear();
    retries.clear();
    tests.clear();
    callers.clear();
    Arrays.fill(recentReturns, 0);
  }

  /** An instruction has pulled an address from the stack, as RTS does. */
  void returned(int from, int to) {
    long key = (long) from << Integer.SIZE | to;
    int slot = (from * 31 + to) & (RECENT_RETURNS - 1);
    if (recentReturns[slot] != key) {
      recentReturns[slot] = key;
      if (places.instructionAt(from).operation() == Operation.RTS
          && callers.computeIfAbsent(from, any -> new TreeSet<>()).add(to)) {
        dependences.values().removeIf(feeds -> !feeds);
      }
    }
  }

  /**
   * Whether what the instruction at {@code writer} stores is made from what {@code reader} read.
   */
  boolean feeds(int reader, int writer) {
    long key = key(reader, writer);
    Boolean known = dependences.get(key);
    return known != null ? known : remember(dependences, key, search(reader, writer));
  }

  private boolean search(int reader, int writer) {
    Instruction store = places.instructionAt(writer);
    boolean moves = store.operation() == Operation.ST || store.operation() == Operation.MOV;
    if (!moves || store.operand(0) instanceof Operand.Immediate) {
      return false;
    }
    Instruction load = places.instructionAt(reader);
    Deque<Step> waiting = new ArrayDeque<>();
    Set<Step> seen = new HashSet<>();
    follow(load, Derived.NOTHING.after(load, true), List.of(), waiting);
    while (!waiting.isEmpty() && seen.size() < MAX_STEPS) {
      Step step = waiting.remove();
      if (step.address() == writer) {
        if (step.derived().holds(store.operand(0), false)) {
          return true;
        }
      } else if (step.address() != reader && seen.add(step)) {
        Instruction instruction = places.instructionAt(step.address());
        follow(instruction, step.derived().after(instruction, false), step.returns(), waiting);
      }
    }
    return false;
  }

  private void follow(
      Instruction instruction, Derived derived, List<Integer> returns, Deque<Step> waiting) {
    Operation operation = instruction.operation();
    OptionalInt target = ControlFlow.target(instruction);
    if (derived.isEmpty() || operation == Operation.RTI) {
      return;
    }
    if (operation == Operation.RTS && returns.isEmpty()) {
      for (int caller : callers.getOrDefault(instruction.address(), Set.of())) {
        waiting.add(new Step(caller, derived.returned(), returns));
      }
    } else if (operation == Operation.RTS) {
      int last = returns.size() - 1;
      waiting.add(new Step(returns.get(last), derived.returned(), returns.subList(0, last)));
    } else if (ControlFlow.isCall(instruction)
        && target.isPresent()
        && returns.size() < MAX_CALLS) {
      List<Integer> more = new ArrayList<>(returns);
      more.add(instruction.next());
      waiting.add(new Step(target.getAsInt(), derived.called(), more));
    } else {
      if (target.isPresent() && !ControlFlow.isCall(instruction)) {
        waiting.add(new Step(target.getAsInt(), derived, returns));
      }
      if (operation != Operation.BRA && operation != Operation.JMP) {
        waiting.add(new Step(instruction.next(), derived, returns));
      }
    }
  }

  /** The last variable that is read, soon after this instruction, before a branch; or -1. */
  int testedAfter(int reader) {
    Integer known = tests.get(reader);
    return known != null ? known : tests.computeIfAbsent(reader, this::findTest);
  }

  private int findTest(int reader) {
    int tested = -1;
    Instruction instruction = places.instructionAt(reader);
    for (int i = 0; i < MAX_TEST_DISTANCE && !ControlFlow.isReturn(instruction); i++) {
      instruction = places.instructionAt(instruction.next());
      Operation operation = instruction.operation();
      for (Operand operand : instruction.operands()) {
        if (operand instanceof Operand.Memory memory
            && memory.base() == null
            && memory.index() == null
            && (operation == Operation.LD || operation == Operation.CMP || operation.hasTarget())) {
          tested = memory.offset();
        }
      }
      if (operation.isConditionalBranch() && tested >= 0) {
        return tested;
      }
    }
    return -1;
  }

  /** Whether the code reads the first piece again and branches back, as it does to retry. */
  boolean retries(int firstReader, int secondReader) {
    long key = key(firstReader, secondReader);
    Boolean known = retries.get(key);
    return known != null ? known : remember(retries, key, findRetry(firstReader, secondReader));
  }

  /** Spread out, since a Long's hash is the exclusive or of its halves. */
  private static long key(int first, int second) {
    return first * (AddressSpace.ADDRESS_MASK + 2L) + second;
  }

  private static boolean remember(Map<Long, Boolean> answers, long key, boolean answer) {
    if (answers.size() == MAX_REMEMBERED) {
      answers.clear();
    }
    answers.put(key, answer);
    return answer;
  }

  private boolean findRetry(int firstReader, int secondReader) {
    List<Operand> first = places.instructionAt(firstReader).operands();
    Instruction instruction = places.instructionAt(secondReader);
    boolean readAgain = false;
    for (int i = 0; i < LONGEST_RETRY && instruction.operation() != Operation.BRA; i++) {
      for (Operand operand : instruction.operands()) {
        if (operand instanceof Operand.Target target && target.address() <= firstReader) {
          return readAgain;
        }
        readAgain |= i > 0 && first.stream().anyMatch(other -> isSamePlace(operand, other));
      }
      instruction = places.instructionAt(instruction.next());
    }
    return false;
  }

  private static boolean isSamePlace(Operand one, Operand other) {
    return one instanceof Operand.Memory a
        && other instanceof Operand.Memory b
        && a.base() == b.base()
        && a.index() == b.index()
        && a.offset() == b.offset();
  }
}
