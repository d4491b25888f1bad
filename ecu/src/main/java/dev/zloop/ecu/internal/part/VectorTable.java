package dev.zloop.ecu.internal.part;

import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The {@code vectors} sections of part files, later ones adding, moving and removing names. */
final class VectorTable {
  static final int FIRST_MASKABLE = 10;
  private static final int LAST = 123;

  private final Map<Integer, String> names = new TreeMap<>();

  /** Returns the names that the section takes away. */
  List<String> apply(YamlMap section) {
    boolean cpuHasItsVectors = !names.isEmpty();
    // All leave their places first, so that two can swap.
    Map<String, String> lifted = new HashMap<>();
    Set<String> restated = new HashSet<>();
    List<String> removed = new ArrayList<>();
    for (YamlMap.Entry entry : section.entries()) {
      for (String name : Ranges.expand(entry.key())) {
        int number = numberOf(PartBuilder.name(name, entry.key()));
        if (number >= 0) {
          if (number < FIRST_MASKABLE) {
            restated.add(name);
          }
          if (number < FIRST_MASKABLE
              && (PartBuilder.isNone(entry.value()) || entry.value().integer(0, LAST) != number)) {
            throw entry
                .key()
                .error("\"" + name + "\" belongs to the CPU, and cannot be moved or removed");
          }
          lifted.put(name, names.get(number));
          names.remove(number);
        } else if (PartBuilder.isNone(entry.value())) {
          throw entry
              .key()
              .error("no vector \"" + name + "\"" + Spelling.hint(name, names.values()));
        }
        if (PartBuilder.isNone(entry.value())) {
          removed.add(name);
        }
      }
    }
    for (YamlMap.Entry entry : section.entries()) {
      if (!PartBuilder.isNone(entry.value())) {
        List<String> all = Ranges.expand(entry.key());
        int number = (int) entry.value().integer(0, LAST + 1 - all.size());
        for (String name : all) {
          if (number < FIRST_MASKABLE && cpuHasItsVectors && !restated.contains(name)) {
            throw entry
                .key()
                .error("vectors 0 to 9 belong to the CPU; a module's is from 10 to 123");
          }
          place(lifted.getOrDefault(name, name), number++, entry.key());
        }
      }
    }
    return removed;
  }

  private void place(String name, int number, YamlNode where) {
    String owner = names.putIfAbsent(number, name);
    if (owner != null) {
      throw where.error(
          "vector "
              + number
              + " is already \""
              + owner
              + "\"; move that one too, or add \""
              + owner
              + ": none\"");
    }
  }

  /** Takes away the vectors whose names start with a module's, and returns their names. */
  List<String> removeOf(String module) {
    List<String> removed = new ArrayList<>();
    for (int number = FIRST_MASKABLE; number <= LAST; number++) {
      String name = names.get(number);
      if (name != null && name.regionMatches(true, 0, module, 0, module.length())) {
        removed.add(name);
        names.remove(number);
      }
    }
    return removed;
  }

  /** -1 if there is none of this name. */
  int numberOf(String name) {
    for (Map.Entry<Integer, String> vector : names.entrySet()) {
      if (vector.getValue().equalsIgnoreCase(name)) {
        return vector.getKey();
      }
    }
    return -1;
  }

  /** The vectors from this number up, in order. */
  Map<String, Integer> from(int first) {
    Map<String, Integer> vectors = new LinkedHashMap<>();
    for (Map.Entry<Integer, String> vector : names.entrySet()) {
      if (vector.getKey() >= first) {
        vectors.put(vector.getValue(), vector.getKey());
      }
    }
    return Collections.unmodifiableMap(vectors);
  }
}
