package dev.zloop.ecu.internal.chip;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Memory;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.SourceFinder;
import dev.zloop.ecu.internal.diagnosis.Diagnosis;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.place.MemoryAccess;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.ecu.internal.place.RegisterNames;
import dev.zloop.ecu.internal.place.Resolver;
import dev.zloop.ecu.internal.place.Scope;
import dev.zloop.ecu.internal.place.Storage;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.ecu.internal.stack.CallStack;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One chip with its firmware. Power comes on when it is first needed, so after images are loaded.
 */
public final class Chip implements MemoryAccess {
  /**
   * What the chip is given besides its part.
   *
   * @param crystalHertz 0 for no crystal
   * @param specialMode as with a debugger attached
   */
  public record Options(long crystalHertz, boolean specialMode) {}

  private static final long MIN_CRYSTAL_HERTZ = 4_000_000;
  private static final long MAX_CRYSTAL_HERTZ = 20_000_000;

  private final transient Part part;
  private final Board board;
  private final Cpu cpu;
  private final transient Pins pins;
  private final Diagnosis diagnosis;
  private final @Nullable CanConnector can;
  private final Timer resetTimer;
  private final transient Consumer<Diagnostic> messages;
  private final List<Slot> offChip = new ArrayList<>();
  private final List<Object> extensions = new ArrayList<>();
  private ResetCause resetCause = ResetCause.POWER_ON;
  private boolean powered;
  private boolean hasRun;
  private boolean hasStartAddress;
  private final Loaded loaded = new Loaded();
  private transient @Nullable SourceFinder sources;
  private transient @Nullable Resolver resolver;

  /** {@code messages} takes warnings and explanations. */
  public Chip(Part part, Options options, Consumer<Diagnostic> messages) {
    this(part, options, messages, new ModelTypes());
  }

  /** A chip whose modules come from {@code source}. */
  public Chip(Part part, Options options, Consumer<Diagnostic> messages, ModelSource source) {
    this.part = part;
    this.messages = messages;
    loaded.images = new LoadedImages(part, warning -> messages.accept(Diagnostic.warning(warning)));
    board = new Board(options.specialMode(), this::warn);
    cpu = Construction.build(part, board, source);
    can = CanConnector.fit(board);
    pins = new Pins(part, board);
    diagnosis = new Diagnosis(part, board, cpu, this::images, this, messages);
    // A request can come from within a register access, which must end before its model is reset.
    resetTimer = board.scheduler().timer(this::reset);
    for (Slot slot : board.slots()) {
      slot.outputs().values().forEach(this::obeyIfReset);
    }
    if (options.crystalHertz() != 0) {
      fitCrystal(options.crystalHertz());
    }
  }

  private void fitCrystal(long hertz) {
    board.input("CPMU.oscillator").as(PortType.CLOCK).set(Clock.ofHertz(hertz));
    if (hertz < MIN_CRYSTAL_HERTZ || hertz > MAX_CRYSTAL_HERTZ) {
      messages.accept(
          Diagnostic.warning("the crystal is " + hertz + " Hz, but these parts take 4 to 20 MHz"));
    }
  }

  private void obeyIfReset(Wire<?> output) {
    if (output.type().equals(PortType.RESET)) {
      output
          .as(PortType.RESET)
          .onChange(
              cause -> {
                if (!resetTimer.isSet()) {
                  resetCause = cause;
                  diagnosis.resetRequested(cause);
                  resetTimer.after(0);
                }
              });
    }
  }

  private void reset() {
    reset(resetCause);
  }

  /** Resets the chip, and nothing that is off it. Not to be called from within a run. */
  public void reset(ResetCause cause) {
    for (Slot slot : board.slots()) {
      if (!offChip.contains(slot)) {
        slot.reset(cause);
      }
    }
  }

  private void warn(Diagnostic warning) {
    diagnosis.warn(warning);
  }

  public Part part() {
    return part;
  }

  public Board board() {
    return board;
  }

  public Cpu cpu() {
    return cpu;
  }

  public Pins pins() {
    return pins;
  }

  /** Empty if the part has no CAN controller. */
  public Optional<CanConnector> can() {
    return Optional.ofNullable(can);
  }

  public Diagnosis diagnosis() {
    return diagnosis;
  }

  /** The chip's one observer of this type, made on first use. Snapshots of the chip take it in. */
  public <T> T extension(Class<T> type, Function<Chip, T> constructor) {
    for (Object extension : extensions) {
      if (type.isInstance(extension)) {
        return type.cast(extension);
      }
    }
    T extension = constructor.apply(this);
    extensions.add(extension);
    return extension;
  }

  /** False once a snapshot from before the extension was made has been restored. */
  public boolean hasExtension(Object extension) {
    return extensions.contains(extension);
  }

  public LoadedImages images() {
    return loaded.get();
  }

  /** Finds the files that the debug information names. */
  public SourceFinder sources() {
    if (sources == null) {
      sources = new SourceFinder();
    }
    return sources;
  }

  public long now() {
    return board.scheduler().now();
  }

  public boolean hasRun() {
    return hasRun;
  }

  /** Loads all of the images or, if one is refused, none. */
  public void load(List<Image> images) {
    loaded.images = images().load(images, board.space());
    images.forEach(
        image -> image.warnings().forEach(warning -> messages.accept(Diagnostic.warning(warning))));
    // The power-on reset reads the flash configuration field, so it has to happen again.
    powered &= hasRun;
  }

  /** Adds a model that is reset with the chip. */
  public <P extends Peripheral> P attach(
      String name, int base, Function<? super Slot, P> constructor) {
    return attach(name, base, Map.of(), true, constructor);
  }

  /** Adds a model. One that is not {@code onChip} is reset only once, just before power comes. */
  public <P extends Peripheral> P attach(
      String name,
      int base,
      Map<String, ?> settings,
      boolean onChip,
      Function<? super Slot, P> constructor) {
    P model = board.add(name, base, settings, constructor);
    Slot slot = board.slot(name);
    if (!onChip) {
      offChip.add(slot);
    }
    slot.outputs().values().forEach(this::obeyIfReset);
    if (powered) {
      slot.reset(ResetCause.POWER_ON);
    }
    return model;
  }

  /** Makes every reset lead to {@code address} instead of through the reset vector. */
  public void startAt(int address) {
    requireCode(address);
    cpu.setStartAddress(OptionalInt.of(address));
    hasStartAddress = true;
  }

  /** The first address of a place. */
  public int address(String place) {
    return place(place).address();
  }

  /** Where an address, a symbol, a register, a source line or a C path is. */
  public Place place(String text) {
    return resolver().place(text, hasRun);
  }

  /** The same names as {@link #place} takes, with their types. */
  public Variable variable(String text) {
    return resolver().variable(text);
  }

  /** As the function of a frame would see it. */
  public Variable variable(String text, Scope scope) {
    return resolver().variable(text, scope);
  }

  public Variable variable(Global global) {
    return new Variable(
        this, global.qualifiedName(), global.type(), new Storage.Fixed(global.address()));
  }

  private Resolver resolver() {
    if (resolver == null || !resolver.isFor(images())) {
      resolver = new Resolver(images(), new RegisterNames(part, board), this::sources, this);
    }
    return resolver;
  }

  /** The functions that are running, through the frames of handlers. */
  public CallStack callStack() {
    powerOn();
    return diagnosis.callStacks().current();
  }

  /** Refuses an address at which the CPU can never execute. */
  public void requireCode(int address) {
    if (address < 0 || !board.space().allows(IllegalAccess.Kind.OPCODE_FETCH, address)) {
      throw new InputException(
          "no code can run at "
              + Hex.address(address)
              + ", which is "
              + board.space().regionAt(address & AddressSpace.ADDRESS_MASK)
              + " on "
              + part.name());
    }
  }

  /** Refuses a range of which some byte is unmapped. */
  public void requireMapped(int address, long length) {
    for (long at = address; at < address + length; at++) {
      if (at < 0 || at > AddressSpace.ADDRESS_MASK) {
        throw new InputException("the range leaves the 24-bit address space");
      }
      if (board.space().regionAt((int) at) == Region.UNMAPPED) {
        throw new InputException(part.name() + " has nothing at " + Hex.address((int) at));
      }
    }
  }

  /** Reads as a debugger does, with no side effect. */
  @Override
  public byte[] peek(int address, int length) {
    requireMapped(address, length);
    powerOn();
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      diagnosis.inspected(address + i);
      bytes[i] = (byte) board.space().peek(address + i, 1);
    }
    return bytes;
  }

  /** Writes 1 to 4 bytes as a debugger does: memory of any kind changes, and a register reacts. */
  @Override
  public void poke(int address, int size, int value) {
    requireMapped(address, size);
    powerOn();
    Memory memory = board.space().memoryAt(address);
    if (memory != null && memory.contains(address + size - 1)) {
      byte[] bytes = ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
      memory.load(address, bytes, Integer.BYTES - size, size);
    } else {
      board.space().write(address, size, value);
    }
  }

  /**
   * Refuses firmware that the CPU has no way into. {@code remedy} names the start address option.
   */
  public void requireResetVector(String remedy) {
    int slot = Part.vectorSlot(Vectors.RESET);
    if (hasRun
        || hasStartAddress
        || (board.space().peek(slot, 4) & Diagnosis.ERASED) != Diagnosis.ERASED) {
      return;
    }
    String names = images().images().stream().map(Image::name).collect(Collectors.joining(", "));
    if (names.isEmpty()) {
      throw new InputException("no firmware is loaded");
    }
    throw InputException.in(
        names,
        "no reset vector at "
            + Hex.address(slot)
            + ". An application built for a bootloader needs that loaded too, or "
            + remedy
            + "; assembly source needs a label called reset");
  }

  /** Applies the power-on reset if that is still to do. */
  public void powerOn() {
    if (!powered) {
      powered = true;
      offChip.forEach(slot -> slot.reset(ResetCause.POWER_ON));
      reset(ResetCause.POWER_ON);
    }
  }

  /** Runs as {@link Cpu#run} does. A crash halts it, and is then to be had from the diagnosis. */
  public Halt run(long endTime) {
    powerOn();
    hasRun = true;
    return cpu.run(endTime);
  }

  /** Which images are loaded is state, but the images themselves are immutable and large. */
  private static final class Loaded implements Snapshot.Custom {
    private transient @Nullable LoadedImages images;

    LoadedImages get() {
      return Objects.requireNonNull(images);
    }

    @Override
    public Runnable save() {
      LoadedImages saved = images;
      return () -> images = saved;
    }
  }
}
