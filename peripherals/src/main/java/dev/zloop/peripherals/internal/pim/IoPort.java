package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Access;
import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Settings;
import dev.zloop.bus.Time;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A general-purpose port. It has those registers to which its settings give an offset. */
final class IoPort {
  /** A register's name is its kind followed by the port's name, as in DDRS. */
  private enum Kind {
    PT,
    PTI,
    DDR,
    PER,
    PPS,
    PIE,
    PIF,
    DIEN,
    WOM
  }

  private final @Nullable Field outputs;
  private final @Nullable Field directions;
  private final @Nullable Field pulls;
  private final @Nullable Field polarities;
  private final @Nullable Field flags;
  private final @Nullable Field inputEnables;
  private final @Nullable Field openDrains;
  private final List<Pad> pads = new ArrayList<>();
  private final @Nullable PinInterrupts interrupts;
  private final int allPins;

  private int levels;

  /** The data register as the pads last saw it. */
  private int data;

  /** The pins whose level is simply their data bit. */
  private int lazy;

  /** The pins that a module, a wire or a watcher hears of. A snapshot does not undo that. */
  private transient int observed;

  IoPort(PeripheralContext context, String name, Settings settings, FilterClock clock) {
    int pins = Lookup.number(settings, "pins", 1, 16);
    allPins = (1 << pins) - 1;
    Settings offsets = settings.section("at");
    Map<Kind, Field> fields = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      if (offsets.has(kind.name())) {
        fields.put(kind, declare(context, kind, name, pins, settings));
      }
    }
    outputs = fields.get(Kind.PT);
    directions = fields.get(Kind.DDR);
    pulls = fields.get(Kind.PER);
    polarities = fields.get(Kind.PPS);
    flags = fields.get(Kind.PIF);
    inputEnables = fields.get(Kind.DIEN);
    openDrains = fields.get(Kind.WOM);
    Field enables = fields.get(Kind.PIE);
    if (enables != null && flags != null && polarities != null) {
      interrupts = new PinInterrupts(context, name, pins, clock, enables, flags, polarities);
    } else if (enables == null && flags == null) {
      interrupts = null;
    } else {
      throw new InputException("port " + name + " needs PIE, PIF and PPS to have interrupts");
    }
    for (int pin = 0; pin < pins; pin++) {
      var control = new Bit(1 << pin);
      pads.add(new Pad(context, "P" + name + pin, control, control.pull() == Drive.HIGH));
    }
  }

  private Field declare(
      PeripheralContext context, Kind kind, String port, int pins, Settings settings) {
    String name = kind + (settings.has("suffix") ? settings.text("suffix") : port);
    int offset = Lookup.offset(settings.section("at"), kind.name());
    Register register = context.registers().add(name, offset, pins > Byte.SIZE ? 2 : 1);
    register.steadyUntil(() -> kind == Kind.PIF && isFiltering() ? 0 : Time.NEVER);
    register.repeatableWhen(() -> kind != Kind.PIF);
    Settings resets = settings.section("reset");
    if (resets.has(kind.name())) {
      register.resetTo(Lookup.number(resets, kind.name(), 0, allPins));
    }
    Access access =
        switch (kind) {
          case PTI -> Access.READ_ONLY;
          case PIF -> Access.WRITE_1_TO_CLEAR;
          default -> Access.READ_WRITE;
        };
    Field field = register.field(name, 0, pins, access);
    Settings masks = settings.section("bits");
    if (masks.has(kind.name())) {
      int mask = Lookup.number(masks, kind.name(), 0, allPins);
      field.onWrite(written -> field.set(written & mask));
    }
    switch (kind) {
      case PT ->
          field
              .readsAs(() -> (get(outputs) & get(directions)) | (inputs() & ~get(directions)))
              .onChange(this::dataChanged);
      case PTI -> field.readsAs(this::inputs);
      case DIEN -> field.onChange(this::inputsChanged);
      case DDR, PER, PPS, WOM -> field.onChange(this::resolve);
      case PIF -> field.readsAs(this::currentFlags);
      case PIE -> {}
    }
    if (kind == Kind.PIF || kind == Kind.PIE || kind == Kind.PPS) {
      // Edges that came before a write are judged by the settings of their own time.
      register.writableWhen(
          () -> {
            catchUp();
            return true;
          });
    }
    Settings others = settings.section("otherBits").section(kind.name());
    for (String bit : others.keys()) {
      register.flag(bit, Lookup.number(others, bit, pins, Byte.SIZE - 1)).notModelled();
    }
    return field;
  }

  List<Pad> pads() {
    return pads;
  }

  Optional<PinInterrupts> interrupts() {
    return Optional.ofNullable(interrupts);
  }

  void reset() {
    data = get(outputs);
    if (interrupts != null) {
      interrupts.reset(inputs());
    }
  }

  /** Only the registers that concern the filters wait for them, so that the others are quick. */
  private void catchUp() {
    if (interrupts != null) {
      interrupts.catchUp();
    }
  }

  private int currentFlags() {
    catchUp();
    return get(flags);
  }

  private boolean isFiltering() {
    return interrupts != null && interrupts.isFiltering();
  }

  /** A register that the port lacks counts as 0. */
  private static int get(@Nullable Field field) {
    return field == null ? 0 : field.get();
  }

  /** The input buffers, which give 1 where DIEN has them off. */
  private int inputs() {
    return inputEnables != null ? (levels | ~get(inputEnables)) & allPins : levels;
  }

  private void resolve() {
    for (int i = 0; i < pads.size(); i++) {
      pads.get(i).resolve();
    }
  }

  private void dataChanged() {
    int changed = data ^ get(outputs);
    data ^= changed;
    int unseen = changed & lazy & ~observed;
    if (unseen != 0) {
      levels = levels & ~unseen | data & unseen;
      changed ^= unseen;
      if (interrupts != null) {
        interrupts.outputsChanged(inputs());
      }
    }
    for (; changed != 0; changed &= changed - 1) {
      pads.get(Integer.numberOfTrailingZeros(changed)).dataChanged();
    }
  }

  private void inputsChanged() {
    if (interrupts != null) {
      interrupts.inputsChanged(inputs());
    }
  }

  private final class Bit implements Pad.Control {
    private final int mask;

    Bit(int mask) {
      this.mask = mask;
    }

    @Override
    public Drive output() {
      return isSet(directions) ? Drive.of(isSet(outputs)) : Drive.FLOATING;
    }

    @Override
    public Drive pull() {
      return isSet(pulls) ? Drive.of(!isSet(polarities)) : Drive.FLOATING;
    }

    @Override
    public boolean isOpenDrain() {
      return isSet(openDrains);
    }

    @Override
    public void levelChanged(boolean high) {
      if (high != ((levels & mask) != 0)) {
        levels ^= mask;
        inputsChanged();
      }
    }

    @Override
    public void setLazy(boolean isLazy) {
      lazy = isLazy ? lazy | mask : lazy & ~mask;
    }

    @Override
    public Drive lazyLevel() {
      return (lazy & mask) == 0 ? Drive.FLOATING : Drive.of((levels & mask) != 0);
    }

    @Override
    public void observe() {
      observed |= mask;
    }

    private boolean isSet(@Nullable Field field) {
      return (get(field) & mask) != 0;
    }
  }
}
