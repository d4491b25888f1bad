package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pin, where the port, the peripherals, the pull device and the outside meet. */
final class Pad {
  /** What a port's registers ask of a pin. */
  interface Control {
    default Drive output() {
      return Drive.FLOATING;
    }

    Drive pull();

    default boolean isOpenDrain() {
      return false;
    }

    default void levelChanged(boolean high) {}

    /** Whether the port may change the level by itself, and leave the pad to ask for it. */
    default void setLazy(boolean lazy) {}

    /** The level, if the port has changed it by itself; otherwise floating. */
    default Drive lazyLevel() {
      return Drive.FLOATING;
    }

    /** From now on the outside hears of each change of level. */
    default void observe() {}
  }

  private static final double SUPPLY = 5.0;
  private static final Runnable[] NOBODY = {};

  private final PeripheralContext context;
  private final String name;
  private final Control control;
  private final Port<Drive> outside;
  private final Output<Boolean> level;
  private @Nullable Port<Double> applied;

  /** The functions that can be routed here, highest priority first. */
  private List<PinFunction> functions = List.of();

  private List<AnalogFunction> analogFunctions = List.of();

  // What {@link #resolve} has worked out, so that a write to the data register visits no function
  // but those that see its effect.
  private Drive external = Drive.FLOATING;
  private @Nullable PinFunction owner;
  private boolean isOutput;
  private Runnable[] readers = NOBODY;

  private Drive chip = Drive.FLOATING;
  private Drive state = Drive.FLOATING;

  Pad(PeripheralContext context, String name, Control control, boolean startsHigh) {
    this.context = context;
    this.name = name;
    this.control = control;
    outside = context.input(name, PortType.DRIVE).onChange(drive -> resolve());
    state = startsHigh ? Drive.HIGH : Drive.FLOATING;
    level = context.output(name, PortType.LEVEL, startsHigh);
    level.computeUntilObserved(() -> state() == Drive.HIGH, control::observe);
  }

  String name() {
    return name;
  }

  /** What the outside does to this very pin, rather than to a function's name. */
  Port<Drive> outside() {
    return outside;
  }

  void share(PinFunction function) {
    if (!functions.contains(function)) {
      functions = with(functions, function);
    }
  }

  void share(AnalogFunction function) {
    if (applied == null) {
      applied =
          context
              .input(name + "_volts", PortType.number("V"), PimFactory.NO_VOLTAGE)
              .onChange(volts -> resolve());
    }
    analogFunctions = with(analogFunctions, function);
  }

  /** A snapshot need not compare a list that cannot change. */
  private static <T> List<T> with(List<T> list, T more) {
    List<T> longer = new ArrayList<>(list);
    longer.add(more);
    return List.copyOf(longer);
  }

  /** Call this when the routing has changed. */
  void findReaders() {
    List<Runnable> found = new ArrayList<>();
    for (PinFunction function : functions) {
      if (function.readsChipDriveOn(this)) {
        found.add(function::updateInput);
      }
    }
    readers = found.toArray(NOBODY);
  }

  boolean isLazy() {
    return control.lazyLevel() != Drive.FLOATING;
  }

  /** Makes each change of the level reach the functions and the outside. */
  void observe() {
    control.observe();
  }

  /** Floating when nothing drives or pulls the pin. */
  Drive state() {
    Drive lazy = control.lazyLevel();
    return lazy == Drive.FLOATING ? state : lazy;
  }

  Drive external() {
    return external;
  }

  /** The state that the pin would have as an input. */
  Drive stateAsInput() {
    return external == Drive.FLOATING ? control.pull() : external;
  }

  /** The voltage from outside, or NaN. */
  double appliedVolts() {
    return applied == null
            || outside.get() != Drive.FLOATING
            || applied.get() == PimFactory.NO_VOLTAGE
        ? Double.NaN
        : applied.get();
  }

  /** NaN when only a pull device holds the pin, or nothing does. */
  double volts() {
    if (chip == Drive.FLOATING && (external == Drive.FLOATING || !Double.isNaN(appliedVolts()))) {
      return appliedVolts();
    }
    return state() == Drive.HIGH ? SUPPLY : 0;
  }

  /** Follows a change of anything but the port's data register. */
  void resolve() {
    double volts = appliedVolts();
    external = Double.isNaN(volts) ? outside.get() : Drive.of(volts >= SUPPLY / 2);
    owner = null;
    isOutput = control.output() != Drive.FLOATING;
    for (int i = 0; i < functions.size(); i++) {
      PinFunction function = functions.get(i);
      if (owner == null && function.takes(this)) {
        owner = function;
      }
      if (external == Drive.FLOATING) {
        external = function.driveByNameOn(this);
      }
    }
    settle();
    for (int i = 0; i < functions.size(); i++) {
      functions.get(i).padChanged(this);
    }
    updateVolts();
  }

  /** A write to the data register leaves this until a converter takes a sample. */
  void updateVolts() {
    for (int i = 0; i < analogFunctions.size(); i++) {
      analogFunctions.get(i).update();
    }
  }

  boolean isAnalog() {
    return applied != null;
  }

  boolean isPortOutput() {
    return isOutput;
  }

  void dataChanged() {
    settle();
    for (Runnable reader : readers) {
      reader.run();
    }
  }

  /** Works out the level, and tells the port and the outside. */
  void settle() {
    chip = owner == null ? control.output() : owner.drive();
    if (chip == Drive.HIGH && control.isOpenDrain()) {
      // An open-drain output can use its pull-up, but never its pull-down.
      chip = Drive.FLOATING;
      boolean pulledDown = external == Drive.FLOATING && control.pull() == Drive.LOW;
      state = pulledDown ? Drive.FLOATING : stateAsInput();
    } else if (chip == Drive.FLOATING) {
      // The board holds a serial line or a bus at its idle level.
      boolean idle = owner != null && owner.idlesHigh() && external == Drive.FLOATING;
      state = idle ? Drive.HIGH : stateAsInput();
    } else if (external == Drive.FLOATING || external == chip) {
      state = chip;
    } else {
      state = Drive.LOW;
      String sides = chip == Drive.HIGH ? "high by the chip and low" : "low by the chip and high";
      context.warn(name, name + " is driven " + sides + " from outside; it is taken as low");
    }
    control.setLazy(
        owner == null && isOutput && !control.isOpenDrain() && external == Drive.FLOATING);
    control.levelChanged(state == Drive.HIGH);
    level.set(state == Drive.HIGH);
  }
}
