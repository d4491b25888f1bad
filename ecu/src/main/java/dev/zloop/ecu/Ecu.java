package dev.zloop.ecu;

import dev.zloop.bus.CallFrame;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.api.Internal;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.BitFlip;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.diagnosis.CallStacks;
import dev.zloop.ecu.internal.diagnosis.Diagnosis;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.ecu.internal.sim.RunControl;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A virtual ECU for a test: load firmware, run it, and look at what it did.
 *
 * <p>Times are picoseconds of virtual time; see {@link Time}. A <em>place</em> is a symbol, the
 * name of a peripheral register, an address such as {@code "0x1000"}, a line such as {@code
 * "main.c:42"} or a C path such as {@code "table[3].state"}. A bad name or file is an {@link
 * InputException}. One thread at a time may use an ECU, and ECUs share nothing.
 */
public final class Ecu {
  /** What must be chosen before the chip is made. */
  public static final class Builder {
    private final String part;
    private long crystalHertz;
    private boolean specialMode;
    private Engine engine = Engine.TRANSLATOR;
    private Consumer<String> messages = System.err::println;

    private Builder(String part) {
      this.part = part;
    }

    /** Fits a crystal; without this there is none. */
    public Builder crystal(long hertz) {
      if (hertz <= 0) {
        throw new InputException("a crystal cannot have " + hertz + " Hz");
      }
      crystalHertz = hertz;
      return this;
    }

    /** Runs as with a debugger attached. */
    public Builder specialMode() {
      specialMode = true;
      return this;
    }

    /** Interprets every instruction instead of translating hot code. Only the speed differs. */
    public Builder interpreterOnly() {
      engine = Engine.INTERPRETER;
      return this;
    }

    /** Takes warnings and explanations, which otherwise go to standard error. */
    public Builder onMessage(Consumer<String> listener) {
      messages = listener;
      return this;
    }

    public Ecu build() {
      var log = new History<String>(MESSAGE_LOG);
      Consumer<String> listener = messages.andThen(log::add);
      Consumer<Diagnostic> diagnostics = diagnostic -> listener.accept(diagnostic.text());
      var chip =
          new Chip(Parts.find(part), new Chip.Options(crystalHertz, specialMode), diagnostics);
      chip.cpu().setEngine(engine);
      return new Ecu(new Simulation(Map.of("", chip), Time.NEVER, diagnostics), chip, log);
    }
  }

  /** A moment in an ECU's run, to which it can return any number of times. */
  public static final class Checkpoint {
    private final Runnable restore;

    private Checkpoint(Runnable restore) {
      this.restore = restore;
    }

    /** Puts back time, memory, the CPU and every model. The logs are not rewound. */
    public void restore() {
      restore.run();
    }
  }

  private static final String MESSAGE_LOG = "the message log";

  private final transient RunControl control;
  private final Chip chip;
  private final transient List<History<?>> histories = new ArrayList<>();
  private final transient History<String> interrupts = history("the interrupt log");
  private final transient History<String> messages;
  private final transient Map<String, Pin> pins = new HashMap<>();
  private final Map<String, Uart> uarts = new HashMap<>();

  private final @Nullable Can can;

  /** One of a bench's ECUs. Running it runs the whole bench. */
  @Internal
  public Ecu(RunControl control, Chip chip) {
    this(control, chip, new History<>(MESSAGE_LOG));
  }

  private Ecu(RunControl control, Chip chip, History<String> messages) {
    this.control = control;
    this.chip = chip;
    this.messages = messages;
    histories.add(messages);
    chip.diagnosis()
        .handlers()
        .addListener(
            new ActiveHandlers.Listener() {
              @Override
              public void entered(ActiveHandler handler, ExceptionEntry entry) {
                note("enter ", handler);
              }

              @Override
              public void left(ActiveHandler handler, long time, boolean completed) {
                if (completed) {
                  note("leave ", handler);
                }
              }

              @Override
              public void returnedWithoutHandler() {
                interrupts.add("leave no handler");
              }

              private void note(String event, ActiveHandler handler) {
                interrupts.add(
                    (event + chip.diagnosis().places().vector(handler.vector())).intern());
              }
            });
    Simulation simulation = control.simulation();
    for (String name : chip.board().uarts()) {
      uarts.put(
          name,
          new Uart(chip.board(), name, history("the output of " + name), simulation::isHalted));
    }
    can =
        chip.can().isEmpty() ? null : new Can(simulation.can(), "the test", history("the CAN log"));
    chip.extension(Ecu.class, same -> this);
  }

  /** An ECU with no crystal. {@code part} is a name such as {@code MC9S12ZVC64}, or a part file. */
  public static Ecu of(String part) {
    return builder(part).build();
  }

  public static Builder builder(String part) {
    return new Builder(part);
  }

  /** Loads ELF, S-record, Intel HEX or assembly files: all of them or, if one is refused, none. */
  public Ecu load(Path... files) {
    chip.load(Stream.of(files).map(file -> Firmware.read(file, chip.part())).toList());
    return this;
  }

  /** Assembles and loads source. A label called {@code reset} supplies the reset vector. */
  public Ecu assemble(String source) {
    chip.load(List.of(Firmware.assemble("source", source, chip.part(), Map.of())));
    return this;
  }

  /** Starts at {@code place} after every reset, for an image that has no reset vector. */
  public Ecu startAt(String place) {
    chip.startAt(chip.address(place));
    return this;
  }

  /**
   * Adds a model of your own, which is reset with the chip. Its registers may lie in unmapped
   * space, or where the chip has no modelled register.
   *
   * @param base the address that its register offsets count from
   */
  public <P extends Peripheral> P attach(
      String name, int base, Function<PeripheralContext, P> model) {
    return chip.attach(name, base, model);
  }

  /**
   * Wires an output to an input. Each is a pin or {@code MODEL.port}; the input {@code
   * INT.adc0err}, for example, requests that vector's interrupt.
   */
  public Ecu connect(String output, String input) {
    Wire<?> source = chip.pins().output(output);
    source.connect(chip.pins().inputFor(source.type(), chip.pins().input(input)));
    return this;
  }

  /**
   * Runs to the end of the first instruction that ends at or after this much time.
   *
   * @throws FirmwareFault if the firmware crashes
   */
  public Ecu runFor(long duration) {
    run(RunTarget.to(endOf(duration)));
    return this;
  }

  /**
   * Runs until the instruction at {@code place} is next. Called again, it runs to the next arrival.
   *
   * @throws FirmwareFault if that takes more than {@code limit}, or the firmware crashes
   */
  public Ecu runUntil(String place, long limit) {
    long end = endOf(limit);
    try (Breakpoint goal = control.simulation().breakpoints().add(place, chip, place)) {
      if (run(RunTarget.until(goal, end)).reason() != Stop.Reason.UNTIL) {
        throw missed(place + " was not reached", limit);
      }
    }
    return this;
  }

  /**
   * Runs until {@code condition} holds. It is asked before each instruction and, during a sleep,
   * after each event.
   *
   * @throws FirmwareFault if that takes more than {@code limit}, or the firmware crashes
   */
  public Ecu runUntil(BooleanSupplier condition, long limit) {
    if (run(new RunTarget(endOf(limit), null, condition, false)).reason() != Stop.Reason.UNTIL) {
      throw missed("the condition did not come true", limit);
    }
    return this;
  }

  /** Virtual time since power-on. */
  public long now() {
    return chip.now();
  }

  /** How many instructions have been executed. */
  public long instructions() {
    return chip.cpu().instructions();
  }

  /** A CPU register, unsigned: D0 to D7, X, Y, SP, PC, CCH, CCL or CCW. */
  public long register(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    for (Register register : Register.values()) {
      if (register.name().equals(upper.equals("SP") ? "S" : upper)) {
        chip.powerOn();
        return Integer.toUnsignedLong(chip.cpu().get(register));
      }
    }
    throw new InputException(
        "no CPU register \"" + name + "\"; there are D0 to D7, X, Y, SP, PC, CCH, CCL and CCW");
  }

  /** Of a source line with several, the lowest. */
  public int address(String place) {
    return chip.address(place);
  }

  /**
   * Reads a variable or register with the size, sign and bits of its type. Without a type, the size
   * is its symbol's and it is unsigned. Of a {@code float} this gives the bits.
   */
  public long read(String place) {
    Variable variable = chip.variable(place);
    if (!variable.isNumber()) {
      String size = variable.size() == 0 ? "no known size" : variable.size() + " bytes";
      throw new InputException(place + " has " + size + "; say how many to read");
    }
    return (variable.format().isFloat() ? variable.asInteger(variable.size(), false) : variable)
        .integer();
  }

  /** As {@link #read(String)}, and also for {@code float} and {@code double}. */
  public double readDouble(String place) {
    return chip.variable(place).number();
  }

  /** The value as C shows it: an enum's name, a struct's members, a string. It may be cut short. */
  public String readText(String place) {
    return chip.variable(place).text();
  }

  /** Reads 1 to 4 bytes as an unsigned big-endian number, with no side effect. */
  public long read(String place, int size) {
    return chip.variable(place).asInteger(requireAccessSize(size), false).integer();
  }

  /** Reads with no side effect. */
  public byte[] readBytes(String place, int length) {
    return chip.peek(address(place), length);
  }

  /**
   * Writes a big-endian number of 1 to 4 bytes, signed or unsigned. A register takes it as it would
   * from firmware; flash and EEPROM simply change.
   */
  public Ecu write(String place, int size, long value) {
    int bits = Byte.SIZE * requireAccessSize(size);
    if (value < -(1L << bits - 1) || value >= 1L << bits) {
      throw new InputException(value + " does not fit in " + bits + " bits");
    }
    if (chip.place(place).bits() != 0) {
      return write(place, value);
    }
    chip.poke(address(place), size, (int) value);
    return this;
  }

  /** Writes a number that fits the variable's type. A bit field is read, changed and written. */
  public Ecu write(String place, long value) {
    return write(place, Long.toString(value));
  }

  /** As {@link #write(String, long)}, also for {@code float} and {@code double}. */
  public Ecu write(String place, double value) {
    return write(place, Double.toString(value));
  }

  /** Writes a constant of the variable's enum, a number, or a character such as {@code 'a'}. */
  public Ecu write(String place, String value) {
    chip.variable(place).write(value);
    return this;
  }

  /** The functions that are running, innermost first and through the frames of handlers. */
  public List<CallFrame> callStack() {
    return CallStacks.describe(chip.callStack());
  }

  /**
   * Inverts one cell of RAM, flash or EEPROM and leaves its check bits, as radiation would. ECC
   * corrects one such bit in a word, and two raise the machine exception when the word is read.
   *
   * @param bit 0 is the least significant of a variable of known size up to 4, or else of one byte
   */
  public Ecu flipBit(String place, int bit) {
    BitFlip flip = BitFlip.of(chip, place, bit);
    chip.powerOn();
    flip.apply();
    return this;
  }

  /**
   * A pin by its data-sheet name, such as {@code PS2}, or {@code IRQ}, {@code XIRQ} or {@code
   * RESET}.
   */
  public Pin pin(String name) {
    Pins.Pad pad = chip.pins().find(name);
    chip.powerOn();
    return pins.computeIfAbsent(
        pad.name(), key -> new Pin(chip, pad, history("the log of " + key)));
  }

  /** The far end of a serial line such as {@code SCI0}. */
  public Uart uart(String name) {
    return Objects.requireNonNull(uarts.get(chip.board().uart(name)));
  }

  /** The other end of the CAN bus. */
  public Can can() {
    if (can == null) {
      throw new InputException(chip.part() + " has no CAN controller");
    }
    return can;
  }

  /**
   * Each entry to and return from a handler, such as {@code "enter tim0ch0"} and {@code "leave
   * tim0ch0"}.
   */
  public List<String> interruptLog() {
    return interrupts.entries();
  }

  /** The warnings and explanations so far. */
  public List<String> messages() {
    return messages.entries();
  }

  /**
   * Forgets interrupts, messages, pin edges, UART output and CAN frames. Each log holds 1,000,000
   * entries.
   */
  public void clearLogs() {
    histories.forEach(History::clear);
  }

  /** Saves the present moment. Attach and connect models before this. */
  public Checkpoint checkpoint() {
    return new Checkpoint(control.save());
  }

  @Internal
  public Chip chip() {
    return chip;
  }

  /** Adds to {@link #messages}. */
  @Internal
  public void log(Diagnostic diagnostic) {
    messages.add(diagnostic.text());
  }

  private <T> History<T> history(String name) {
    var history = new History<T>(name);
    histories.add(history);
    return history;
  }

  private long endOf(long duration) {
    return control.simulation().after(duration);
  }

  /** Goes past the breakpoints of a bench, of which callers could not be told. */
  private Stop run(RunTarget request) {
    chip.requireResetVector("a call of startAt");
    Stop stop = control.run(request);
    while (stop.isPause()) {
      stop = control.run(request);
    }
    if (stop.cause().isPresent()) {
      throw new FirmwareFault(stop.cause().get().text());
    }
    if (stop.reason() != Stop.Reason.UNTIL && stop.time() < request.end()) {
      throw new IllegalStateException(stop.description());
    }
    return stop;
  }

  private FirmwareFault missed(String what, long limit) {
    Diagnosis diagnosis = chip.diagnosis();
    return new FirmwareFault(
        what
            + " within "
            + Time.format(limit)
            + "; "
            + (diagnosis.isDormant() ? diagnosis.explainSleep().text() : diagnosis.whereabouts()));
  }

  private static int requireAccessSize(int size) {
    if (size < 1 || size > Integer.BYTES) {
      throw new InputException("a number has 1 to 4 bytes, not " + size);
    }
    return size;
  }
}
