package dev.zloop.bus.internal;

import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One simulation: a scheduler, an address space, and the models with the wires between them. Ports
 * are named {@code MODEL.port}; the address space's own output is {@code BUS.illegalAccess}.
 */
public final class Board implements Snapshot.Custom {

  private final boolean specialMode;
  private final Scheduler scheduler = new Scheduler();
  private final AddressSpace space;
  private final Plants plants = new Plants();
  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private final transient Consumer<Diagnostic> warnings;
  private final Map<String, UartSender> uartSenders = new LinkedHashMap<>();

  public Board(boolean specialMode, Consumer<Diagnostic> warnings) {
    this.specialMode = specialMode;
    this.warnings = warnings;
    var bus = new Slot(this, "BUS", Map.of());
    slots.put(bus.name(), bus);
    space = new AddressSpace(bus.output("illegalAccess", PortType.ILLEGAL_ACCESS), specialMode);
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public AddressSpace space() {
    return space;
  }

  public Plants plants() {
    return plants;
  }

  @Override
  public Runnable save() {
    for (Slot slot : slots.values()) {
      if (!slot.canBeSaved()) {
        throw new InputException(
            "the state cannot be saved, since the model "
                + slot.name()
                + " cannot save and restore its own");
      }
    }
    return () -> {};
  }

  public boolean specialMode() {
    return specialMode;
  }

  /** Constructs a model and maps its registers from {@code base}. It is not reset. */
  public <P extends Peripheral> P add(
      String name, int base, Map<String, ?> settings, Function<? super Slot, P> constructor) {
    if (name.isEmpty() || name.contains(".")) {
      throw new InputException("\"" + name + "\" cannot name a model: it is empty or has a dot");
    }
    Slot namesake = findIgnoringCase(slots, name);
    if (namesake != null && !space.givesWay(namesake.window())) {
      throw new InputException("there is already a model called " + name);
    }
    var slot = new Slot(this, name, settings);
    P model = slot.construct(base, constructor);
    if (namesake != null) {
      slots.remove(namesake.name());
    }
    slots.put(name, slot);
    return model;
  }

  /** Lets a model that is added later take this one's name or registers. */
  public void letGiveWay(String name) {
    space.letGiveWay(slot(name).window());
  }

  /** The models in the order they were added. */
  public Collection<Slot> slots() {
    return Collections.unmodifiableCollection(slots.values());
  }

  /** The names of the models that send UART frames. */
  public List<String> uarts() {
    List<String> names = new ArrayList<>();
    for (Slot slot : slots()) {
      Wire<?> tx = slot.outputs().get("tx");
      if (tx != null && tx.type().equals(PortType.UART_FRAME)) {
        names.add(slot.name());
      }
    }
    return names;
  }

  /** One of the {@link #uarts}, from its name in any letter case. */
  public String uart(String typed) {
    List<String> uarts = uarts();
    for (String uart : uarts) {
      if (uart.equalsIgnoreCase(typed)) {
        return uart;
      }
    }
    String choices = uarts.isEmpty() ? "none" : String.join(", ", uarts);
    throw new InputException(
        "no UART \"" + typed + "\"; this part has " + choices + Spelling.hint(typed, uarts));
  }

  /** The far end that sends to one of the {@link #uarts}. */
  public UartSender uartSender(String uart) {
    return uartSenders.computeIfAbsent(uart, name -> new UartSender(this, name));
  }

  /** The model that declared this port. */
  public Slot ownerOf(Wire<?> port) {
    return slot(port.name().substring(0, port.name().indexOf('.')));
  }

  public Slot slot(String name) {
    Slot slot = findIgnoringCase(slots, name);
    if (slot == null) {
      throw new InputException("no model \"" + name + "\"" + Spelling.hint(name, slots.keySet()));
    }
    return slot;
  }

  public Wire<?> input(String name) {
    return port(name, true);
  }

  public Wire<?> output(String name) {
    return port(name, false);
  }

  public void connect(String output, String input) {
    output(output).connect(input(input));
  }

  /** {@link Wire#connectByDefault}, unless a user's model in a module's place lacks the port. */
  public void connectByDefault(String output, String input) {
    if (has(output, false) && has(input, true)) {
      output(output).connectByDefault(input(input));
    }
  }

  private boolean has(String name, boolean input) {
    int dot = name.indexOf('.');
    Slot slot = slot(name.substring(0, dot));
    return findIgnoringCase(input ? slot.inputs() : slot.outputs(), name.substring(dot + 1))
        != null;
  }

  /**
   * Resets the models in the order they were added, so sources of signals go before their readers.
   */
  public void reset(ResetCause cause) {
    for (Slot slot : slots.values()) {
      slot.reset(cause);
    }
  }

  public void warn(String message) {
    warn(Diagnostic.warning(message));
  }

  /** Passes on a warning, with the time and the instruction now executing. */
  public void warn(Diagnostic warning) {
    warnings.accept(warning.withTime(scheduler.now()).withLocation(CodeLocation.of(space.pc())));
  }

  private Wire<?> port(String name, boolean input) {
    int dot = name.indexOf('.');
    if (dot < 0) {
      throw new InputException("\"" + name + "\" is not a port name of the form MODEL.port");
    }
    return port(slot(name.substring(0, dot)), name.substring(dot + 1), input);
  }

  static Wire<?> port(Slot slot, String port, boolean input) {
    Map<String, Wire<?>> ports = input ? slot.inputs() : slot.outputs();
    Wire<?> wire = findIgnoringCase(ports, port);
    if (wire == null) {
      String direction = input ? "input" : "output";
      String advice =
          findIgnoringCase(input ? slot.outputs() : slot.inputs(), port) == null
              ? Spelling.hint(port, ports.keySet())
              : "; that is an " + (input ? "output" : "input");
      throw new InputException(slot.name() + " has no " + direction + " \"" + port + "\"" + advice);
    }
    if (!ports.containsKey(port)) {
      List<String> alike = ports.keySet().stream().filter(port::equalsIgnoreCase).toList();
      if (alike.size() > 1) {
        throw new InputException(
            slot.name()
                + " has "
                + String.join(" and ", alike)
                + ", so letter case matters in \""
                + port
                + "\"");
      }
    }
    wire.markNamed();
    if (wire.isStale()) {
      wire.observe();
    }
    return wire;
  }

  private static <V> @Nullable V findIgnoringCase(Map<String, V> map, String name) {
    V exact = map.get(name);
    if (exact != null) {
      return exact;
    }
    for (Map.Entry<String, V> entry : map.entrySet()) {
      if (entry.getKey().equalsIgnoreCase(name)) {
        return entry.getValue();
      }
    }
    return null;
  }
}
