package dev.zloop.ecu.internal.stack;

import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/**
 * The instructions that can follow one entry point, and the depth of the stack at each. Calls are
 * stepped over. CodeWarrior's own figures for the depth are sometimes wrong, and these are not.
 */
public final class ControlFlow {
  private static final int MAX_INSTRUCTIONS = 20_000;

  private final IntUnaryOperator byteAt;
  private final int entry;
  private final int start;
  private final int end;
  private final NavigableMap<Integer, Instruction> instructions = new TreeMap<>();
  private final Map<Integer, List<Integer>> successors = new HashMap<>();
  private final Map<Integer, Instruction> before = new HashMap<>();
  private final Map<Integer, Depth> depths = new HashMap<>();
  private final List<SwitchTable> tables = new ArrayList<>();
  private final List<Instruction> exits = new ArrayList<>();

  private ControlFlow(IntUnaryOperator byteAt, int entry, int start, int end) {
    this.byteAt = byteAt;
    this.entry = entry;
    this.start = start;
    this.end = end;
    Deque<Integer> waiting = new ArrayDeque<>();
    if (decode(entry)) {
      depths.put(entry, Depth.AT_ENTRY);
      waiting.add(entry);
    }
    while (!waiting.isEmpty()) {
      Instruction instruction = at(waiting.remove()).orElseThrow();
      Depth after = depth(instruction.address()).after(instruction);
      if (!successors.containsKey(instruction.address())) {
        successors.put(instruction.address(), findSuccessors(instruction));
      }
      for (int next : successors(instruction.address())) {
        Depth known = depths.get(next);
        Depth merged = known == null || known.equals(after) ? after : Depth.UNKNOWN;
        if (!merged.equals(known)) {
          depths.put(next, merged);
          waiting.add(next);
        }
      }
    }
  }

  /**
   * Follows a function whose code is from {@code start} up to {@code end}.
   *
   * @param byteAt gives the byte at an address, or a negative number where there is no code
   */
  public static ControlFlow ofFunction(IntUnaryOperator byteAt, int start, int end) {
    return new ControlFlow(byteAt, start, start, end);
  }

  /** Follows code of unknown bounds, wherever it jumps to. */
  public static ControlFlow from(IntUnaryOperator byteAt, int entry) {
    return new ControlFlow(byteAt, entry, 0, Integer.MAX_VALUE);
  }

  public static boolean isCall(Instruction instruction) {
    return instruction.operation() == Operation.JSR || instruction.operation() == Operation.BSR;
  }

  public static boolean isReturn(Instruction instruction) {
    return instruction.operation() == Operation.RTS || instruction.operation() == Operation.RTI;
  }

  /** Where a call, jump or branch leads. Empty if that depends on a register or on memory. */
  public static OptionalInt target(Instruction instruction) {
    Operation operation = instruction.operation();
    if (operation.hasTarget()
        && instruction.operand(instruction.operands().size() - 1) instanceof Operand.Target to) {
      return OptionalInt.of(to.address());
    }
    if ((operation == Operation.JMP || operation == Operation.JSR)
        && instruction.operand(0) instanceof Operand.Memory memory) {
      return Effects.fixedAddress(instruction, memory);
    }
    return OptionalInt.empty();
  }

  public int entry() {
    return entry;
  }

  /** In order of address. */
  public Collection<Instruction> instructions() {
    return Collections.unmodifiableCollection(instructions.values());
  }

  /** The instruction that starts at this address. */
  public Optional<Instruction> at(int address) {
    return Optional.ofNullable(instructions.get(address));
  }

  /** The instruction that runs on into this address, or whose call returns there. */
  Optional<Instruction> before(int address) {
    return Optional.ofNullable(before.get(address));
  }

  /** The instructions that can come next. After a call, that is the one that it returns to. */
  public List<Integer> successors(int address) {
    return successors.getOrDefault(address, List.of());
  }

  /** The depth before the instruction at this address is executed. */
  public Depth depth(int address) {
    return depths.getOrDefault(address, Depth.UNKNOWN);
  }

  public List<SwitchTable> tables() {
    return Collections.unmodifiableList(tables);
  }

  /**
   * The instructions, other than returns, after which the code could not be followed: they leave
   * the function, or jump to an address that is not known.
   */
  public List<Instruction> exits() {
    return Collections.unmodifiableList(exits);
  }

  /** Whether an instruction of this kind can be executed on the way to {@code address}. */
  boolean mayFollow(int address, Predicate<Instruction> kind) {
    List<Integer> from = new ArrayList<>();
    instructions.values().stream()
        .filter(kind)
        .forEach(each -> from.addAll(successors(each.address())));
    return reaches(from, address, each -> false);
  }

  /** Whether an instruction of this kind is executed on every way to {@code address}. */
  boolean mustFollow(int address, Predicate<Instruction> kind) {
    return !reaches(List.of(entry), address, kind);
  }

  /**
   * Whether every way from the entry to a return, or back to the entry, passes one of this kind.
   */
  public boolean alwaysMeets(Predicate<Instruction> kind) {
    return !reaches(successors(entry), entry, kind)
        && instructions.values().stream()
            .filter(ControlFlow::isReturn)
            .allMatch(exit -> mustFollow(exit.address(), kind));
  }

  private boolean reaches(List<Integer> from, int address, Predicate<Instruction> barrier) {
    Set<Integer> seen = new HashSet<>(from);
    Deque<Integer> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty()) {
      int next = waiting.remove();
      if (at(next).filter(barrier).isEmpty()) {
        successors(next).stream().filter(seen::add).forEach(waiting::add);
      }
    }
    return seen.contains(address);
  }

  private List<Integer> findSuccessors(Instruction instruction) {
    if (isReturn(instruction)) {
      return List.of();
    }
    Operation operation = instruction.operation();
    List<Integer> next = new ArrayList<>(2);
    if (operation != Operation.JMP && operation != Operation.BRA) {
      next.add(instruction.next());
      before.put(instruction.next(), instruction);
    }
    if (!isCall(instruction)) {
      target(instruction).ifPresent(next::add);
    }
    if (next.isEmpty()) {
      SwitchTable.at(instruction, before, byteAt)
          .ifPresent(
              table -> {
                tables.add(table);
                next.addAll(table.targets());
              });
    }
    if (next.isEmpty() | next.removeIf(address -> !decode(address))) {
      exits.add(instruction);
    }
    return next.stream().distinct().toList();
  }

  /** False if there is no instruction to follow at this address. */
  private boolean decode(int address) {
    if (instructions.containsKey(address)) {
      return true;
    }
    if (address < start || address >= end || instructions.size() == MAX_INSTRUCTIONS) {
      return false;
    }
    if (byteAt.applyAsInt(address) < 0) {
      return false;
    }
    instructions.put(address, Decoder.decode(byteAt, address));
    return true;
  }
}
