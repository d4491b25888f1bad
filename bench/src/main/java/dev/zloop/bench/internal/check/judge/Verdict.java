package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Effect;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What became of one candidate in one run. The accesses are those of that run.
 *
 * @param differences empty if the outcome is that of one order, or is a crash or a hang
 */
public record Verdict(
    Hazard hazard,
    boolean isConfirmed,
    Trace run,
    @Nullable Access first,
    @Nullable Access handler,
    @Nullable Access second,
    List<Difference> differences) {

  /** Some bytes of memory, or else an effect. */
  public record Item(int address, int size, Effect.@Nullable Key effect) {
    static Item of(Access access) {
      return new Item(access.address(), access.size(), null);
    }

    static Item of(Effect effect) {
      return new Item(0, 0, effect.key());
    }
  }

  /**
   * One part of the outcome, with the event between the accesses, before them and after them.
   *
   * @param pc the instruction that has an effect
   * @param time when the run with the event between them shows it
   */
  public record Difference(
      Item item,
      int pc,
      long time,
      OptionalLong between,
      OptionalLong before,
      OptionalLong after) {}
}
