package dev.zloop.bench.internal.live;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.database.Encoding;
import dev.zloop.bench.internal.database.Signal;
import dev.zloop.bench.internal.inputs.InputTables;
import dev.zloop.bench.internal.network.MessageModel;
import dev.zloop.bench.internal.network.Network;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.part.PinTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Makes a control for each input of one ECU that no wire and no table drives. */
final class FreeInputs {
  /** Past this many, only those that the bench file lists get one. */
  static final int MAX_CONTROLS = 1000;

  /** A model with more free levels than this has them for its faults or its gates. */
  private static final int FEW_LEVELS = 4;

  /** The channel with which an ADC's command selects AN0. */
  private static final int FIRST_PIN_CHANNEL = 16;

  private final EcuNode ecu;
  private final Board board;
  private final Pins pins;
  private final List<Wire<?>> played;
  private final List<Control> controls = new ArrayList<>();

  FreeInputs(EcuNode ecu) {
    this.ecu = ecu;
    board = ecu.chip().board();
    pins = ecu.chip().pins();
    played = ecu.bench().feature(InputTables.class, ecu).orElseThrow().ports();
    ecu.models().added().stream().map(board::slot).forEach(this::addModel);
    pins.all().forEach(this::addPad);
    for (Slot module : board.slots()) {
      if (module.hasRegisters() && !ecu.models().added().contains(module.name())) {
        addModule(module);
      }
    }
    board.uarts().forEach(this::addUart);
    controls.add(new Control(ecu.prefix() + "reset pulse", ecu.name(), Control.Kind.RESET, null));
    Stream.concat(ecu.networks().can().stream(), ecu.networks().lin().stream())
        .forEach(this::addNetwork);
  }

  List<Control> all() {
    return controls;
  }

  /** The control of an input that the user names. {@code forNumber} picks a pad's voltage. */
  Control named(String name, boolean forNumber) {
    Wire<?> typed = pins.input(name);
    Wire<?> input = forNumber ? pins.inputFor(PortType.number("V"), typed) : typed;
    if (!Probe.Signal.isNumeric(input.type())) {
      throw new InputException(
          name + " is a port of type " + input.type() + ", which has no control");
    }
    if (!isFree(input)) {
      throw new InputException(
          name + " is already driven by " + input.fixedSource().map(Wire::name).orElse("a table"));
    }
    return controlOf(input).orElseGet(() -> add(name, input.name(), input));
  }

  private Optional<Control> controlOf(Wire<?> input) {
    return controls.stream().filter(control -> control.isOf(input)).findFirst();
  }

  private boolean isFree(Wire<?> input) {
    return input.fixedSource().isEmpty() && !played.contains(input);
  }

  /** A wire that would give way, such as those of a motor, still counts as a driver here. */
  private boolean isUndriven(Wire<?> input) {
    return Probe.Signal.isNumeric(input.type()) && input.source().isEmpty() && isFree(input);
  }

  private Control add(String label, String target, Wire<?> input) {
    Control control = Control.of(ecu.prefix() + label, ecu.prefix() + target, input);
    controls.add(control);
    return control;
  }

  private void addModel(Slot model) {
    List<Wire<?>> free = model.inputs().values().stream().filter(this::isUndriven).toList();
    long levels = free.stream().filter(input -> Probe.Signal.isLogic(input.type())).count();
    for (Wire<?> input : free) {
      boolean isShown = levels <= FEW_LEVELS || !Probe.Signal.isLogic(input.type());
      add(input.name(), input.name(), input).showWhen(() -> isShown);
    }
  }

  private void addPad(Pins.Pad pad) {
    Optional<Wire<Double>> volts = pins.voltage(pad.drive());
    if (isUndriven(pad.drive()) && volts.stream().allMatch(this::isUndriven)) {
      add(pad.name(), pad.name(), pad.drive());
      volts.ifPresent(input -> add(pad.name() + " volts", pad.name(), input));
    }
  }

  /** Of the chip's own modules only voltages, such as a supply, are meant to be set. */
  private void addModule(Slot module) {
    Wire<?> sampling = module.outputs().get("sampling");
    if (sampling != null && module.inputs().containsKey("AN0")) {
      showConverted(module, sampling.as(PortType.EVENT));
    }
    for (Wire<?> input : module.inputs().values()) {
      if (!module.name().equals("PIM") && input.type().unit().equals("V") && isUndriven(input)) {
        add(input.name(), input.name(), input);
      }
    }
  }

  /** Shows a pad's voltage as soon as the firmware has converted it. */
  private void showConverted(Slot adc, Wire<Integer> sampling) {
    var converted = new BitSet();
    sampling.watch(converted::set);
    var table = new PinTable(ecu.chip().part());
    for (int pin = 0; adc.inputs().containsKey("AN" + pin); pin++) {
      int channel = FIRST_PIN_CHANNEL + pin;
      BooleanSupplier isConverted = () -> converted.get(channel);
      Optional.ofNullable(adc.inputs().get("AN" + pin))
          .flatMap(Wire::source)
          .map(source -> source.name().replaceFirst("^PIM\\.to_", ""))
          .filter(function -> !isDrivenInside(function))
          .flatMap(function -> table.of(function).stream().findFirst())
          .flatMap(use -> pins.voltage(pins.find(use.pad()).drive()))
          .flatMap(this::controlOf)
          .ifPresent(control -> control.showWhen(isConverted));
    }
  }

  /** As the pad of a current amplifier is. */
  private boolean isDrivenInside(String function) {
    return Optional.ofNullable(board.slot("PIM").inputs().get("from_" + function))
        .flatMap(Wire::source)
        .isPresent();
  }

  private void addUart(String uart) {
    if (board.input(uart + ".rx").source().isEmpty()) {
      Wire<UartFormat> receiver = board.output(uart + ".format").as(PortType.UART_FORMAT);
      controls.add(
          new Control(ecu.prefix() + uart + ".rx", ecu.prefix() + uart, Control.Kind.TEXT, null)
              .showWhen(() -> receiver.get().isOn()));
    }
  }

  private void addNetwork(Network network) {
    List<String> own = network.ownNodes();
    for (MessageModel model : network.models()) {
      for (Signal signal : model.message().signals()) {
        Wire<?> input = model.input(signal);
        if (Collections.disjoint(model.message().senders(), own)
            && isUndriven(input)
            && controls.size() < MAX_CONTROLS) {
          fit(add(input.name(), input.name(), input).showWhen(model::isPlayed), signal);
        }
      }
    }
  }

  /** To all that the signal's bits can hold, with or without a sign. */
  private static void fit(Control control, Signal signal) {
    if (signal.encoding().kind() != Encoding.Kind.FLOAT) {
      long top = 1L << signal.place().size() - 1;
      DoubleSummaryStatistics ends =
          LongStream.of(0, -1, top, top - 1).mapToDouble(signal::physical).summaryStatistics();
      control.range(ends.getMin(), ends.getMax());
      control.setStep(Math.abs(signal.physical(1) - signal.physical(0)));
    }
  }
}
