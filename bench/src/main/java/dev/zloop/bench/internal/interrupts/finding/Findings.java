package dev.zloop.bench.internal.interrupts.finding;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The warnings and races of a run, each once, without those that the user has suppressed. */
public final class Findings {
  /** More than this many are not kept. */
  public static final int MAX_COUNT = 500;

  private final transient Consumer<Finding> listener;
  private final transient List<Suppression> suppressions = new ArrayList<>();
  private final Map<String, Finding> found = new LinkedHashMap<>();
  private final Set<String> suppressed = new LinkedHashSet<>();
  private final Set<String> usedPastTheLimit = new HashSet<>();
  private boolean overflowed;

  public Findings(Consumer<Finding> listener) {
    this.listener = listener;
  }

  /** Hides findings whose identity, or the subject within it, matches; {@code *} is any text. */
  public void suppress(String pattern) {
    suppressions.add(new Suppression(pattern.strip()));
  }

  /** Keeps the first finding of an identity, but an observed race replaces a possible one. */
  public void add(Finding.Kind kind, String identity, long time, Supplier<String> message) {
    Finding known = found.get(identity);
    if (known != null && (known.kind() == kind || kind != Finding.Kind.OBSERVED_RACE)) {
      return;
    }
    if (isSuppressed(identity)) {
      if (suppressed.size() < MAX_COUNT) {
        suppressed.add(identity);
      } else {
        suppressions.stream()
            .filter(suppression -> suppression.matches(identity))
            .forEach(suppression -> usedPastTheLimit.add(suppression.pattern()));
      }
    } else if (known == null && found.size() == MAX_COUNT) {
      overflowed = true;
    } else {
      var finding = new Finding(kind, identity, time, message.get());
      found.put(identity, finding);
      listener.accept(finding);
    }
  }

  /** Adds what experiments on copies of the bench have found, and returns whether it is hidden. */
  public boolean addTried(Finding.Kind kind, String identity, long time, String message) {
    if (isSuppressed(identity)) {
      add(kind, identity, time, () -> message);
      return true;
    }
    found.putIfAbsent(kind + " " + identity, new Finding(kind, identity, time, message));
    return false;
  }

  /** In the order in which they were found. */
  public List<Finding> all() {
    return found.isEmpty()
        ? List.of()
        : found.values().stream().filter(finding -> !isSuppressed(finding.identity())).toList();
  }

  /** The identities that were hidden. */
  public List<String> suppressed() {
    return Stream.concat(suppressed.stream(), found.keySet().stream().filter(this::isSuppressed))
        .distinct()
        .toList();
  }

  /** The patterns that have hidden nothing. */
  public List<String> unusedSuppressions() {
    List<String> hidden = suppressed();
    return suppressions.stream()
        .filter(suppression -> hidden.stream().noneMatch(suppression::matches))
        .map(Suppression::pattern)
        .filter(pattern -> !usedPastTheLimit.contains(pattern))
        .toList();
  }

  /** Whether there were more than {@link #MAX_COUNT}. */
  public boolean hasOverflowed() {
    return overflowed;
  }

  private boolean isSuppressed(String identity) {
    return suppressions.stream().anyMatch(suppression -> suppression.matches(identity));
  }

  private record Suppression(String pattern) {
    boolean matches(String identity) {
      String[] parts = identity.split(":", -1);
      return fits(identity) || (parts.length > 1 && fits(parts[1]));
    }

    private boolean fits(String text) {
      String[] pieces = pattern.split("\\*", -1);
      if (pieces.length == 1 || !text.startsWith(pieces[0])) {
        return text.equals(pattern);
      }
      int at = pieces[0].length();
      for (int i = 1; i < pieces.length - 1; i++) {
        at = text.indexOf(pieces[i], at);
        if (at < 0) {
          return false;
        }
        at += pieces[i].length();
      }
      return text.substring(at).endsWith(pieces[pieces.length - 1]);
    }
  }
}
