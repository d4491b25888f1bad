package dev.zloop.bench.internal.lin;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.peripherals.internal.lin.LinMaster;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import dev.zloop.peripherals.internal.lin.LinSlot;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the master's schedule from a bench file. */
public final class ScheduleReader {
  private static final Schema CHECKSUMS = Schema.choice("enhanced", "classic");
  private static final Key SEND =
      Key.of("send", Schema.QUANTITY, "The identifier of a frame that the master publishes.");
  private static final Key DATA = Key.of("data", Schema.TEXT, "Its 1 to 8 bytes in hexadecimal.");
  private static final Key REQUEST =
      Key.of("request", Schema.QUANTITY, "The identifier of a frame that a slave publishes.");
  private static final Key LENGTH = Key.of("length", Schema.QUANTITY, "Its number of data bytes.");
  private static final Key WAKE_UP =
      Key.of("wake-up", Schema.QUANTITY, "The length of a dominant pulse.");
  private static final Key PAUSE = Key.of("pause", Schema.QUANTITY, "A time of silence.");
  private static final Key OWN_CHECKSUM = Key.of("checksum", CHECKSUMS, "This frame's checksum.");
  private static final Key OWN_SLOT =
      Key.of("slot", Schema.QUANTITY, "The time until the next entry.");
  private static final Key FAULT =
      Key.of("fault", Schema.choice("parity", "checksum"), "What to send wrongly.");

  static final Key SCHEDULE =
      Key.of(
          "lin.schedule",
          new Schema.ListOf(
              Schema.section(
                  SEND, DATA, REQUEST, LENGTH, WAKE_UP, PAUSE, OWN_CHECKSUM, OWN_SLOT, FAULT)),
          "What the bench does as the LIN master.");
  static final Key CHECKSUM =
      Key.of("lin.checksum", CHECKSUMS, "The usual checksum; default: enhanced.");
  static final Key SLOT =
      Key.of(
          "lin.slot",
          Schema.QUANTITY,
          "The usual slot; default: the least multiple of 10ms that fits.");
  static final Key START =
      Key.of("lin.start", Schema.QUANTITY, "When the schedule begins; default: 100ms.");
  static final Key ROUNDS =
      Key.of("lin.rounds", Schema.QUANTITY, "How often it runs; default: for ever.");

  /** The time that LIN gives a slave to get ready. */
  private static final long DEFAULT_START = Time.millis(100);

  private static final long SLOT_STEP = Time.millis(10);
  private static final long LONGEST_PULSE = Time.seconds(60);

  private final Config config;
  private final long bitTime;

  private ScheduleReader(Config config, long bitTime) {
    this.config = config;
    this.bitTime = bitTime;
  }

  /**
   * Empty if the bench is not the master. A {@code schedule} takes the place of the LDF's usual
   * table.
   */
  static Optional<LinMaster.Schedule> read(
      Config config, long bitTime, @Nullable LinNetwork network) {
    if (config.node(SCHEDULE).isPresent() && config.node(LinNetwork.TABLE).isPresent()) {
      throw config.node(SCHEDULE).get().error("give either \"schedule\" or \"table\"");
    }
    List<List<LinSlot>> tables =
        network == null || config.node(SCHEDULE).isPresent()
            ? List.of(
                config.items(SCHEDULE).stream()
                    .map(new ScheduleReader(config, bitTime)::slot)
                    .toList())
            : network.tables();
    if (config.node(SLOT).isPresent() && network != null && config.node(SCHEDULE).isEmpty()) {
      throw config.node(SLOT).get().error("the LDF's tables give their own slots");
    }
    if (tables.stream().allMatch(List::isEmpty)) {
      for (Key key : List.of(CHECKSUM, SLOT, START, ROUNDS)) {
        if (config.node(key).isPresent()) {
          throw config.node(key).get().error("\"" + key.name() + "\" needs a \"schedule\"");
        }
      }
      return Optional.empty();
    }
    long start =
        config.node(START).map(node -> node.as(Quantities::duration)).orElse(DEFAULT_START);
    long rounds =
        config.node(ROUNDS).map(node -> node.integer(1, Integer.MAX_VALUE)).orElse(Long.MAX_VALUE);
    return Optional.of(
        new LinMaster.Schedule(
            bitTime,
            start,
            tables.stream().limit(tables.size() - 1L).flatMap(List::stream).toList(),
            rounds,
            tables.get(tables.size() - 1)));
  }

  /** The checksum that the bench file gives all frames but the diagnostic ones. */
  static Optional<LinProtocol.Checksum> givenChecksum(Config config, int id) {
    return config
        .node(CHECKSUM)
        .filter(usual -> id < LinProtocol.MASTER_REQUEST)
        .map(word -> LinProtocol.Checksum.valueOf(upper(word)));
  }

  /** The slot of a frame that is given none. */
  static long usualSlot(long needed) {
    return (needed + SLOT_STEP - 1) / SLOT_STEP * SLOT_STEP;
  }

  /** One entry such as a schedule has. */
  static LinSlot slot(Config config, long bitTime, YamlNode entry) {
    return new ScheduleReader(config, bitTime).slot(entry);
  }

  /** A frame's identifier, without parity bits. */
  public static int identifier(YamlNode node) {
    long number = Quantities.integer(node.text()).orElse(-1);
    int id = (int) number & LinProtocol.HIGHEST_ID;
    if (number != id) {
      throw node.error(
          "\""
              + node.text()
              + "\" is not a LIN identifier from 0 to 0x3F"
              + (number == LinProtocol.protect(id)
                  ? "; without its parity bits it is " + Hex.of(id, 2)
                  : ""));
    }
    return id;
  }

  private LinSlot slot(YamlNode node) {
    if (SEND.in(node).isPresent()) {
      node.map().allowOnly("send", "data", "checksum", "slot", "fault");
      List<Integer> data = node.map().get(DATA.name()).as(ScheduleReader::bytes);
      return frame(node, SEND, data.size(), data);
    }
    if (REQUEST.in(node).isPresent()) {
      node.map().allowOnly("request", "length", "checksum", "slot", "fault");
      return frame(
          node,
          REQUEST,
          (int) node.map().get(LENGTH.name()).integer(1, LinProtocol.MAX_BYTES),
          List.of());
    }
    if (WAKE_UP.in(node).isPresent()) {
      YamlNode length = node.map().allowOnly("wake-up", "slot").get(WAKE_UP.name());
      long pulse = Value.period(length);
      if (pulse > LONGEST_PULSE) {
        throw length.isNot("at most 60s");
      }
      return new LinSlot.WakeUp(pulse, duration(node, pulse + bitTime));
    }
    if (PAUSE.in(node).isPresent()) {
      return new LinSlot.Pause(Value.period(node.map().allowOnly("pause").get(PAUSE.name())));
    }
    throw node.error("an entry of a schedule has \"send\", \"request\", \"wake-up\" or \"pause\"");
  }

  private LinSlot frame(YamlNode node, Key kind, int length, List<Integer> data) {
    int id = identifier(kind.in(node).orElseThrow());
    LinProtocol.Checksum checksum =
        OWN_CHECKSUM
            .in(node)
            .map(word -> LinProtocol.Checksum.valueOf(upper(word)))
            .or(() -> givenChecksum(config, id))
            .orElse(
                id < LinProtocol.MASTER_REQUEST
                    ? LinProtocol.Checksum.ENHANCED
                    : LinProtocol.Checksum.CLASSIC);
    LinSlot.Fault fault =
        FAULT.in(node).map(word -> LinSlot.Fault.valueOf(upper(word))).orElse(LinSlot.Fault.NONE);
    if (fault == LinSlot.Fault.CHECKSUM && data.isEmpty()) {
      throw node.error("the checksum of a request is the slave's, so the master cannot spoil it");
    }
    return new LinSlot.Frame(
        id,
        length,
        data,
        checksum,
        fault,
        duration(node, LinProtocol.longestFrame(length, bitTime)));
  }

  private long duration(YamlNode node, long needed) {
    long duration =
        OWN_SLOT.in(node).or(() -> config.node(SLOT)).map(Value::period).orElse(usualSlot(needed));
    if (duration < needed) {
      throw node.error(
          "the slot is " + Time.format(duration) + ", but this may take " + Time.format(needed));
    }
    return duration;
  }

  private static String upper(YamlNode word) {
    return word.text().toUpperCase(Locale.ROOT);
  }

  private static List<Integer> bytes(String text) {
    List<Integer> bytes = new ArrayList<>();
    for (String word : text.strip().split("[\\s,.]+", -1)) {
      String digits = word.replaceFirst("^0[xX]", "");
      if (!digits.matches("(\\p{XDigit}{2}){1,8}")
          || bytes.size() + digits.length() / 2 > LinProtocol.MAX_BYTES) {
        throw new InputException("\"" + text + "\" is not 1 to 8 bytes such as \"01 A2\"");
      }
      for (byte next : HexFormat.of().parseHex(digits)) {
        bytes.add(Byte.toUnsignedInt(next));
      }
    }
    return List.copyOf(bytes);
  }
}
