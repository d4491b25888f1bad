package dev.zloop.bench.internal.database;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the schedule tables of an LDF file, and makes master requests of their commands. */
final class LdfTables {
  private static final int UNUSED = 0xFF;

  /** What LIN 2.0 assigns to take a frame's identifier away. */
  private static final int NO_IDENTIFIER = 0x40;

  private static final int IDENTIFIERS_IN_A_RANGE = 4;

  private final LdfEntry root;
  private final Map<String, Message> frames;
  private final Map<String, LdfEntry> sporadic;
  private final Map<String, LdfEntry> eventTriggered;
  private final Map<String, LdfEntry> nodes;

  LdfTables(LdfEntry root, Map<String, Message> frames) {
    this.root = root;
    this.frames = frames;
    sporadic = byName("Sporadic_frames");
    eventTriggered = byName("Event_triggered_frames");
    nodes = byName("Node_attributes");
  }

  private Map<String, LdfEntry> byName(String section) {
    Map<String, LdfEntry> entries = new HashMap<>();
    root.section(section).forEach(entry -> entries.put(entry.name(), entry));
    return entries;
  }

  Map<String, Ldf.Table> read() {
    Set<String> resolvers =
        eventTriggered.values().stream().map(entry -> entry.word(0)).collect(Collectors.toSet());
    Map<String, Ldf.Table> tables = new LinkedHashMap<>();
    for (LdfEntry table : root.section("Schedule_tables")) {
      if (table.body().stream().anyMatch(entry -> !entry.body().isEmpty())) {
        tables.put(table.name(), withCommands(table));
        continue;
      }
      List<Ldf.Slot> slots = table.body().stream().map(this::slot).toList();
      tables.put(
          table.name(),
          new Ldf.Table(
              slots,
              !resolvers.contains(table.name())
                  && slots.stream().anyMatch(slot -> !slot.frames().isEmpty()),
              ""));
    }
    return tables;
  }

  /**
   * Even the standard's own example has a command that cannot be built, which spoils only its
   * table.
   */
  private Ldf.Table withCommands(LdfEntry table) {
    try {
      return new Ldf.Table(table.body().stream().map(this::slot).toList(), false, "");
    } catch (InputException e) {
      return new Ldf.Table(List.of(), false, String.valueOf(e.getMessage()));
    }
  }

  private Ldf.Slot slot(LdfEntry entry) {
    if (!entry.word(0).equalsIgnoreCase("delay") || entry.time(1) < Time.micros(100)) {
      throw entry.error(entry.name() + " needs \"delay\" and a time of at least 0.1 ms");
    }
    LdfEntry group = sporadic.get(entry.name());
    LdfEntry event = eventTriggered.get(entry.name());
    if (group != null) {
      return slot(entry, Ldf.Kind.SPORADIC, 0, members(group, 0), List.of());
    }
    if (event != null) {
      return slot(
          entry,
          Ldf.Kind.EVENT_TRIGGERED,
          id(event),
          members(event, idPosition(event) + 1),
          List.of());
    }
    if (!entry.body().isEmpty() || (entry.is("MasterReq") && !frames.containsKey(entry.name()))) {
      return slot(
          entry,
          Ldf.Kind.MASTER_REQUEST,
          LinProtocol.MASTER_REQUEST,
          List.of(),
          entry.body().isEmpty() ? List.of() : command(entry.list()));
    }
    if (entry.is("SlaveResp")) {
      return slot(entry, Ldf.Kind.SLAVE_RESPONSE, LinProtocol.SLAVE_RESPONSE, List.of(), List.of());
    }
    Message frame = frame(entry, entry.name());
    return slot(entry, Ldf.Kind.UNCONDITIONAL, frame.id(), List.of(frame), List.of());
  }

  private static Ldf.Slot slot(
      LdfEntry entry, Ldf.Kind kind, int id, List<Message> carried, List<Integer> command) {
    return new Ldf.Slot(kind, id, carried, command, entry.time(1), entry.line());
  }

  /** From LIN 2.1 on, the name of a table comes before the identifier. */
  private static int idPosition(LdfEntry event) {
    return Quantities.integer(event.word(0)).isPresent() ? 0 : 1;
  }

  private static int id(LdfEntry event) {
    return (int) event.integer(idPosition(event), 0, LinProtocol.HIGHEST_ID, "the identifier");
  }

  private List<Message> members(LdfEntry group, int first) {
    int count = group.values().size() - first;
    if (count < 1 || count > LinProtocol.HIGHEST_ID) {
      throw group.error(group.name() + " must have 1 to 63 frames");
    }
    return group.values().stream().skip(first).map(name -> frame(group, name)).toList();
  }

  private Message frame(LdfEntry at, String name) {
    Message frame = frames.get(name);
    if (frame == null) {
      throw at.error("there is no frame " + name + Spelling.hint(name, frames.keySet()));
    }
    return frame;
  }

  /** The node configuration services of LIN 2.2A, section 4.2.5, and of LIN 2.0. */
  private List<Integer> command(LdfEntry call) {
    return switch (call.name().toLowerCase(Locale.ROOT)) {
      case "freeformat" -> bytes(call, 0, Long.BYTES);
      case "conditionalchangenad" -> request(bytes(call, 0, 1).get(0), 0xB3, bytes(call, 1, 5));
      case "datadump" -> request(nad(call), 0xB4, bytes(call, 1, 5));
      case "saveconfiguration" -> request(nad(call), 0xB6, List.of());
      case "assignnad" ->
          request(
              node(call).find("initial_NAD").map(nad -> bytes(nad, 0, 1).get(0)).orElse(nad(call)),
              0xB0,
              assignment(
                  call,
                  node(call).get("product_id").integer(1, 0, 0xFFFF, "the function"),
                  nad(call)));
      case "assignframeid", "unassignframeid" ->
          request(
              nad(call),
              0xB1,
              assignment(
                  call,
                  messageId(call),
                  call.is("AssignFrameId") ? protectedId(call, call.word(1)) : NO_IDENTIFIER));
      case "assignframeidrange" -> request(nad(call), 0xB7, range(call));
      default -> throw call.error(call.name() + " is not a command of a schedule table");
    };
  }

  private static List<Integer> request(int nad, int service, List<Integer> data) {
    List<Integer> bytes = new ArrayList<>(List.of(nad, data.size() + 1, service));
    bytes.addAll(data);
    bytes.addAll(Collections.nCopies(Long.BYTES - bytes.size(), UNUSED));
    return List.copyOf(bytes);
  }

  private List<Integer> assignment(LdfEntry call, long subject, int value) {
    int supplier = (int) node(call).get("product_id").integer(0, 0, 0xFFFF, "the supplier");
    return List.of(
        supplier & 0xFF,
        supplier >> Byte.SIZE,
        (int) subject & 0xFF,
        (int) subject >> Byte.SIZE,
        value);
  }

  /** Only LIN 2.0 gives a frame a message identifier. Without one, this is the wildcard. */
  private long messageId(LdfEntry call) {
    LdfEntry frame = node(call).get("configurable_frames").get(call.word(1));
    return frame.values().isEmpty()
        ? 0xFFFF
        : frame.integer(0, 0, 0xFFFF, "the message identifier");
  }

  private List<Integer> range(LdfEntry call) {
    if (call.values().size() > 2) {
      return bytes(call, 1, 1 + IDENTIFIERS_IN_A_RANGE);
    }
    List<Integer> data = new ArrayList<>(bytes(call, 1, 1));
    List<LdfEntry> configurable = node(call).get("configurable_frames").body();
    for (int i = data.get(0); data.size() <= IDENTIFIERS_IN_A_RANGE; i++) {
      data.add(i < configurable.size() ? protectedId(call, configurable.get(i).name()) : UNUSED);
    }
    return data;
  }

  private int protectedId(LdfEntry call, String name) {
    LdfEntry event = eventTriggered.get(name);
    return LinProtocol.protect(event != null ? id(event) : frame(call, name).id());
  }

  private LdfEntry node(LdfEntry call) {
    LdfEntry node = nodes.get(call.word(0));
    if (node == null) {
      throw call.error("Node_attributes has no " + call.word(0));
    }
    return node;
  }

  private int nad(LdfEntry call) {
    return bytes(node(call).get("configured_NAD"), 0, 1).get(0);
  }

  private static List<Integer> bytes(LdfEntry entry, int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(i -> (int) entry.integer(i, 0, 0xFF, "a byte"))
        .toList();
  }
}
