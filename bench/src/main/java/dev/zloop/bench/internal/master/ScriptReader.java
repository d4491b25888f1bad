package dev.zloop.bench.internal.master;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlList;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The keys that the sections {@code i2c} and {@code spi} share, and the reading of their scripts.
 */
final class ScriptReader {
  static final Key NAME = Key.of("name", Schema.TEXT, "What the results call this transfer.");
  static final Key AT = Key.of("at", Schema.QUANTITY, "Wait until this time first.");
  static final Key PAUSE = Key.of("pause", Schema.QUANTITY, "A time of silence.");
  static final Schema BYTES = new Schema.ListOf(Schema.TEXT);
  static final Key EXPECT = Key.of("expect", BYTES, "The bytes that must come back; xx is any.");

  static final int MAX_BYTES = 4096;
  private static final int MAX_ENTRIES = 10_000;
  private static final long MIN_HERTZ = 100;
  private static final long MAX_HERTZ = 25_000_000;
  private static final long DEFAULT_START = Time.millis(10);
  private static final Pattern DIGITS =
      Pattern.compile("(?i)(?:0x)?(\\p{XDigit}|(?:\\p{XDigit}{2}|xx)++)");

  final Key module;
  final Key log;
  private final String bus;
  private final Key rate;
  private final Key start;
  private final Key rounds;
  private final Key script;
  private final long defaultHertz;

  /** {@code bus} is the section's name, and {@code entryKeys} are what only its transfers have. */
  ScriptReader(String bus, String defaultModule, String defaultRate, Key... entryKeys) {
    this.bus = bus;
    defaultHertz = Quantities.frequency(defaultRate);
    module = Key.of(bus + ".module", Schema.TEXT, "The slave; default: " + defaultModule + ".");
    rate =
        Key.of(
            bus + ".rate", Schema.QUANTITY, "The clock's frequency; default: " + defaultRate + ".");
    start =
        Key.of(
            bus + ".start",
            Schema.QUANTITY,
            "When the script begins; default: 10ms, or its first \"at\".");
    rounds = Key.of(bus + ".rounds", Schema.QUANTITY, "How often it runs; default: once.");
    log = Key.of(bus + ".log", Schema.TEXT, "Write every transfer as CSV.");
    List<Key> keys =
        Stream.concat(Stream.of(entryKeys), Stream.of(EXPECT, NAME, AT, PAUSE)).toList();
    script =
        Key.of(
            bus + ".script",
            new Schema.ListOf(new Schema.Section(keys)),
            "What the bench does as the master.");
  }

  String bus() {
    return bus;
  }

  List<Key> keys(Key... more) {
    return Stream.concat(Stream.of(module, rate, start, rounds, script, log), Stream.of(more))
        .toList();
  }

  /** {@code origin} is where the section is. */
  Script read(Config config, String origin, Function<YamlNode, Script.Transfer> transfers) {
    List<YamlNode> nodes = config.items(script);
    if (nodes.isEmpty() || nodes.size() > MAX_ENTRIES) {
      throw InputException.in(origin, "\"" + bus + "\" needs a \"script\" of 1 to 10,000 entries");
    }
    List<Script.Entry> entries = new ArrayList<>();
    for (YamlNode node : nodes) {
      entries.add(
          PAUSE.in(node).isPresent()
              ? new Script.Pause(
                  at(node), Value.period(node.map().allowOnly("pause", "at").get("pause")))
              : transfers.apply(node));
    }
    long hertz = config.node(rate).map(ScriptReader::hertz).orElse(defaultHertz);
    return new Script(
        Time.seconds(1) / hertz,
        config
            .node(start)
            .map(node -> node.as(Quantities::duration))
            .orElse(AT.in(nodes.get(0)).isPresent() ? 0 : DEFAULT_START),
        config.node(rounds).map(node -> node.integer(1, Integer.MAX_VALUE)).orElse(1L),
        List.copyOf(entries));
  }

  private static long hertz(YamlNode node) {
    long hertz = node.as(Quantities::frequency);
    if (hertz < MIN_HERTZ || hertz > MAX_HERTZ) {
      throw node.isNot("from 100Hz to 25MHz");
    }
    return hertz;
  }

  static long at(YamlNode entry) {
    return AT.in(entry).map(node -> node.as(Quantities::duration)).orElse(0L);
  }

  /** Hexadecimal text such as {@code 01 A2}, or a list of numbers. Empty if the key is absent. */
  static List<Integer> bytes(Key key, YamlNode entry) {
    YamlNode node = key.in(entry).orElse(null);
    List<Integer> bytes = new ArrayList<>();
    if (node == null) {
      return bytes;
    }
    if (node instanceof YamlList list) {
      list.items()
          .forEach(
              item ->
                  bytes.add(
                      item.text().equalsIgnoreCase("xx")
                          ? Script.ANY
                          : (int) item.integer(0, 0xFF)));
    } else if (!node.text().isBlank()) {
      for (String word : node.text().strip().split("[\\s,;]+", -1)) {
        addWord(word, node, bytes);
      }
    }
    if (bytes.size() > MAX_BYTES || (!key.equals(EXPECT) && bytes.contains(Script.ANY))) {
      throw node.error(node.label() + " takes up to 4,096 bytes, and only \"expect\" takes xx");
    }
    return List.copyOf(bytes);
  }

  private static void addWord(String word, YamlNode node, List<Integer> bytes) {
    Matcher match = DIGITS.matcher(word);
    if (!match.matches()) {
      throw node.isNot("hexadecimal bytes such as \"01 A2\", or a list such as [1, 0xA2]");
    }
    String digits = match.group(1);
    for (int at = 0; at < digits.length(); at += 2) {
      String pair = digits.substring(at, Math.min(digits.length(), at + 2));
      bytes.add(pair.equalsIgnoreCase("xx") ? Script.ANY : Integer.parseInt(pair, 16));
    }
  }
}
