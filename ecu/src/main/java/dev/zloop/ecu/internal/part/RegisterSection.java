package dev.zloop.ecu.internal.part;

import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code registers} section of a user's part file. */
final class RegisterSection {
  private static final Pattern BITS = Pattern.compile("(\\d{1,2})(?:\\s*-\\s*(\\d{1,2}))?");

  private RegisterSection() {}

  /** {@code modules} are the names to which a register's own name can assign it. */
  static RegisterTable apply(YamlMap section, RegisterTable table, Collection<String> modules) {
    if (section.entries().isEmpty()) {
      return table;
    }
    Map<String, RegisterTable.Entry> entries = new LinkedHashMap<>();
    table.entries().forEach(entry -> entries.put(entry.name(), entry));
    for (YamlMap.Entry entry : section.entries()) {
      String typed = PartBuilder.name(entry.name(), entry.key());
      String name = PartBuilder.spellingIn(entries.keySet(), typed);
      RegisterTable.Entry old = entries.remove(name);
      if (!PartBuilder.isNone(entry.value())) {
        entries.put(
            name, read(name, entry.value(), old == null ? moduleOf(name, modules) : old.module()));
      } else if (old == null) {
        throw entry
            .key()
            .error("no register \"" + name + "\"" + Spelling.hint(name, entries.keySet()));
      }
    }
    return RegisterTable.of(entries.values());
  }

  private static RegisterTable.Entry read(String name, YamlNode node, String module) {
    if (!(node instanceof YamlMap details)) {
      return new RegisterTable.Entry(name, module, PartBuilder.address(node), 1, List.of());
    }
    details.allowOnly("at", "size", "module", "fields");
    int size = details.has("size") ? (int) details.get("size").integer(1, Integer.BYTES) : 1;
    List<RegisterTable.BitField> fields = new ArrayList<>();
    for (YamlMap.Entry field : details.section("fields").entries()) {
      fields.add(field(field, Byte.SIZE * size));
    }
    return new RegisterTable.Entry(
        name,
        details.has("module")
            ? PartBuilder.name(details.get("module").text(), details.get("module"))
            : module,
        PartBuilder.address(details.get("at")),
        size,
        List.copyOf(fields));
  }

  private static RegisterTable.BitField field(YamlMap.Entry entry, int bits) {
    Matcher match = BITS.matcher(entry.value().text().strip());
    if (match.matches()) {
      int one = Integer.parseInt(match.group(1));
      int other = match.group(2) == null ? one : Integer.parseInt(match.group(2));
      if (Math.max(one, other) < bits) {
        return new RegisterTable.BitField(
            PartBuilder.name(entry.name(), entry.key()),
            Math.min(one, other),
            Math.abs(one - other) + 1);
      }
    }
    throw entry.value().isNot("a bit from 0 to " + (bits - 1) + ", or a run of them such as 0-3");
  }

  /** The longest module's name that the register's starts with, or else the register's own. */
  private static String moduleOf(String register, Collection<String> modules) {
    return modules.stream()
        .filter(module -> register.regionMatches(true, 0, module, 0, module.length()))
        .max(Comparator.comparing(String::length))
        .orElse(register);
  }
}
