package dev.zloop.ecu.internal.part;

import dev.zloop.bus.internal.AddressSpace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of a part's registers, modelled or not. The table is read on first use. */
public final class RegisterTable {
  /** A named run of bits; bit 0 is the least significant. */
  public record BitField(String name, int lowestBit, int width) {}

  /** One register, or a byte or word of a wider one. */
  public record Entry(String name, String module, int address, int size, List<BitField> fields) {
    boolean covers(int at) {
      return at >= address && at < address + size;
    }

    Entry movedTo(String owner, int distance) {
      String renamed = name.startsWith(module) ? owner + name.substring(module.length()) : name;
      return new Entry(renamed, owner, address + distance, size, fields);
    }
  }

  private final List<String> resources;
  private final Set<String> absentModules;
  private @Nullable List<Entry> entries;

  /** Each of the {@code resources} changes the names that those before it give. */
  RegisterTable(List<String> resources, Set<String> absentModules) {
    this.resources = List.copyOf(resources);
    this.absentModules = Set.copyOf(absentModules);
  }

  static RegisterTable of(Collection<Entry> entries) {
    var table = new RegisterTable(List.of(), Set.of());
    table.entries = sorted(entries);
    return table;
  }

  /** In address order. A wide register comes before its bytes. */
  public synchronized List<Entry> entries() {
    if (entries == null) {
      Map<String, Entry> byName = new LinkedHashMap<>();
      for (String resource : resources) {
        read(resource, byName);
      }
      entries = resources.size() == 1 ? List.copyOf(byName.values()) : sorted(byName.values());
    }
    return entries;
  }

  private static List<Entry> sorted(Collection<Entry> entries) {
    return entries.stream()
        .sorted(Comparator.comparingInt(Entry::address).thenComparingInt(entry -> -entry.size()))
        .toList();
  }

  /** This table with the registers of one module moved by {@code distance}. */
  RegisterTable moving(String module, int distance) {
    List<Entry> moved = new ArrayList<>();
    for (Entry entry : entries()) {
      moved.add(
          entry.module().equalsIgnoreCase(module)
              ? entry.movedTo(entry.module(), distance)
              : entry);
    }
    return of(moved);
  }

  /** This table with names for {@code module}, made of those that start with its sibling's name. */
  RegisterTable copying(String sibling, String module, int distance) {
    List<Entry> all = new ArrayList<>(entries());
    for (Entry entry : entries()) {
      if (entry.module().equals(sibling) && entry.name().startsWith(sibling)) {
        all.add(entry.movedTo(module, distance));
      }
    }
    return of(all);
  }

  /**
   * The register that a byte belongs to. Both bytes of TIM0TC0 give TIM0TC0, but PWM0PER0 and
   * PWM0PER1 stay apart, since they are registers in their own right. Of two that share an address,
   * the one visible after reset is given.
   */
  public Optional<Entry> at(int address) {
    List<Entry> all = entries();
    Entry best = null;
    for (int i = all.size() - 1; i >= 0; i--) {
      Entry entry = all.get(i);
      if (entry.covers(address)
          && (best == null
              || (entry.size() > best.size() && best.name().startsWith(entry.name())))) {
        best = entry;
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * Names for the assembler: each register's address, {@code REGISTER_FIELD} for a field's lowest
   * bit number, and {@code mREGISTER_FIELD} for its mask.
   */
  public Map<String, Integer> symbols() {
    Map<String, Integer> symbols = new LinkedHashMap<>();
    for (Entry entry : entries()) {
      symbols.put(entry.name(), entry.address());
      for (BitField field : entry.fields()) {
        String name = entry.name() + "_" + field.name();
        symbols.putIfAbsent(name, field.lowestBit());
        symbols.putIfAbsent("m" + name, (int) ((1L << field.width()) - 1) << field.lowestBit());
      }
    }
    return symbols;
  }

  /** The modules in the register space, in address order. */
  Set<String> modules() {
    Set<String> modules = new LinkedHashSet<>();
    for (Entry entry : entries()) {
      if (entry.address() < AddressSpace.REGISTER_SPACE) {
        modules.add(entry.module());
      }
    }
    return modules;
  }

  private void read(String resource, Map<String, Entry> byName) {
    String module = "";
    for (String line : Resources.text(resource).split("\n", -1)) {
      if (line.startsWith("[")) {
        module = line.substring(1, line.length() - 1);
      } else if (line.startsWith("- ")) {
        Set<String> gone = Set.of(line.substring(2).split(" ", -1));
        byName
            .values()
            .removeIf(
                entry -> gone.contains(entry.name()) || gone.contains("[" + entry.module() + "]"));
      } else if (!line.isEmpty() && !line.startsWith("#") && !absentModules.contains(module)) {
        String[] words = line.split(" ", -1);
        List<BitField> fields = new ArrayList<>();
        for (int i = 3; i < words.length; i++) {
          addFields(words[i], fields);
        }
        int address = Integer.parseInt(words[0], 16);
        byName.put(
            words[2],
            new Entry(words[2], module, address, Integer.parseInt(words[1]), List.copyOf(fields)));
      }
    }
  }

  /** Reads {@code NAME@bit}, {@code NAME@bit+width} or {@code NAME(first-last)@bit}. */
  private static void addFields(String word, List<BitField> fields) {
    int at = word.indexOf('@');
    int plus = word.indexOf('+');
    int open = word.indexOf('(');
    int bit = Integer.parseInt(word, at + 1, plus < 0 ? word.length() : plus, 10);
    if (open < 0) {
      int width = plus < 0 ? 1 : Integer.parseInt(word.substring(plus + 1));
      fields.add(new BitField(word.substring(0, at), bit, width));
      return;
    }
    int dash = word.indexOf('-');
    int first = Integer.parseInt(word, open + 1, dash, 10);
    int last = Integer.parseInt(word, dash + 1, at - 1, 10);
    for (int index = first; index <= last; index++) {
      fields.add(new BitField(word.substring(0, open) + index, bit + index - first, 1));
    }
  }
}
