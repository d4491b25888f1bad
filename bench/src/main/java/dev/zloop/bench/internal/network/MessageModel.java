package dev.zloop.bench.internal.network;

import dev.zloop.bench.internal.database.Message;
import dev.zloop.bench.internal.database.Signal;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.PortMeaning;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Counts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One message. Each signal is an output, with the value that the bus carried last, and an input of
 * the same name, with the value for the bench to send.
 */
public final class MessageModel implements Peripheral {
  private final Slot slot;
  private final transient Message message;
  private final transient long unusedBits;
  private final List<SignalPorts> signals = new ArrayList<>();
  private Runnable listener = () -> {};
  private boolean isPlayed;
  private int turn;
  private transient boolean isNamedAsTarget;

  private final class SignalPorts implements PortMeaning {
    final transient Signal signal;
    final Wire<Double> input;
    final Wire<Double> output;

    boolean hasChanged;
    long knownFrom = Time.NEVER;
    long lastRaw;
    private transient @Nullable Map<String, Double> names;

    SignalPorts(Signal signal) {
      this.signal = signal;
      PortType<Double> type = PortType.number(signal.encoding().unit());
      double start = signal.physical(signal.start());
      // With no value at first, any that is set is a change, even the start value.
      input = (Wire<Double>) slot.input(signal.name(), type, Double.NaN);
      output = (Wire<Double>) slot.output(signal.name(), type, start);
      input.setMeaning(
          new PortMeaning() {
            @Override
            public Map<String, Double> valueNames() {
              return SignalPorts.this.valueNames();
            }
          });
      output.setMeaning(this);
      input.onChange(value -> drive());
      input.whenObserved(() -> isNamedAsTarget = true);
    }

    boolean isDriven() {
      return !input.get().isNaN();
    }

    void drive() {
      hasChanged = true;
      isPlayed = true;
      listener.run();
    }

    long raw() {
      if (!isDriven()) {
        return signal.start();
      }
      double value = input.get();
      long raw = signal.raw(value);
      if (!signal.holds(value)) {
        slot.warn(
            signal.name(),
            input.name() + " cannot hold " + value + ", so " + signal.physical(raw) + " is sent");
      }
      return raw;
    }

    void receive(long raw) {
      if (knownFrom != Time.NEVER && raw == lastRaw) {
        return;
      }
      double value = signal.physical(raw);
      if (!Double.isFinite(value)) {
        slot.warn(
            signal.name(),
            "a frame gave " + output.name() + " as " + value + "; it keeps its value");
        return;
      }
      lastRaw = raw;
      knownFrom = Math.min(knownFrom, slot.now());
      output.set(value);
    }

    @Override
    public Map<String, Double> valueNames() {
      names = names != null ? names : signal.valueNames();
      return names;
    }

    @Override
    public long knownFrom() {
      return knownFrom;
    }
  }

  /** {@code unusedBits} is the data that the signals are put into. */
  MessageModel(Slot slot, Message message, long unusedBits) {
    this.slot = slot;
    this.message = message;
    this.unusedBits = unusedBits;
    message.signals().forEach(signal -> signals.add(new SignalPorts(signal)));
  }

  public Message message() {
    return message;
  }

  /** Whether the bench sends it: it was asked to, or something drives one of its signals. */
  public boolean isPlayed() {
    return isPlayed;
  }

  /** Whether a wire, a table or a value is meant for one of its signals, now or later. */
  public boolean isNamedAsTarget() {
    return isNamedAsTarget;
  }

  public void play() {
    isPlayed = true;
    listener.run();
  }

  /** Runs when it is first played, and when an input changes. */
  public void onChange(Runnable action) {
    listener = action;
  }

  /** Whether an input has changed since it was last sent. */
  public boolean hasChanged() {
    return signals.stream().anyMatch(each -> each.hasChanged);
  }

  /** The data to send now. A multiplexed message gives its pages in turn. */
  public long nextData() {
    List<Long> pages = pages(false);
    turn = turn % pages.size() + 1;
    return pages.get(turn - 1);
  }

  /** The bits of {@code data} that say which page it is. */
  public long page(long data) {
    long page = 0;
    for (Signal signal : message.signals()) {
      Signal.Selection selection = signal.selection();
      if (selection != null && signal.isPresent(data)) {
        page = selection.multiplexer().insert(page, selection.multiplexer().extract(data));
      }
    }
    return page;
  }

  /** The data of each page on which an input has changed. */
  public List<Long> changedData() {
    return pages(true);
  }

  /**
   * The pages that carry driven signals, or all if none is driven. A driven multiplexer decides for
   * itself.
   */
  private List<Long> pages(boolean changedOnly) {
    List<SignalPorts> multiplexed =
        signals.stream().filter(each -> each.signal.selection() != null).toList();
    boolean anyIsDriven = multiplexed.stream().anyMatch(each -> each.isDriven());
    boolean anyHasChanged = changedOnly && multiplexed.stream().anyMatch(each -> each.hasChanged);
    Set<Map<String, Long>> selections = new LinkedHashSet<>();
    for (SignalPorts each : multiplexed) {
      if (anyHasChanged ? each.hasChanged : each.isDriven() || !anyIsDriven) {
        selections.add(each.signal.selecting());
      }
    }
    signals.forEach(each -> each.hasChanged = false);
    return selections.isEmpty()
        ? List.of(encode(Map.of()))
        : selections.stream().map(this::encode).distinct().toList();
  }

  private long encode(Map<String, Long> multiplexers) {
    List<SignalPorts> order = new ArrayList<>(signals);
    // A multiplexer comes before what it selects. Where signals overlap, a driven one wins.
    order.sort(
        Comparator.comparingInt(
            each -> 2 * each.signal.selecting().size() + (each.isDriven() ? 1 : 0)));
    long data = unusedBits;
    for (SignalPorts each : order) {
      if (each.signal.isPresent(data)) {
        Long selected = each.isDriven() ? null : multiplexers.get(each.signal.name());
        data = each.signal.insert(data, selected != null ? selected : each.raw());
      }
    }
    return data;
  }

  /** Takes a frame of {@code length} bytes from the bus. */
  public void receive(long data, int length) {
    for (SignalPorts each : signals) {
      if (!each.signal.isPresent(data)) {
        continue;
      }
      if (each.signal.isWithin(length)) {
        each.receive(each.signal.extract(data));
      } else {
        slot.warn(
            "short",
            slot.name()
                + " came with "
                + Counts.of(length, "byte")
                + " instead of "
                + message.length()
                + "; signals beyond them keep their values");
      }
    }
  }

  /** The outputs that the bench uses, and that no frame has carried. */
  List<String> missed() {
    return signals.stream()
        .filter(each -> each.knownFrom == Time.NEVER && each.output.isUsed())
        .map(each -> each.output.name())
        .toList();
  }

  /** The value of one of its signals for the bench to send. */
  public Wire<?> input(Signal signal) {
    return Objects.requireNonNull(slot.inputs().get(signal.name()));
  }

  /** Each signal as the bus carries it. */
  public List<Wire<Double>> outputs() {
    return signals.stream().map(each -> each.output).toList();
  }

  List<Wire<Double>> usedOutputs() {
    return signals.stream()
        .filter(each -> isNamedAsTarget || each.output.isUsed())
        .map(each -> each.output)
        .toList();
  }
}
