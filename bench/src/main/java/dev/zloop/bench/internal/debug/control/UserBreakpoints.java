package dev.zloop.bench.internal.debug.control;

import dev.zloop.bench.internal.debug.control.Trigger.Reason;
import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bench.internal.debug.view.Expression;
import dev.zloop.bus.InputException;
import dev.zloop.cpu.internal.datapath.Watchpoint;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.ecu.internal.sim.Breakpoints;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The breakpoints that the user has set, in groups that are each replaced as a whole. */
public final class UserBreakpoints {
  private static final Pattern FIELD = Pattern.compile("\\{([^{}]+)}");

  /** Code in one ECU. */
  public record Site(EcuView ecu, List<Integer> addresses) {}

  /**
   * What a breakpoint does when it is reached. Either part may be empty.
   *
   * @param message is logged in place of a stop, with the value of each expression in braces
   */
  public record Action(String condition, String message) {}

  /** One breakpoint of the user's, in one ECU. */
  private static final class Entry {
    private final String group;
    private final int id;
    private final Reason reason;
    private final EcuView ecu;
    private final @Nullable Expression condition;
    private final String message;
    private @Nullable Watched watched;

    Entry(String group, int id, Reason reason, EcuView ecu, Action action) {
      this.group = group;
      this.id = id;
      this.reason = reason;
      this.ecu = ecu;
      condition = action.condition().isBlank() ? null : Expression.parse(action.condition());
      message = action.message();
    }
  }

  private final Breakpoints machine;
  private final Consumer<String> log;
  private final Map<Breakpoint, Entry> entries = new LinkedHashMap<>();
  private int lastId;

  UserBreakpoints(Breakpoints machine, Consumer<String> log) {
    this.machine = machine;
    this.log = log;
  }

  public void clear(String group) {
    List<Breakpoint> members =
        entries.keySet().stream().filter(each -> entry(each).group.equals(group)).toList();
    members.forEach(Breakpoint::close);
    members.forEach(entries::remove);
  }

  /** Returns its id. */
  public int addCode(String group, Reason reason, List<Site> sites, Action action) {
    sites.forEach(site -> site.addresses().forEach(site.ecu().chip()::requireCode));
    int id = ++lastId;
    for (Site site : sites) {
      var entry = new Entry(group, id, reason, site.ecu(), action);
      entries.put(machine.add(group, site.ecu().chip(), site.addresses()), entry);
    }
    return id;
  }

  /** Watches a variable at a fixed address, and returns the breakpoint's id. */
  public int addData(
      String group,
      EcuView ecu,
      Variable variable,
      boolean onRead,
      boolean onWrite,
      Action action) {
    var entry = new Entry(group, ++lastId, Reason.DATA_BREAKPOINT, ecu, action);
    var range = new Watchpoint(variable.address(), Math.max(1, variable.size()), onRead, onWrite);
    entry.watched = new Watched(variable, range);
    entries.put(machine.add(group, ecu.chip(), range), entry);
    return entry.id;
  }

  /** Call this after the state has changed other than by a run that was judged. */
  void refresh() {
    for (Entry entry : entries.values()) {
      if (entry.watched != null) {
        entry.watched.refresh();
      }
    }
  }

  /** Whether the user wants to stop here. {@code logs} is false on the way back. */
  Optional<Trigger> judge(Stop stop, boolean logs) {
    Entry first = null;
    List<Integer> ids = new ArrayList<>();
    List<String> details = new ArrayList<>();
    for (Breakpoint hit : stop.breakpoints()) {
      Entry entry = entries.get(hit);
      if (entry != null && wantsToStop(entry, logs, details)) {
        first = first == null ? entry : first;
        ids.add(entry.id);
      }
    }
    if (first == null) {
      return Optional.empty();
    }
    String title = first.reason == Reason.DATA_BREAKPOINT ? "data breakpoint" : "breakpoint";
    return Optional.of(
        new Trigger(first.reason, first.ecu.index(), title, String.join("\n", details), ids));
  }

  private Entry entry(Breakpoint breakpoint) {
    return Objects.requireNonNull(entries.get(breakpoint));
  }

  private boolean wantsToStop(Entry entry, boolean logs, List<String> details) {
    Optional<String> access =
        entry.watched == null ? Optional.empty() : entry.watched.explain(entry.ecu.chip());
    if (entry.watched != null && access.isEmpty()) {
      return false;
    }
    try {
      if (entry.condition != null && !entry.condition.isTrue(entry.ecu.innermost())) {
        return false;
      }
    } catch (InputException e) {
      // To run on would hide that the condition can never hold.
      details.add("the condition " + entry.condition + " cannot be evaluated: " + e.getMessage());
      return true;
    }
    if (!entry.message.isEmpty()) {
      if (logs) {
        log.accept(
            FIELD
                .matcher(entry.message)
                .replaceAll(field -> Matcher.quoteReplacement(value(entry.ecu, field.group(1)))));
      }
      return false;
    }
    access.ifPresent(details::add);
    return true;
  }

  private static String value(EcuView ecu, String expression) {
    try {
      return Expression.parse(expression).evaluate(ecu.innermost()).value(false);
    } catch (InputException e) {
      return "<" + e.getMessage() + ">";
    }
  }
}
