package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.judge.Verdict.Difference;
import dev.zloop.bench.internal.check.judge.Verdict.Item;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Effect;
import dev.zloop.bench.internal.check.trace.Origins;
import dev.zloop.bench.internal.check.trace.Recorder;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compares the run with the event between two accesses to those with it before and after them. */
final class Outcomes {
  private final Experiment experiment;
  private final Trace between;
  private final Trace before;
  private final Trace after;
  private final int pass;

  /** As things stand at the end of {@code pass}. */
  Outcomes(Experiment experiment, Trace between, Trace before, Trace after, int pass) {
    this.experiment = experiment;
    this.between = between;
    this.before = before;
    this.after = after;
    this.pass = pass;
  }

  Trace before() {
    return before;
  }

  Trace after() {
    return after;
  }

  /** The same runs, once the main loop has had time to catch up. */
  Outcomes settled() {
    int last = Recorder.PASSES;
    while (last > pass && !(between.reaches(last) && before.reaches(last) && after.reaches(last))) {
      last--;
    }
    return new Outcomes(experiment, between, before, after, last);
  }

  /** The variables, results and outputs that are made from any of these reads. */
  Set<Item> madeFrom(Collection<Access> reads) {
    return items(between, origins -> origins.any(reads::contains));
  }

  /** The branches that any of these reads has decided. */
  Set<Item> decidedBy(Collection<Access> reads) {
    Set<Item> items = new LinkedHashSet<>();
    for (Effect effect : between.effects(pass).values()) {
      if (effect.kind() == Effect.Kind.BRANCH && effect.origins().any(reads::contains)) {
        items.add(Item.of(effect));
      }
    }
    return items;
  }

  private Set<Item> items(Trace run, Predicate<Origins> test) {
    Set<Item> items = new LinkedHashSet<>();
    for (Access write : run.lastWrites(pass)) {
      if (test.test(write.origins())) {
        items.add(Item.of(write));
      }
    }
    for (Effect effect : run.effects(pass).values()) {
      if (isKept(effect) && test.test(effect.origins())) {
        items.add(Item.of(effect));
      }
    }
    return items;
  }

  /** How these items differ from both orders, taken together; empty if one order gives them all. */
  List<Difference> mixed(Collection<Item> chosen) {
    List<Item> items = chosen.stream().filter(this::isSteady).toList();
    if (agree(before, items) || agree(after, items) || isSerial()) {
      return List.of();
    }
    return items.stream()
        .filter(item -> !agree(before, List.of(item)) || !agree(after, List.of(item)))
        .sorted(Comparator.comparingInt(this::rank))
        .map(this::difference)
        .toList();
  }

  /**
   * The same of one variable just after a write-back, for a pass that happens to overwrite it
   * later.
   */
  List<Difference> writtenBack(Access write) {
    OptionalLong own = OptionalLong.of(Integer.toUnsignedLong(write.value()));
    OptionalLong earlier = afterBoth(before, write);
    OptionalLong later = afterBoth(after, write);
    boolean isWrong =
        earlier.isPresent() && later.isPresent() && !own.equals(earlier) && !own.equals(later);
    return isWrong && !write.origins().any(experiment::isUnsteady)
        ? List.of(
            new Difference(Item.of(write), 0, write.position().time() + 1, own, earlier, later))
        : List.of();
  }

  /** The last value that the handler, or that instruction in that pass, writes there. */
  private static OptionalLong afterBoth(Trace run, Access write) {
    return run.writes().stream()
        .filter(each -> each.address() == write.address() && each.size() == write.size())
        .filter(
            each ->
                each.position().role() == Trace.Role.HANDLER
                    || (each.pc() == write.pc() && each.pass() == write.pass()))
        .mapToLong(each -> Integer.toUnsignedLong(each.value()))
        .reduce((one, next) -> next);
  }

  /** How the whole outcome differs from both orders. */
  List<Difference> anyDifference() {
    Set<Item> all = items(between, origins -> true);
    all.addAll(items(before, origins -> true));
    all.addAll(items(after, origins -> true));
    return mixed(all);
  }

  boolean differsFromBefore(Collection<Item> items) {
    return !agree(before, List.copyOf(items));
  }

  /** A value that neither order gives says most, and a branch least. */
  private int rank(Item item) {
    boolean isBranch = item.effect() != null && item.effect().kind() == Effect.Kind.BRANCH;
    return (agree(before, List.of(item)) || agree(after, List.of(item)) ? 2 : 0)
        + (isBranch ? 1 : 0);
  }

  /** Those of the items that the run has set to what neither order sets them to. */
  List<Difference> novel(Collection<Item> chosen) {
    List<Item> items =
        chosen.stream()
            .filter(item -> isSteady(item) && isSet(between, item))
            .filter(item -> !isSetAlike(before, item) && !isSetAlike(after, item))
            .toList();
    return items.isEmpty() || isSerial()
        ? List.of()
        : items.stream().map(this::difference).toList();
  }

  /**
   * Stores from this access on that no other run ever makes: work that is not just early or late.
   */
  List<Difference> novelStores(Access from, Predicate<Access> test) {
    Set<Item> items = new LinkedHashSet<>();
    for (Access write : between.lastWrites(pass)) {
      if (from.isBefore(write)
          && write.position().role() == from.position().role()
          && test.test(write)
          && write.value() != write.previous()
          && !everStores(before, write)
          && !everStores(after, write)) {
        items.add(Item.of(write));
      }
    }
    return novel(items);
  }

  private static boolean everStores(Trace run, Access write) {
    return run.writes().stream()
        .anyMatch(other -> other.address() == write.address() && other.value() == write.value());
  }

  private boolean isSerial() {
    return agreesInAll(before) || agreesInAll(after);
  }

  private boolean agreesInAll(Trace order) {
    for (Trace run : List.of(between, order)) {
      for (Access write : run.lastWrites(pass)) {
        if (differs(order, Item.of(write))) {
          return false;
        }
      }
      for (Effect effect : run.effects(pass).values()) {
        if (isKept(effect) && differs(order, Item.of(effect))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean differs(Trace order, Item item) {
    return !agree(order, item) && isSteady(item);
  }

  private boolean isKept(Effect effect) {
    return effect.kind() == Effect.Kind.OUTPUT || experiment.isResult(effect);
  }

  private boolean agree(Trace order, List<Item> items) {
    return items.stream().allMatch(item -> agree(order, item));
  }

  /** Values that are made from a timer's count, say, agree if they come from the same readings. */
  private boolean agree(Trace order, Item item) {
    Set<Integer> own = readings(between, item);
    Set<Integer> other = readings(order, item);
    return own.isEmpty() && other.isEmpty()
        ? value(between, item).equals(value(order, item))
        : own.equals(other);
  }

  /** The instructions by which inputs that time changes have gone into an item. */
  private Set<Integer> readings(Trace run, Item item) {
    Origins origins = origins(run, item);
    return origins == null || !origins.any(experiment::isUnsteady)
        ? Set.of()
        : origins.reads().stream()
            .filter(experiment::isUnsteady)
            .map(Access::pc)
            .collect(Collectors.toSet());
  }

  private @Nullable Origins origins(Trace run, Item item) {
    if (item.effect() == null) {
      Access write = run.memory(pass).get(item.address());
      return write == null ? null : write.origins();
    }
    Effect effect = run.effects(pass).get(item.effect());
    return effect == null ? null : effect.origins();
  }

  private boolean isSetAlike(Trace order, Item item) {
    return isSet(order, item) && agree(order, item);
  }

  private boolean isSet(Trace run, Item item) {
    return item.effect() == null
        ? run.memory(pass).containsKey(item.address())
        : run.effects(pass).containsKey(item.effect());
  }

  /** False for what is made from RAM that DMA has written meanwhile, or is a branch on time. */
  private boolean isSteady(Item item) {
    boolean isBranch = item.effect() != null && item.effect().kind() == Effect.Kind.BRANCH;
    for (Trace run : List.of(between, before, after)) {
      Origins origins = origins(run, item);
      if (origins != null && origins.any(isBranch ? experiment::isUnsteady : Access::isExternal)) {
        return false;
      }
    }
    return true;
  }

  private OptionalLong value(Trace run, Item item) {
    if (item.effect() != null) {
      Effect effect = run.effects(pass).get(item.effect());
      return effect == null
          ? OptionalLong.empty()
          : OptionalLong.of(Integer.toUnsignedLong(effect.value()));
    }
    long value = 0;
    for (int at = item.address(); at < item.address() + item.size(); at++) {
      Access write = run.memory(pass).get(at);
      value = value << Byte.SIZE | (write == null ? experiment.initial(at) : write.byteAt(at));
    }
    return OptionalLong.of(value);
  }

  private Difference difference(Item item) {
    Effect effect = item.effect() == null ? null : between.effects(pass).get(item.effect());
    return new Difference(
        item,
        effect == null ? 0 : effect.position().pc(),
        between.endOf(pass),
        value(between, item),
        value(before, item),
        value(after, item));
  }
}
