package dev.zloop.bench.internal.sweep.config;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.inject.Moment;
import dev.zloop.bench.internal.inject.Request;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The section {@code sweep} of a bench file.
 *
 * @param follow how long each schedule runs on after the window; empty for the bench's own stop
 * @param gap the least time between any two swept arrivals
 */
public record SweepConfig(
    String origin,
    Optional<YamlNode> ecu,
    List<Source> sources,
    Moment from,
    Moment to,
    Optional<Long> follow,
    long gap,
    long budget,
    Path folder) {
  public static final long GREATEST_BUDGET = 1_000_000_000;
  public static final int MAX_SOURCES = 8;

  private static final int MAX_ARRIVALS = 8;
  private static final long DEFAULT_BUDGET = 1_000_000;
  private static final long DEFAULT_FOLLOW = Time.millis(1);

  private static final Key TIMES =
      Key.of("times", Schema.QUANTITY, "Its most arrivals in a schedule; default: 1.");
  private static final Key OWN_GAP =
      Key.of("gap", Schema.QUANTITY, "The least time between two of its requests, swept or not.");
  private static final Key SOURCES =
      Key.of(
              "sources",
              new Schema.ListOf(
                  new Schema.Either(
                      Schema.TEXT,
                      Schema.section(
                          Request.VECTOR,
                          Request.VALUE,
                          Request.FRAME,
                          Request.LINE_ONLY,
                          Request.POWER,
                          Request.FOR,
                          TIMES,
                          OWN_GAP))),
              "The vectors to request, or \"power\" to cut that.")
          .required();
  private static final Key FROM =
      Key.of("from", Moment.SCHEMA, "Where the window opens: a time or a place.").required();
  private static final Key TO = Key.of("to", Moment.SCHEMA, "Where it closes.").required();
  private static final Key FOLLOW =
      Key.of(
          "follow",
          Schema.QUANTITY,
          "How long to run on after the window, or \"end\"; default: 1ms.");
  private static final Key GAP =
      Key.of("gap", Schema.QUANTITY, "The least time between any two swept arrivals.");
  private static final Key BUDGET =
      Key.of("budget", Schema.QUANTITY, "The most schedules; default: 1000000.");
  private static final Key ECU = Key.of("ecu", Schema.TEXT, "With several ECUs, the one to sweep.");
  private static final Key FOLDER =
      Key.of("schedules", Schema.TEXT, "The folder for the schedules that are found.");
  private static final Key SWEEP =
      Key.of(
          "sweep",
          Schema.section(SOURCES, FROM, TO, FOLLOW, GAP, BUDGET, ECU, FOLDER),
          "What zloop sweep tries. A plain run ignores it.");
  public static final List<Key> KEYS = List.of(SWEEP);

  /** One source, which arrives at most {@code times} in a schedule. */
  public record Source(Request request, int times, long gap, String origin) {}

  /**
   * @throws InputException if the configuration has no such section, or a bad one
   */
  public static SweepConfig read(Config config) {
    Path bench =
        config
            .benchFile()
            .orElseThrow(
                () ->
                    new InputException(
                        "a sweep needs a bench file (.yaml); see docs/reference/sweep.md"));
    YamlNode node =
        config
            .node(SWEEP)
            .orElseThrow(
                () ->
                    InputException.in(
                        bench,
                        "there is no \"sweep\"; add a line such as \"sweep: {sources: [tim0ch0], from: 1ms, to: 2ms}\""));
    Moment from = Moment.read(FROM.in(node).orElseThrow());
    Moment to = Moment.read(TO.in(node).orElseThrow());
    if (to.place().isEmpty() && to.time() <= from.time()) {
      throw TO.in(node).orElseThrow().isNot("later than \"from\"");
    }
    YamlNode follow = FOLLOW.in(node).orElse(null);
    return new SweepConfig(
        node.origin(),
        ECU.in(node),
        sources(SOURCES.in(node).orElseThrow()),
        from,
        to,
        follow != null && follow.text().equalsIgnoreCase("end")
            ? Optional.empty()
            : Optional.of(follow == null ? DEFAULT_FOLLOW : Value.period(follow)),
        duration(GAP.in(node)),
        BUDGET.in(node).map(budget -> budget.integer(1, GREATEST_BUDGET)).orElse(DEFAULT_BUDGET),
        FOLDER
            .in(node)
            .map(name -> Value.of(name).path())
            .orElseGet(() -> bench.resolveSibling(stem(bench) + ".sweep")));
  }

  /** A file's name without its ending. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  private static long duration(Optional<YamlNode> node) {
    return node.map(time -> time.as(Quantities::duration)).orElse(0L);
  }

  private static List<Source> sources(YamlNode list) {
    List<Source> sources = new ArrayList<>();
    for (YamlNode node : Schema.items(list)) {
      if (node instanceof YamlMap map && Request.POWER.in(node).isPresent()) {
        map.allowOnly("power", "for", "times", "gap");
      } else if (node instanceof YamlMap map) {
        map.allowOnly("request", "value", "frame", "line-only", "times", "gap").get("request");
      }
      Request request = Request.read(node);
      if (sources.stream().map(Source::request).anyMatch(other -> isSame(other, request))) {
        throw node.error(request.vector() + " is listed twice; \"times: 2\" makes it arrive twice");
      }
      int times = TIMES.in(node).map(given -> (int) given.integer(1, MAX_ARRIVALS)).orElse(1);
      sources.add(new Source(request, times, duration(OWN_GAP.in(node)), node.origin()));
    }
    int arrivals = sources.stream().mapToInt(Source::times).sum();
    if (arrivals < 1 || arrivals > MAX_ARRIVALS) {
      throw list.error(
          "the sources must make 1 to " + MAX_ARRIVALS + " arrivals in all, not " + arrivals);
    }
    return List.copyOf(sources);
  }

  private static boolean isSame(Request one, Request other) {
    return one.vector().equalsIgnoreCase(other.vector()) && one.payload().equals(other.payload());
  }

  /** The most arrivals in one schedule. */
  public int depth() {
    return sources.stream().mapToInt(Source::times).sum();
  }
}
