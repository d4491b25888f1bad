package dev.zloop.bench.internal.check.trace;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of an experiment, with at most one moved event. */
public final class Trace {
  /** In place of a step. */
  public static final int NEVER = Integer.MAX_VALUE;

  /** Whose code runs. */
  public enum Role {
    /** The code that the event is to interrupt. */
    INTERRUPTED,
    /** The handler of the moved event. */
    HANDLER,
    OTHER
  }

  /** Why the trace stops. */
  public enum End {
    /** The interrupted code has made its passes, or its handler has returned. */
    DONE,
    ASLEEP,
    /** The CPU goes round a loop that changes nothing and looks at no peripheral. */
    IDLE,
    /** It ran out of instructions or of time. */
    LIMIT,
    CRASH,
    /** A handler returned to other code than it had interrupted. */
    TASK_SWITCH
  }

  /**
   * An instruction of the run.
   *
   * @param count how many instructions of any role came before it
   * @param step how many of the interrupted code
   * @param pass how often the main loop had started again
   * @param decisions how many forward conditional branches the interrupted code had come to
   * @param isMasked whether the moved event could not have been served just before it
   */
  public record Position(
      Role role,
      int count,
      int step,
      int pass,
      int decisions,
      long time,
      int pc,
      Frame frame,
      boolean isMasked) {}

  final List<Access> accesses = new ArrayList<>();
  final List<Access> handlerAccesses = new ArrayList<>();
  final List<Access> writes = new ArrayList<>();
  final List<Effect> effects = new ArrayList<>();
  final Set<Integer> consumed = new HashSet<>();
  int servedAt = NEVER;
  int servedPass;
  long servedTime;
  boolean handlerEnded;
  int handlerLastPc;
  End end = End.LIMIT;
  String crash = "";
  int passes;
  final List<Long> passEnds = new ArrayList<>();
  long endTime;
  byte[] ram = {};
  @Nullable Position sleep;

  private final Map<Integer, Map<Integer, Access>> memory = new HashMap<>();
  private final Map<Integer, List<Access>> lastWrites = new HashMap<>();
  private final Map<Integer, Map<Effect.Key, Effect>> latest = new HashMap<>();

  /** Counts each branch and output. Only now is every caller known that the trace began inside. */
  void numberEffects() {
    Map<Effect.Key, Integer> counts = new HashMap<>();
    effects.replaceAll(
        each ->
            each.isValue()
                ? each
                : new Effect(
                    each.kind(),
                    each.position(),
                    counts.merge(each.key(), 1, Integer::sum),
                    each.value(),
                    each.origins()));
  }

  /** The interrupted code's writes, and its reads of what the handler is known to use. */
  public List<Access> accesses() {
    return Collections.unmodifiableList(accesses);
  }

  public List<Access> handlerAccesses() {
    return Collections.unmodifiableList(handlerAccesses);
  }

  /** The step of the interrupted code before which the handler ran, or {@link #NEVER}. */
  public int servedAt() {
    return servedAt;
  }

  public int servedPass() {
    return servedPass;
  }

  public long servedTime() {
    return servedTime;
  }

  public boolean hasHandlerEnded() {
    return handlerEnded;
  }

  public int handlerLastPc() {
    return handlerLastPc;
  }

  public End end() {
    return end;
  }

  /** What went wrong, for {@link End#CRASH}. */
  public String crash() {
    return crash;
  }

  /** Whether the trace shows all that happens up to the end of this pass. */
  public boolean reaches(int pass) {
    return end == End.ASLEEP || end == End.IDLE || end == End.DONE || passes > pass;
  }

  /** What a byte of RAM held at the start. Only a run with no event knows. */
  public int initial(int address) {
    return address < ram.length ? ram[address] & 0xFF : 0;
  }

  /** When a pass was over, or else the trace. */
  public long endOf(int pass) {
    return pass < passEnds.size() ? passEnds.get(pass) : endTime;
  }

  /** The first WAI or STOP of the interrupted code. */
  public Optional<Position> sleep() {
    return Optional.ofNullable(sleep);
  }

  /** The instructions whose value another has taken. */
  public Set<Integer> consumed() {
    return Collections.unmodifiableSet(consumed);
  }

  /** The last write to each byte, up to the end of a pass. */
  public Map<Integer, Access> memory(int pass) {
    return memory.computeIfAbsent(
        pass,
        unused -> {
          Map<Integer, Access> last = new LinkedHashMap<>();
          for (Access write : writes) {
            for (int i = 0; i < write.size() && write.pass() <= pass; i++) {
              last.put(write.address() + i, write);
            }
          }
          return last;
        });
  }

  /** Those writes, each once. */
  public List<Access> lastWrites(int pass) {
    return lastWrites.computeIfAbsent(
        pass, unused -> memory(pass).values().stream().distinct().toList());
  }

  /** Every write, in order. */
  public List<Access> writes() {
    return Collections.unmodifiableList(writes);
  }

  /** The last effect of each key, up to the end of a pass. */
  public Map<Effect.Key, Effect> effects(int pass) {
    return latest.computeIfAbsent(
        pass,
        unused -> {
          Map<Effect.Key, Effect> last = new LinkedHashMap<>();
          for (Effect effect : effects) {
            if (effect.position().pass() <= pass) {
              last.put(effect.key(), effect);
            }
          }
          return last;
        });
  }
}
