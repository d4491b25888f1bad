package dev.zloop.bench.internal.database;

import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a LIN description file of version 1.3 to 2.2, SAE J2602 or ISO 17987. */
public final class LdfReader {
  private static final int MAX_FRAME_ID = 0x3D;
  private static final int MAX_SCALES = 256;

  private final LdfEntry root;
  private final Map<String, LdfEntry> signals = new HashMap<>();
  private final Map<String, Encoding> encodings = new HashMap<>();
  private final Map<String, Message> frames = new LinkedHashMap<>();
  private final Map<String, List<String>> leftOut = new LinkedHashMap<>();
  private final Set<Integer> classic = new HashSet<>();
  private final Set<String> classicNodes = new HashSet<>();
  private final boolean isBigEndian;
  private final boolean isVersion1;
  private int signalCount;

  private LdfReader(LdfEntry root) {
    this.root = root;
    isBigEndian = root.find("LIN_sig_byte_order_big_endian").isPresent();
    isVersion1 = root.get("LIN_protocol_version").word(0).startsWith("1.");
  }

  public static Ldf read(Path file) {
    return new LdfReader(LdfEntry.read(file)).read();
  }

  private Ldf read() {
    LdfEntry speed = root.get("LIN_speed");
    double baud = speed.quantity(0, "kbps").doubleValue() * 1000;
    if (baud < 1000 || baud > 250_000) {
      throw speed.error("LIN_speed must be from 1 to 250 kbps");
    }
    List<String> nodes = new ArrayList<>(List.of(root.get("Nodes").get("Master").word(0)));
    root.get("Nodes").find("Slaves").ifPresent(slaves -> nodes.addAll(slaves.values()));
    Map<String, Ldf.Slave> slaves = slaves();
    for (LdfEntry signal : root.section("Signals")) {
      if (signals.put(signal.name(), signal) != null) {
        throw signal.error("there are two signals called " + signal.name());
      }
    }
    readEncodings();
    for (LdfEntry frame : root.section("Frames")) {
      if (frames.put(frame.name(), frame(frame)) != null) {
        throw frame.error("there are two frames called " + frame.name());
      }
      Database.requireWithinLimits(frames.size(), signalCount, frame::error);
    }
    return new Ldf(
        new Database(nodes, List.copyOf(frames.values()), leftOut),
        (int) Math.round(baud),
        nodes.get(0),
        slaves,
        classic,
        new LdfTables(root, frames).read());
  }

  private Map<String, Ldf.Slave> slaves() {
    Map<String, Ldf.Slave> slaves = new LinkedHashMap<>();
    for (LdfEntry node : root.section("Diagnostic_addresses")) {
      slaves.put(
          node.name(),
          new Ldf.Slave(
              (int) node.integer(0, 0, 0xFF, "the address"), Ldf.Slave.DEFAULT_REPLY_DELAY, 0));
    }
    for (LdfEntry node : root.section("Node_attributes")) {
      if (node.find("LIN_protocol")
          .filter(version -> version.word(0).startsWith("1."))
          .isPresent()) {
        classicNodes.add(node.name());
      }
      node.find("configured_NAD")
          .ifPresent(
              nad ->
                  slaves.put(
                      node.name(),
                      new Ldf.Slave(
                          (int) nad.integer(0, 0, 0xFF, "the value"),
                          node.find("P2_min")
                              .map(time -> time.time(0))
                              .orElse(Ldf.Slave.DEFAULT_REPLY_DELAY),
                          node.find("ST_min").map(time -> time.time(0)).orElse(0L))));
    }
    return slaves;
  }

  private void readEncodings() {
    Map<String, Encoding> types = new HashMap<>();
    root.section("Signal_encoding_types").forEach(type -> types.put(type.name(), encoding(type)));
    for (LdfEntry use : root.section("Signal_representation")) {
      Encoding encoding = types.get(use.name());
      if (encoding == null) {
        throw use.error(
            "there is no encoding type " + use.name() + Spelling.hint(use.name(), types.keySet()));
      }
      use.values().forEach(signal -> encodings.put(signal, encoding));
    }
  }

  private static Encoding encoding(LdfEntry type) {
    List<Encoding.Scale> scales = new ArrayList<>();
    Map<Long, String> names = new LinkedHashMap<>();
    String unit = "";
    long widest = -1;
    for (LdfEntry entry : type.body()) {
      if (entry.is("logical_value") && entry.values().size() > 1) {
        names.put(entry.number(0).longValue(), entry.word(1));
      } else if (entry.is("physical_value")) {
        if (entry.values().size() > 5 || scales.size() == MAX_SCALES) {
          throw entry.error(
              "an encoding has up to 256 of physical_value, each with four numbers and a unit");
        }
        var scale =
            new Encoding.Scale(
                entry.number(0).longValue(),
                entry.number(1).longValue(),
                entry.number(2),
                entry.number(3));
        scales.add(scale);
        if (scale.last() - scale.first() > widest) {
          widest = scale.last() - scale.first();
          unit = entry.values().size() > 4 ? entry.word(4).strip() : "";
        }
      }
    }
    return new Encoding(
        Encoding.Kind.UNSIGNED, scales.isEmpty() ? Encoding.PLAIN.scales() : scales, unit, names);
  }

  private Message frame(LdfEntry frame) {
    int id = (int) frame.integer(0, 0, MAX_FRAME_ID, "the identifier");
    // LIN 1 codes the length in the top two bits of the identifier.
    int length =
        frame.values().size() > 2
            ? (int) frame.integer(2, 1, Long.BYTES, "the length")
            : Math.max(2, 1 << (id >> 4));
    boolean isClassic =
        isVersion1 || id >= LinProtocol.MASTER_REQUEST || classicNodes.contains(frame.word(1));
    Map<String, Signal> placed = new LinkedHashMap<>();
    for (LdfEntry use : frame.body()) {
      LdfEntry signal = signals.get(use.name());
      if (signal == null) {
        throw use.error(
            "there is no signal " + use.name() + Spelling.hint(use.name(), signals.keySet()));
      }
      if (use.values().size() > 1) {
        throw use.error("a semicolon is missing after " + use.name());
      }
      isClassic |= signal.values().stream().anyMatch(classicNodes::contains);
      int size = (int) signal.integer(0, 1, Long.SIZE, "the size");
      int offset = (int) use.integer(0, 0, Long.SIZE - 1, "the offset");
      boolean crossesBytes = offset % Byte.SIZE + size > Byte.SIZE && signal.body().isEmpty();
      if (offset + size > length * Byte.SIZE) {
        leaveOut("not within its frame's length", frame, use);
      } else if (isBigEndian && crossesBytes && (offset | size) % Byte.SIZE != 0) {
        leaveOut("big-endian, and not whole bytes", frame, use);
      } else {
        parts(signal, new Signal.Place(offset, size, isBigEndian && crossesBytes))
            .forEach(part -> placed.put(part.name(), part));
      }
    }
    signalCount += placed.size();
    if (isClassic) {
      classic.add(id);
    }
    return new Message(
        frame.name(),
        id,
        false,
        length,
        List.of(frame.word(1)),
        0,
        0,
        List.copyOf(placed.values()));
  }

  private void leaveOut(String reason, LdfEntry frame, LdfEntry signal) {
    leftOut
        .computeIfAbsent(reason, first -> new ArrayList<>())
        .add(frame.name() + "." + signal.name());
  }

  /** The signal itself, or each byte of an array. */
  private List<Signal> parts(LdfEntry signal, Signal.Place place) {
    if (signal.body().isEmpty()) {
      return List.of(
          new Signal(
              signal.name(),
              place,
              encodings.getOrDefault(signal.name(), Encoding.PLAIN),
              signal.number(1).longValue(),
              null));
    }
    LdfEntry start = signal.list();
    if (start.values().size() * Byte.SIZE != place.size()) {
      throw signal.error(
          signal.name()
              + " has "
              + place.size()
              + " bits, but "
              + Counts.of(start.values().size(), "initial byte"));
    }
    return IntStream.range(0, start.values().size())
        .mapToObj(
            i ->
                new Signal(
                    signal.name() + "[" + i + "]",
                    new Signal.Place(place.offset() + i * Byte.SIZE, Byte.SIZE, false),
                    Encoding.PLAIN,
                    start.integer(i, 0, 0xFF, "a byte"),
                    null))
        .toList();
  }
}
