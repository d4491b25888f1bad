package dev.zloop.ecu.internal.chip;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.PinTable;
import dev.zloop.peripherals.internal.pim.PimFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The chip's pins: wherever a model has a drive input and a level output of the same name. */
public final class Pins {
  private static final Pattern PORT_PIN = Pattern.compile("(P[A-Z]{1,2})(\\d+)");

  /**
   * @param drive what the outside does to the pin
   * @param level the result
   */
  public record Pad(String name, Wire<Drive> drive, Wire<Boolean> level) {}

  private final Part part;
  private final Board board;

  Pins(Part part, Board board) {
    this.part = part;
    this.board = board;
  }

  /** Every pin, each under its data-sheet name. */
  public List<Pad> all() {
    List<Pad> pads = new ArrayList<>();
    for (Slot slot : board.slots()) {
      slot.inputs()
          .forEach(
              (name, input) -> {
                Wire<?> output = slot.outputs().get(name);
                if (input.type().equals(PortType.DRIVE)
                    && !isAliasOfAnother(slot, name)
                    && output != null
                    && output.type().equals(PortType.LEVEL)) {
                  pads.add(new Pad(name, input.as(PortType.DRIVE), output.as(PortType.LEVEL)));
                }
              });
    }
    return pads;
  }

  private boolean isAliasOfAnother(Slot slot, String name) {
    String other = part.pinAliases().get(name);
    return other != null && !other.equals(name) && slot.inputs().containsKey("from_" + name);
  }

  /** A pin by its name or an alias such as IRQ, in any letter case. */
  public Pad find(String typed) {
    String upper = typed.toUpperCase(Locale.ROOT);
    String name = part.pinAliases().getOrDefault(upper, upper);
    List<String> names = new ArrayList<>(part.pinAliases().keySet());
    for (Pad pad : all()) {
      if (pad.name().equalsIgnoreCase(name)) {
        return pad;
      }
      names.add(pad.name());
    }
    List<PinTable.Use> uses = new PinTable(part).of(name);
    if (!uses.isEmpty()) {
      PinTable.Use use = uses.get(0);
      if (use.analog()) {
        return find(use.pad());
      }
      throw new InputException(
          use.function()
              + " can take the pad "
              + use.pad()
              + " from its port, but its levels are not modelled");
    }
    throw new InputException("no pin \"" + typed + "\" on " + part.name() + advice(upper, names));
  }

  /** The input behind a pin's name, or behind a name of the form {@code MODEL.port}. */
  public Wire<?> input(String name) {
    if (name.contains(".")) {
      return board.input(name);
    }
    Pad pad = find(name);
    boolean byAnalogName =
        !pad.name().equalsIgnoreCase(name)
            && !part.pinAliases().containsKey(name.toUpperCase(Locale.ROOT));
    return byAnalogName ? voltage(pad.drive()).orElseThrow() : pad.drive();
  }

  /** The input for a voltage on the pad that has this drive, if the pad is analog. */
  public Optional<Wire<Double>> voltage(Wire<?> drive) {
    String port = drive.name().substring(drive.name().indexOf('.') + 1) + "_volts";
    return Optional.ofNullable(board.ownerOf(drive).inputs().get(port))
        .filter(volts -> drive.type().equals(PortType.DRIVE))
        .map(volts -> volts.as(PortType.number("V")));
  }

  /**
   * Where a value of this type goes that is meant for {@code input}: a number is a pad's voltage.
   */
  public Wire<?> inputFor(PortType<?> type, Wire<?> input) {
    Optional<Wire<Double>> volts =
        type.equals(PortType.number(type.unit())) ? voltage(input) : Optional.empty();
    return volts.isPresent() ? volts.get() : input;
  }

  /** As {@link #input}, for someone who means to set it. A signal that a wire drives is refused. */
  public Wire<?> freeInput(String name, boolean forNumber) {
    Wire<?> port = forNumber ? inputFor(PortType.number("V"), input(name)) : input(name);
    if (port.fixedSource().isPresent() && !port.type().isMessage()) {
      throw new InputException(name + " is already driven by " + port.source().get().name());
    }
    // A pad has a level or a voltage from outside, whichever was given last.
    Wire<?> drive = input(name);
    Optional<Wire<Double>> volts = voltage(drive);
    if (volts.isPresent() && forNumber && drive.source().isEmpty()) {
      drive.as(PortType.DRIVE).set(Drive.FLOATING);
    } else if (volts.isPresent() && !forNumber && volts.get().source().isEmpty()) {
      volts.get().set(PimFactory.NO_VOLTAGE);
    }
    return port;
  }

  /** The output behind a pin's name, or behind a name of the form {@code MODEL.port}. */
  public Wire<?> output(String name) {
    return name.contains(".") ? board.output(name) : find(name).level();
  }

  /** For reading: as {@link #wire}, but an input reads as its model gets it. */
  public Wire<?> port(String name) {
    return wire(name).shown();
  }

  /** As {@link #output}, or the input if the model has no output of that name. */
  public Wire<?> wire(String name) {
    int dot = name.indexOf('.');
    if (dot < 0) {
      return output(name);
    }
    Slot slot = board.slot(name.substring(0, dot));
    String port = name.substring(dot + 1);
    List<String> names = new ArrayList<>(slot.outputs().keySet());
    boolean isInputAsTyped = slot.inputs().containsKey(port) && !names.contains(port);
    if (!isInputAsTyped && names.stream().anyMatch(port::equalsIgnoreCase)) {
      return output(name);
    }
    names.addAll(slot.inputs().keySet());
    if (names.stream().anyMatch(port::equalsIgnoreCase)) {
      return input(name);
    }
    throw new InputException(
        slot.name() + " has no port \"" + port + "\"" + Spelling.hint(port, names));
  }

  /** Whether this is a pin's name or alias, or has the form of one. */
  public boolean resembles(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    return PORT_PIN.matcher(name).matches()
        || part.pinAliases().containsKey(upper)
        || all().stream().anyMatch(pad -> pad.name().equalsIgnoreCase(name));
  }

  private String advice(String typed, List<String> names) {
    for (Slot slot : board.slots()) {
      Wire<?> port = slot.inputs().getOrDefault(typed, slot.outputs().get(typed));
      if (port != null) {
        return "; did you mean the port \"" + port.name() + "\"?";
      }
    }
    Matcher pin = PORT_PIN.matcher(typed);
    if (pin.matches()) {
      List<String> port =
          names.stream().filter(name -> name.matches(pin.group(1) + "\\d+")).toList();
      if (!port.isEmpty()) {
        String range =
            port.size() == 1
                ? "only " + port.get(0)
                : port.get(0) + " to " + port.get(port.size() - 1);
        return "; port " + pin.group(1).substring(1) + " has " + range;
      }
    }
    return Spelling.hint(typed, names);
  }
}
