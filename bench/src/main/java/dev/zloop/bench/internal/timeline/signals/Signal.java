package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.expect.Band;
import dev.zloop.bench.internal.expect.Comparison;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.probe.VariableProbe;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.Wire;
import dev.zloop.peripherals.internal.pim.PimFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A pin, a port or a variable on the page. */
final class Signal {
  private static final int MAX_VALUE_NAMES = 256;

  /** The changes that are held in memory, at 17 bytes each. */
  private static final int CAPACITY = 1 << 14;

  /** A database can bring a thousand signals that nobody has named. */
  private static final int CAPACITY_IF_UNNAMED = 1 << 12;

  /** When the page draws a signal unasked, from the weakest claim to the strongest. */
  enum Shown {
    ON_REQUEST,
    ONCE_CHANGED,
    ALWAYS
  }

  private final String ecu;
  private final Probe probe;
  private final List<Band> bands = new ArrayList<>();
  private final Map<Double, String> valueNames = new LinkedHashMap<>();
  private Shown shown = Shown.ON_REQUEST;
  private Trace trace = new Trace(CAPACITY, full -> {});
  private String unit;
  private double scale = 1;
  private double first = Double.NaN;

  Signal(String ecu, Probe probe) {
    this.ecu = ecu;
    this.probe = probe;

    unit = probe.unit();
  }

  Signal show(Shown claim) {
    shown = claim.compareTo(shown) > 0 ? claim : shown;
    return this;
  }

  void convert(double factor, String resultingUnit) {
    scale = factor;
    unit = resultingUnit;
  }

  void expect(Band band) {
    bands.add(band);
  }

  boolean isSampled() {
    return probe instanceof VariableProbe;
  }

  Trace trace() {
    return trace;
  }

  /**
   * Follows a port through all its changes; a variable is {@linkplain #sample sampled} instead. One
   * that the page draws unasked goes to {@code archive} before it is thinned.
   */
  void start(Scheduler scheduler, Consumer<Trace> archive) {
    if (shown != Shown.ON_REQUEST) {
      trace = new Trace(shown == Shown.ALWAYS ? CAPACITY : CAPACITY_IF_UNNAMED, archive);
    }
    if (probe instanceof Probe.Signal port) {
      port.wire().watch(value -> changed(scheduler.now(), Probe.Signal.number(value)));
      first = port.read();
      begin();
    }
  }

  private void changed(long time, double value) {
    begin();
    trace.add(time, shown(value));
  }

  private double shown(double value) {
    return value == PimFactory.NO_VOLTAGE ? Double.NaN : value * scale;
  }

  /** A bus signal has no value until a frame has carried it, which need not be a change. */
  void begin() {
    if (trace.isEmpty() && probe instanceof Probe.Signal port) {
      Wire<?> wire = port.wire();
      if (wire.meaning().knownFrom() != Time.NEVER) {
        trace.add(wire.meaning().knownFrom(), shown(first));
        wire.meaning().valueNames().forEach((name, value) -> nameValue(value, name));
      }
    }
  }

  void sample(long time) {
    double value = probe.read();
    trace.add(time, value * scale);
    if (probe instanceof VariableProbe variable) {
      variable.variable().format().nameOf(value).ifPresent(name -> nameValue(value, name));
    }
  }

  private void nameValue(double value, String name) {
    if (valueNames.size() < MAX_VALUE_NAMES) {
      valueNames.put(value * scale, name);
    }
  }

  Map<String, Object> describe() {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("ecu", ecu);
    entry.put("name", probe.name());
    entry.put("unit", unit);
    entry.put(
        "kind",
        probe instanceof Probe.Signal port
            ? Probe.Signal.isLogic(port.wire().type()) && scale == 1 ? "level" : "number"
            : "variable");
    entry.put("shown", ResultJson.word(shown));
    entry.put("names", new LinkedHashMap<>(valueNames));
    entry.put("bands", bands.stream().map(this::describe).toList());
    return entry;
  }

  private Map<String, Object> describe(Band band) {
    Comparison comparison = band.comparison();
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("id", ecu.isEmpty() ? band.id() : ecu + "." + band.id());
    entry.put("claim", comparison.claim());
    entry.put("from", band.from() == Time.NEVER ? Double.POSITIVE_INFINITY : band.from());
    entry.put("to", band.to() == Time.NEVER ? Double.POSITIVE_INFINITY : band.to());
    entry.put("once", band.onceIsEnough());
    double min = limit(comparison.min(), Double.NEGATIVE_INFINITY);
    double max = limit(comparison.max(), Double.POSITIVE_INFINITY);
    entry.put("min", Math.min(min, max));
    entry.put("max", Math.max(min, max));
    return entry;
  }

  /** A limit that is another variable has no one place, so that side is left open. */
  private double limit(Comparison.Bound bound, double open) {
    return (bound.isVariable() ? open : bound.value().getAsDouble()) * scale;
  }
}
