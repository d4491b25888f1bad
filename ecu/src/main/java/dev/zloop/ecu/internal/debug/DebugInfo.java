package dev.zloop.ecu.internal.debug;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The debug information of one or more images. It is immutable. */
public final class DebugInfo {
  public static final DebugInfo NONE = new DebugInfo(List.of(), List.of(), List.of(), List.of());

  private record Identity(String image, String name, int address) {}

  private final LineTable lines;
  private final NavigableMap<Integer, Subprogram> functions = new TreeMap<>();
  private final List<Global> globals;
  private final Map<String, List<Global>> globalsByName = new HashMap<>();
  private final List<String> warnings;

  /** Of several declarations of one variable, that with the most complete type is kept. */
  public DebugInfo(
      List<LineTable.Row> rows,
      List<Subprogram> functions,
      List<Global> globals,
      List<String> warnings) {
    lines = new LineTable(rows);
    functions.forEach(function -> this.functions.putIfAbsent(function.start(), function));
    Map<Identity, Global> distinct = new LinkedHashMap<>();
    for (Global global : globals) {
      distinct.merge(
          new Identity(global.unit().image(), global.name(), global.address()),
          global,
          (first, later) -> later.type().size() > first.type().size() ? later : first);
    }
    this.globals =
        distinct.values().stream().sorted(Comparator.comparingInt(Global::address)).toList();
    for (Global global : this.globals) {
      globalsByName.computeIfAbsent(global.name(), name -> new ArrayList<>(1)).add(global);
    }
    this.warnings = List.copyOf(warnings);
  }

  public static DebugInfo merge(List<DebugInfo> all) {
    if (all.size() == 1) {
      return all.get(0);
    }
    return new DebugInfo(
        all.stream().flatMap(each -> each.lines.rows().stream()).toList(),
        all.stream().flatMap(each -> each.functions.values().stream()).toList(),
        all.stream().flatMap(each -> each.globals.stream()).toList(),
        all.stream().flatMap(each -> each.warnings.stream()).toList());
  }

  public LineTable lines() {
    return lines;
  }

  /** In order of address. Assembly source has none. */
  public List<Subprogram> functions() {
    return List.copyOf(functions.values());
  }

  /** The function whose code holds this address. */
  public Optional<Subprogram> functionAt(int address) {
    return Optional.ofNullable(functions.floorEntry(address))
        .map(Map.Entry::getValue)
        .filter(function -> address < function.end());
  }

  /** In order of address, with static locals and the registers that headers declare. */
  public List<Global> globals() {
    return globals;
  }

  /** The variables of this name, in any image, file or function. */
  public List<Global> globals(String name) {
    return List.copyOf(globalsByName.getOrDefault(name, List.of()));
  }

  /** The variable that holds this address. Of several, as with registers, the last to start. */
  public Optional<Global> globalAt(int address) {
    return globals.stream()
        .filter(global -> address >= global.address() && address < global.end())
        .reduce((first, later) -> later);
  }

  /** One complete message for each image whose information is damaged. */
  public List<String> warnings() {
    return warnings;
  }
}
