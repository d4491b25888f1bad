package dev.zloop.peripherals.internal.pim;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One signal of a peripheral, such as TXD0, and the pad to which it is routed. The peripheral's
 * drive arrives on {@code from_NAME} and takes the pad from the port unless it floats; {@code
 * takes_NAME} does that for an input. The level goes back on {@code to_NAME}.
 *
 * <p>The function is also a pin under its own name, which shows its signal wherever that is routed.
 * Driving that pin drives the pad.
 */
final class PinFunction {
  /** What the peripheral sees of its pad. */
  enum Reads {
    PAD,
    /** Only what the outside drives. */
    OUTSIDE,
    NOTHING;

    static Reads of(Settings settings) {
      Map<String, Reads> all =
          new TreeMap<>(Map.of("pad", PAD, "outside", OUTSIDE, "nothing", NOTHING));
      return settings.has("reads")
          ? Lookup.named("choice of \"reads\"", settings.text("reads"), all)
          : PAD;
    }
  }

  /**
   * Applies while {@code field} holds {@code value}. It moves the function to another pad or to
   * none, and can take its input from a signal inside the chip.
   */
  private record Route(
      Field field, int value, boolean moves, @Nullable Pad pad, @Nullable Port<Boolean> signal) {}

  /** The ports of a function whose model has levels, and not only messages. */
  private record Levels(Pad named, Port<Drive> drive, Output<Boolean> input) {}

  private static final String NO_PAD = "none";

  private final @Nullable Pad usualPad;

  /** Last first, so that an earlier one overrides a later one. */
  private final List<Route> routes;

  private final boolean idlesHigh;
  private final boolean ignoresChipDrive;
  private final boolean onlyWhenTaken;
  private final Reads reads;
  private final Port<Boolean> takes;
  private final @Nullable Levels levels;

  private @Nullable Pad pad;
  private @Nullable Port<Boolean> signal;
  private boolean lastInput;

  PinFunction(
      PeripheralContext context,
      String name,
      Settings settings,
      Map<String, Pad> pads,
      Map<String, Port<Boolean>> signals,
      RoutingRegisters routing,
      Runnable reroute) {
    idlesHigh = settings.flag("idlesHigh");
    ignoresChipDrive = settings.flag("ignoresChipDrive");
    reads = Reads.of(settings);
    usualPad = padIn(settings, pads);
    pad = usualPad;
    takes = context.input("takes_" + name, PortType.LEVEL, settings.flag("takesPad"));
    onlyWhenTaken = settings.flag("onlyWhenTaken");
    takes.onChange(
        level -> {
          if (onlyWhenTaken) {
            reroute.run();
          } else {
            resolvePad();
          }
        });
    levels = settings.flag("noLevels") ? null : declareLevels(context, name, pads);

    List<Route> latestFirst = new ArrayList<>();
    for (Settings route : settings.sections("routes")) {
      // This is for whoever lists the pins.
      route.flag("assumed");
      Port<Boolean> source = null;
      if (route.has("signal")) {
        source = Lookup.named("signal", route.text("signal"), signals);
        source.onChange(level -> updateInput());
      }
      Field field = routing.field(route.text("when"));
      int value = Lookup.number(route, "is", 0, 0xFF);
      latestFirst.add(0, new Route(field, value, route.has("pin"), padIn(route, pads), source));
    }
    routes = List.copyOf(latestFirst);
  }

  private @Nullable Pad padIn(Settings settings, Map<String, Pad> pads) {
    if (!settings.has("pin") || settings.text("pin").equals(NO_PAD)) {
      return null;
    }
    Pad found = Lookup.named("pin", settings.text("pin"), pads);
    found.share(this);
    return found;
  }

  private Levels declareLevels(PeripheralContext context, String name, Map<String, Pad> pads) {
    if (pads.containsKey(name)) {
      throw new InputException("the function " + name + " has the name of a pin");
    }
    var named = new Pad(context, name, new NamedPin(), idlesHigh);
    pads.put(name, named);
    named.share(this);
    named.outside().onChange(drive -> resolvePad());
    Port<Drive> drive = context.input("from_" + name, PortType.DRIVE);
    drive.onChange(
        next -> {
          named.resolve();
          resolvePad();
        });
    Output<Boolean> input = context.output("to_" + name, PortType.LEVEL, idlesHigh);
    input.computeUntilObserved(
        () -> signal == null && followsLazyPad() ? levelOfPad() : lastInput, this::observePads);
    lastInput = idlesHigh;
    return new Levels(named, drive, input);
  }

  void chooseRoute() {
    pad = onlyWhenTaken && !takes.get() ? null : usualPad;
    signal = null;
    for (Route route : routes) {
      if (route.field().get() == route.value()) {
        pad = route.moves() ? route.pad() : pad;
        signal = route.signal() == null ? signal : route.signal();
      }
    }
  }

  boolean idlesHigh() {
    return idlesHigh;
  }

  Drive drive() {
    return levels == null ? Drive.FLOATING : levels.drive.get();
  }

  boolean takes(Pad asking) {
    return asking == pad
        ? takes.get() || drive() != Drive.FLOATING
        : levels != null && asking == levels.named && drive() != Drive.FLOATING;
  }

  Drive driveByNameOn(Pad asking) {
    return asking == pad && levels != null ? levels.named.outside().get() : Drive.FLOATING;
  }

  boolean readsChipDriveOn(Pad asking) {
    return asking == pad && levels != null && reads == Reads.PAD && !ignoresChipDrive;
  }

  void padChanged(Pad changed) {
    if (changed == pad || pad == null) {
      updateInput();
    }
  }

  void updateInput() {
    if (levels == null || reads == Reads.NOTHING) {
      return;
    }
    if (pad != null) {
      levels.named.settle();
    }
    lastInput = signal != null ? signal.get() : levelOf(pad == null ? levels.named : pad);
    levels.input.set(lastInput);
  }

  private boolean followsLazyPad() {
    return pad != null && readsChipDriveOn(pad) && pad.isLazy();
  }

  private void observePads() {
    if (reads == Reads.PAD && !ignoresChipDrive) {
      if (usualPad != null) {
        usualPad.observe();
      }
      for (Route route : routes) {
        if (route.pad() != null) {
          route.pad().observe();
        }
      }
    }
  }

  /** The pin that has the function's own name. */
  private final class NamedPin implements Pad.Control {
    @Override
    public Drive pull() {
      return Drive.of(levelOfPad());
    }

    @Override
    public Drive lazyLevel() {
      return followsLazyPad() ? pull() : Drive.FLOATING;
    }

    @Override
    public void observe() {
      observePads();
    }
  }

  /** What the named pin shows while neither the peripheral nor the outside drives it. */
  private boolean levelOfPad() {
    return pad == null || reads == Reads.NOTHING ? idlesHigh : levelOf(pad);
  }

  private boolean levelOf(Pad source) {
    Drive state =
        reads == Reads.OUTSIDE
            ? source.external()
            : ignoresChipDrive ? source.stateAsInput() : source.state();
    return state == Drive.FLOATING ? idlesHigh : state == Drive.HIGH;
  }

  private void resolvePad() {
    if (pad != null) {
      pad.resolve();
    }
  }
}
