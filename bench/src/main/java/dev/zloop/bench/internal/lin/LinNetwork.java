package dev.zloop.bench.internal.lin;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.database.Ldf;
import dev.zloop.bench.internal.database.Message;
import dev.zloop.bench.internal.network.MessageModel;
import dev.zloop.bench.internal.network.Network;
import dev.zloop.bench.internal.network.NetworkKeys;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.lin.LinEvent;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import dev.zloop.peripherals.internal.lin.LinSlot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Joins the frames of an LDF file to the bus, and makes the master's slots of its schedule tables.
 */
final class LinNetwork {
  static final Key TABLE =
      Key.of(
          "lin.table",
          new Schema.ListOf(Schema.TEXT),
          "The LDF's schedule table; of several, each runs once and the last repeats.");

  private final transient Ldf ldf;
  private final transient Config config;
  private final Network network;
  private final long bitTime;
  private final Map<String, MessageModel> byName = new LinkedHashMap<>();

  /** The frames that may answer each event-triggered header. */
  private final transient Map<Integer, List<Message>> events = new HashMap<>();

  private final transient List<String> notes = new ArrayList<>();

  LinNetwork(Ldf ldf, Network network, Config config, long bitTime) {
    this.ldf = ldf;
    this.network = network;
    this.config = config;
    this.bitTime = bitTime;
    network.models().forEach(model -> byName.put(model.message().name(), model));
    network.configure().forEach(MessageModel::play);
    for (Ldf.Table table : ldf.tables().values()) {
      table.slots().stream()
          .filter(slot -> slot.kind() == Ldf.Kind.EVENT_TRIGGERED)
          .forEach(slot -> events.put(slot.id(), slot.frames()));
    }
  }

  /** The slots of each table to run. There are none if the firmware is the master. */
  List<List<LinSlot>> tables() {
    List<Value> chosen = config.values(TABLE);
    if (network.ownNodes().contains(ldf.master())) {
      if (!chosen.isEmpty()) {
        throw InputException.in(
            chosen.get(0).origin(), "the firmware is the master, so the bench runs no table");
      }
      return List.of();
    }
    if (!chosen.isEmpty()) {
      return chosen.stream().map(name -> name.as(this::slots)).toList();
    }
    List<String> usual =
        ldf.tables().entrySet().stream()
            .filter(table -> table.getValue().isForOperation())
            .map(Map.Entry::getKey)
            .toList();
    if (usual.size() != 1) {
      notes.add(
          usual.isEmpty()
              ? "LIN: the LDF has no schedule table of plain frames, so none ran; \"table\" chooses one"
              : "LIN: ran the schedule table "
                  + usual.get(0)
                  + "; \"table\" chooses among "
                  + String.join(", ", ldf.tables().keySet()));
    }
    return usual.stream()
        .limit(1)
        .map(
            name ->
                Value.from(config.origin(NetworkKeys.LIN.file()).orElseThrow(), () -> slots(name)))
        .toList();
  }

  private List<LinSlot> slots(String name) {
    Set<String> names = ldf.tables().keySet();
    Ldf.Table table =
        ldf.tables()
            .get(
                names.contains(name)
                    ? name
                    : names.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name));
    if (table == null) {
      throw new InputException(
          "the LDF has no schedule table \""
              + name
              + "\"; it has "
              + (names.isEmpty() ? "none" : String.join(", ", names)));
    }
    if (!table.fault().isEmpty()) {
      throw new InputException(table.fault());
    }
    List<LinSlot> slots = new ArrayList<>();
    for (Ldf.Slot slot : table.slots()) {
      long needed =
          LinProtocol.shortestFrame(
              slot.frames().stream().mapToInt(Message::length).max().orElse(LinProtocol.MAX_BYTES),
              bitTime);
      if (slot.duration() < needed) {
        throw new InputException(
            "the slot on line "
                + slot.line()
                + " of the LDF is "
                + Time.format(slot.duration())
                + ", but its frame takes "
                + Time.format(needed));
      }
      slots.add(new LinSlot.Deferred(() -> contents(slot), slot.duration()));
    }
    return slots;
  }

  private LinSlot contents(Ldf.Slot slot) {
    LinSlot silence = new LinSlot.Pause(slot.duration());
    return switch (slot.kind()) {
      case UNCONDITIONAL -> carrying(model(slot.frames().get(0)), slot);
      case SPORADIC ->
          slot.frames().stream()
              .map(this::model)
              .filter(MessageModel::hasChanged)
              .findFirst()
              .map(model -> carrying(model, slot))
              .orElse(silence);
      case EVENT_TRIGGERED -> frame(slot.id(), slot.frames().get(0), List.of(), slot);
      case MASTER_REQUEST ->
          slot.command().isEmpty()
              ? silence
              : diagnostic(slot.id(), slot.command(), slot.duration());
      case SLAVE_RESPONSE -> diagnostic(slot.id(), List.of(), slot.duration());
    };
  }

  private MessageModel model(Message frame) {
    return Objects.requireNonNull(byName.get(frame.name()));
  }

  private LinSlot carrying(MessageModel model, Ldf.Slot slot) {
    Message message = model.message();
    List<Integer> bytes = new ArrayList<>();
    if (model.isPlayed() || message.senders().contains(ldf.master())) {
      long data = model.nextData();
      for (int i = 1; i <= message.length(); i++) {
        bytes.add((int) (data >>> Long.SIZE - Byte.SIZE * i) & 0xFF);
      }
    }
    return frame(message.id(), message, bytes, slot);
  }

  private LinSlot frame(int id, Message like, List<Integer> data, Ldf.Slot slot) {
    LinProtocol.Checksum checksum =
        ScheduleReader.givenChecksum(config, id)
            .orElse(
                ldf.classic().contains(like.id())
                    ? LinProtocol.Checksum.CLASSIC
                    : LinProtocol.Checksum.ENHANCED);
    return new LinSlot.Frame(
        id, like.length(), data, checksum, LinSlot.Fault.NONE, slot.duration());
  }

  /** A master request, or with no data the header of a slave response. */
  static LinSlot diagnostic(int id, List<Integer> data, long duration) {
    return new LinSlot.Frame(
        id,
        LinProtocol.MAX_BYTES,
        data,
        LinProtocol.Checksum.CLASSIC,
        LinSlot.Fault.NONE,
        duration);
  }

  /** Whether a slave answers this header only when it has something to say. */
  boolean isOptional(int id) {
    return id == LinProtocol.SLAVE_RESPONSE || events.containsKey(id);
  }

  void receive(LinEvent event) {
    if (event.status() != LinEvent.Status.OK || event.data().isEmpty()) {
      return;
    }
    // The answer to an event-triggered header starts with its own frame's protected identifier.
    int id =
        events.containsKey(event.id()) ? event.data().get(0) & LinProtocol.HIGHEST_ID : event.id();
    long data = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      data = data << Byte.SIZE | (i < event.data().size() ? event.data().get(i) : 0);
    }
    for (MessageModel model : network.models()) {
      if (model.message().id() == id) {
        model.receive(data, event.data().size());
      }
    }
  }

  List<String> notes() {
    return Stream.concat(notes.stream(), network.notes().stream()).toList();
  }
}
