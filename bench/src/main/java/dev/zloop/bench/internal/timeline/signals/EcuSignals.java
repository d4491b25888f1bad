package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.expect.Band;
import dev.zloop.bench.internal.expect.Expectations;
import dev.zloop.bench.internal.inputs.InputTables;
import dev.zloop.bench.internal.network.MessageModel;
import dev.zloop.bench.internal.network.Network;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.probe.VariableProbe;
import dev.zloop.bench.internal.timeline.signals.Signal.Shown;
import dev.zloop.bench.internal.trace.SignalTable;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.part.PinTable;
import dev.zloop.ecu.internal.place.Variable;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Chooses one ECU's signals: what the bench names, and then what else a user may look for. */
final class EcuSignals {
  /** Past this many, only those that the bench names are taken. */
  static final int MAX_SIGNALS = 1000;

  /** A model with more outputs than this would fill the page. */
  private static final int FEW_OUTPUTS = 8;

  /** What is shown of a model with many, which makes a motor's page. */
  private static final Set<String> MAIN_OUTPUTS = Set.of("speed", "torque", "ia", "ib", "ic");

  private static final Pattern UART_LINE = Pattern.compile("(LP)?[RT]XD\\d");

  private final EcuNode ecu;
  private final Board board;

  private final Map<Object, Signal> signals = new LinkedHashMap<>();

  /** The ports that go by the name of their pin. */
  private final Map<Wire<?>, String> names = new HashMap<>();

  private final Map<Wire<?>, Wire<?>> levelsByDrive = new HashMap<>();
  private int leftOut;

  EcuSignals(EcuNode ecu) {
    this.ecu = ecu;

    board = ecu.chip().board();
    Pins pins = ecu.chip().pins();
    for (Pins.Pad pad : pins.all()) {
      names.put(pad.level(), pad.name());
      levelsByDrive.put(pad.drive(), pad.level());
      pins.voltage(pad.drive()).ifPresent(volts -> names.put(volts, pad.name() + " volts"));
    }
  }

  Signal add(Probe probe) {
    return signals
        .computeIfAbsent(identity(probe), key -> new Signal(ecu.name(), probe))
        .show(Shown.ALWAYS);
  }

  private static Object identity(Probe probe) {
    if (probe instanceof Probe.Signal port) {
      return port.wire();
    }
    Variable variable = ((VariableProbe) probe).variable();
    return List.of(probe.name(), variable.size(), variable.isSigned());
  }

  /** Adds all that the user has not asked for by name. */
  void addTheRest() {
    for (Band band :
        ecu.bench().feature(Expectations.class, ecu).map(Expectations::bands).orElseThrow()) {
      if (isHarmless(band.comparison().subject())) {
        add(band.comparison().subject()).expect(band);
      }
    }
    ecu.bench().feature(SignalTable.class, ecu).stream()
        .flatMap(table -> table.columns().stream())
        .filter(this::isHarmless)
        .forEach(this::add);
    for (Wire<?> port : ecu.bench().feature(InputTables.class, ecu).orElseThrow().ports()) {
      addPort(port, Shown.ALWAYS);
    }
    for (Wire<?> end : ecu.wires().ends()) {
      // The far end of a plain wire would only repeat the near one.
      boolean repeats = end.source().filter(from -> isAlike(from, end)).isPresent();
      addPort(end, repeats ? Shown.ON_REQUEST : Shown.ALWAYS);
    }
    ecu.models().added().stream().map(board::slot).forEach(this::addModel);
    addPins();
    Stream.concat(ecu.networks().can().stream(), ecu.networks().lin().stream())
        .forEach(this::addNetwork);
  }

  private static boolean isAlike(Wire<?> from, Wire<?> to) {
    return from.type().equals(to.type())
        || (Probe.Signal.isLogic(from.type()) && Probe.Signal.isLogic(to.type()));
  }

  /**
   * To read a remote model's register is to talk to it, which would slow a run or spoil a replay.
   */
  private boolean isHarmless(Probe probe) {
    return !(probe instanceof VariableProbe sampled)
        || board.slots().stream().allMatch(Slot::isLocal)
        || (sampled.variable().isFixed()
            && board.space().memoryAt(sampled.variable().address()) != null);
  }

  private void addModel(Slot model) {
    boolean hasFew = model.outputs().size() <= FEW_OUTPUTS;
    model
        .outputs()
        .forEach(
            (name, output) ->
                addPort(
                    output,
                    hasFew || MAIN_OUTPUTS.contains(name) ? Shown.ALWAYS : Shown.ON_REQUEST));
    model.inputs().values().forEach(this::addIfFree);
  }

  private void addPins() {
    Pins pins = ecu.chip().pins();
    var functions = new PinTable(ecu.chip().part());
    for (Pins.Pad pad : pins.all()) {
      if (!signals.containsKey(pad.level())) {
        // A function's line would only repeat its pad, or a UART's traffic.
        boolean repeats =
            !functions.of(pad.name()).isEmpty() || UART_LINE.matcher(pad.name()).matches();
        addPort(pad.level(), repeats ? Shown.ON_REQUEST : Shown.ONCE_CHANGED);
      }
      pins.voltage(pad.drive()).ifPresent(this::addIfFree);
    }
  }

  /** An input that nothing drives changes only when a user or a client sets it. */
  private void addIfFree(Wire<?> input) {
    if (input.source().isEmpty()) {
      addPort(input, Shown.ONCE_CHANGED);
    }
  }

  private void addNetwork(Network network) {
    network.usedOutputs().forEach(output -> addPort(output, Shown.ALWAYS));
    for (MessageModel model : network.models()) {
      model.outputs().forEach(output -> addPort(output, Shown.ONCE_CHANGED));
    }
  }

  private void addPort(Wire<?> port, Shown shown) {
    Wire<?> wire = levelsByDrive.getOrDefault(port, port).shown();
    if (!Probe.Signal.isNumeric(wire.type())) {
      return;
    }
    if (signals.size() >= MAX_SIGNALS && shown != Shown.ALWAYS && !signals.containsKey(wire)) {
      leftOut++;
      return;
    }
    var probe = new Probe.Signal(names.getOrDefault(wire, port.name()), wire);
    signals.computeIfAbsent(wire, key -> new Signal(ecu.name(), probe)).show(shown);
  }

  Collection<Signal> all() {
    return signals.values();
  }

  int leftOut() {
    return leftOut;
  }
}
