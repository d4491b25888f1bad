package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.learn.Footprint;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Picks the accesses of an undisturbed run after which an arrival can make a difference. */
final class Conflicts {
  private static final int MAX_CONFLICTS = 256;

  /** Of a loop's accesses, so many at its start and at its end are taken. */
  private static final int LOOP_ENDS = 32;

  /** The same of a loop that reads one value again and again. */
  private static final int POLL_ENDS = 1;

  /** So many registers after a shared one may be what that one has selected. */
  private static final int WINDOW_USES = 4;

  private Conflicts() {}

  /** {@code sites} are the instructions that the episode is meant for. */
  static List<Access> of(Trace undisturbed, Footprint footprint, Set<Integer> sites) {
    List<Access> all = new ArrayList<>();
    int uses = 0;
    for (Access access : undisturbed.accesses()) {
      boolean conflicts =
          footprint.conflictsWith(access.address(), access.size(), access.isWrite());
      if (conflicts || (access.isRegister() && uses-- > 0)) {
        all.add(access);
      }
      if (conflicts
          && access.isRegister()
          && access.isWrite()
          && access.readBack() == access.value()) {
        uses = WINDOW_USES;
      }
    }
    int last = lastPass(all, sites);
    List<Access> chosen = new ArrayList<>();
    for (Access access : all) {
      boolean writesBack =
          access.pass() == last + 1
              && access.updated().filter(read -> read.pass() <= last).isPresent();
      if (access.pass() <= last || writesBack) {
        chosen.add(access);
      }
    }
    chosen =
        ends(
            chosen,
            POLL_ENDS,
            each ->
                each.isWrite()
                    ? each
                    : List.of(each.pass(), each.pc(), each.address(), each.value()));
    chosen = ends(chosen, LOOP_ENDS, each -> List.of(each.pass(), each.pc(), each.isWrite()));
    return List.copyOf(chosen.subList(0, Math.min(chosen.size(), MAX_CONFLICTS)));
  }

  /** The pass in which the last of the sites first turns up, which is one of the first three. */
  private static int lastPass(List<Access> conflicts, Set<Integer> sites) {
    Set<Integer> seen = new HashSet<>();
    int last = conflicts.isEmpty() ? 0 : Math.min(1, conflicts.get(0).pass());
    for (Access access : conflicts) {
      if (access.pass() <= 2 && sites.contains(access.pc()) && seen.add(access.pc())) {
        last = access.pass();
      }
    }
    return last;
  }

  private static List<Access> ends(List<Access> accesses, int each, Function<Access, ?> group) {
    Map<Object, Integer> totals = new HashMap<>();
    accesses.forEach(access -> totals.merge(group.apply(access), 1, Integer::sum));
    Map<Object, Integer> counts = new HashMap<>();
    List<Access> kept = new ArrayList<>();
    for (Access access : accesses) {
      Object key = group.apply(access);
      int number = counts.merge(key, 1, Integer::sum);
      if (number <= each + 1 || number > totals.getOrDefault(key, 0) - each) {
        kept.add(access);
      }
    }
    return kept;
  }
}
