package dev.zloop.ecu.internal.part;

import dev.zloop.bus.Settings;
import dev.zloop.bus.internal.MapSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Which functions can use which pads, as the settings of a part's PIM say. */
public final class PinTable {
  /**
   * One place of a function.
   *
   * @param when the routing that puts it there, such as {@code S0L0RR = 6}; empty after reset
   * @param assumed whether no source shows this pad, or the routing that selects it
   */
  public record Use(String pad, String function, String when, boolean assumed, boolean analog) {}

  private static final Pattern PAD = Pattern.compile("P[A-Z]{1,2}\\d+");

  private final List<Use> uses = new ArrayList<>();
  private final List<String> functions = new ArrayList<>();

  /** The settings have been checked by building the chip. */
  public PinTable(Part part) {
    for (Part.ModuleInstance module : part.modules()) {
      if (module.type().equalsIgnoreCase("pim")) {
        Settings all = new MapSettings(module.settings()).section("functions");
        all.keys().forEach(name -> add(name, all.section(name)));
      }
    }
  }

  private void add(String function, Settings settings) {
    functions.add(function);
    boolean analog = settings.has("volts");
    addUse(function, settings, "", analog);
    for (Settings route : settings.sections("routes")) {
      addUse(function, route, route.text("when") + " = " + route.integer("is"), analog);
    }
  }

  private void addUse(String function, Settings place, String when, boolean analog) {
    if (place.has("pin") && PAD.matcher(place.text("pin")).matches()) {
      uses.add(new Use(place.text("pin"), function, when, place.flag("assumed"), analog));
    }
  }

  /** The functions that can use this pad, highest priority first. */
  public List<Use> on(String pad) {
    return uses.stream().filter(use -> use.pad().equals(pad)).toList();
  }

  /** The places of a function, named in any letter case. */
  public List<Use> of(String function) {
    return uses.stream().filter(use -> use.function().equalsIgnoreCase(function)).toList();
  }

  /** The functions that are on no known pad after reset. */
  public List<String> withoutPad() {
    return functions.stream()
        .filter(name -> of(name).stream().noneMatch(use -> use.when().isEmpty()))
        .toList();
  }
}
