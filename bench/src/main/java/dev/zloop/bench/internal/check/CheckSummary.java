package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.judge.Hazard;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bench.internal.sweep.Results;
import dev.zloop.bench.internal.sweep.Summary;
import dev.zloop.bench.internal.sweep.SweepResult;
import dev.zloop.bench.internal.sweep.Wording;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.ecu.run.CheckResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A check's outcome in words. The undisturbed run has told of its own failures, unless merged. */
final class CheckSummary implements Wording {
  private static final int MAX_LISTED = 30;

  private final Summary sweep;
  private final SweepResult result;
  private final SweepResult.Learned learned;
  private final Map<String, Results.Case> cases;
  private final boolean isMerged;

  CheckSummary(Summary sweep, boolean isMerged) {
    this.sweep = sweep;
    this.isMerged = isMerged;
    result = sweep.result();
    learned = Objects.requireNonNull(result.learned());
    cases = result.results().sortedCases();
  }

  private Map<String, Results.Case> of(String group) {
    Map<String, Results.Case> chosen = new LinkedHashMap<>(cases);
    chosen.values().removeIf(each -> !isOf(each, group));
    return chosen;
  }

  /** One for each variable in each function, and none where something else is confirmed. */
  private Map<String, Results.Case> notReproduced(String group) {
    Set<String> seen = new HashSet<>();
    of(Explanation.CONFIRMED).keySet().forEach(key -> seen.add(Explanation.withoutKind(key)));
    Map<String, Results.Case> listed = new LinkedHashMap<>();
    for (Hazard hazard : Hazard.values()) {
      of(group)
          .forEach(
              (key, each) -> {
                if (key.split(":", -1)[0].endsWith(hazard.identity())
                    && seen.add(Explanation.withoutKind(key))) {
                  listed.put(key, each);
                }
              });
    }
    return listed;
  }

  private static boolean isOf(Results.Case each, String group) {
    String own = JunitXml.group(each.result());
    return own.equals(group) || own.endsWith(": " + group);
  }

  @Override
  public List<String> figures(Path folder) {
    List<String> lines = new ArrayList<>(List.of(""));
    lines.addAll(learned.lines());
    lines.addAll(sweep.worstCases(folder));
    return lines;
  }

  @Override
  public List<String> findings() {
    List<String> lines = new ArrayList<>();
    for (String group : List.of(Explanation.NOT_REPRODUCED, Explanation.AT_START_UP)) {
      Map<String, Results.Case> listed = notReproduced(group);
      if (!listed.isEmpty()) {
        lines.add("\n" + group + ":");
      }
      listed.values().stream()
          .limit(MAX_LISTED)
          .forEach(each -> lines.add("  " + each.result().name() + ": " + each.result().detail()));
      if (listed.size() > MAX_LISTED) {
        lines.add("  and " + (listed.size() - MAX_LISTED) + " more, which --report lists");
      }
    }
    cases.forEach(
        (key, each) -> {
          CheckResult check = each.result();
          if (isOf(each, Explanation.CONFIRMED)) {
            lines.add(
                "\nconfirmed: %s\n%s\n  [%s]"
                    .formatted(check.name(), sweep.detail(key, each), key));
          } else if (result.fails(each) && !each.schedule().arrivals().isEmpty()) {
            lines.add(sweep.failure(key, each));
          } else if (result.fails(each) && isMerged) {
            lines.add(
                "\nfailed in the undisturbed run: " + check.name() + "\n" + Summary.detail(each));
          }
        });
    return lines;
  }

  @Override
  public String conclusion() {
    long confirmed = of(Explanation.CONFIRMED).size();
    long others = result.failures() - confirmed;
    long done = result.results().experiments();
    String extent = "";
    if (result.interrupted()) {
      extent = ", until it was interrupted";
    } else if (result.shard().count() > 1) {
      extent = ", shard " + result.shard();
    } else if (done < learned.experiments()) {
      extent = ", until the time budget ran out";
    }
    return "\n%s of %s in %s%s: %s confirmed%s, %s not reproduced%s"
        .formatted(
            done,
            Counts.of(learned.experiments(), "experiment"),
            Counts.of(result.results().schedules(), "schedule"),
            extent,
            confirmed == 0 ? "none" : confirmed,
            confirmed == 0 ? " in the code that ran" : "",
            notReproduced(Explanation.NOT_REPRODUCED).size()
                + notReproduced(Explanation.AT_START_UP).size(),
            others == 0 ? "" : "; " + Counts.of(others, "check") + " failed");
  }

  @Override
  public List<CheckResult> checks() {
    List<CheckResult> all = new ArrayList<>();
    all.add(
        CheckResult.of(!result.interrupted(), "", conclusion().strip(), 0)
            .named("check", "check", "the check runs to its end"));
    cases.forEach(
        (key, each) -> {
          CheckResult check = each.result();
          if (result.fails(each) || !each.fails()) {
            String detail =
                sweep.files().containsKey(key) ? sweep.detail(key, each) : Summary.detail(each);
            all.add(
                CheckResult.of(each.status(), "", detail, 0)
                    .named(key, JunitXml.group(check), check.name())
                    .from(check.origin(), ""));
          }
        });
    return all;
  }
}
