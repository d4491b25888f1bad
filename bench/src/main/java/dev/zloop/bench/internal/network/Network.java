package dev.zloop.bench.internal.network;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.database.Database;
import dev.zloop.bench.internal.database.Message;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** The messages of one database, as models beside one chip. */
public final class Network {
  private static final int MAX_NAMES_LISTED = 5;

  private final transient Config config;
  private final transient NetworkKeys keys;
  private final transient Database database;
  private final transient Chip chip;
  private final List<MessageModel> models = new ArrayList<>();
  private final Map<String, MessageModel> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  Network(
      Config config,
      NetworkKeys keys,
      Path file,
      Database database,
      Chip chip,
      Consumer<String> notes) {
    this.config = config;
    this.keys = keys;
    this.database = database;
    this.chip = chip;
    database
        .leftOut()
        .forEach(
            (reason, names) ->
                notes.accept(file + ": left out (" + reason + "): " + listed(names)));
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    chip.board().slots().forEach(slot -> taken.add(slot.name()));
    List<String> renamed = new ArrayList<>();
    Map<String, Integer> namesakes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Message message : database.messages()) {
      String name = message.name();
      while (!taken.add(name)) {
        name = message.name() + "_" + (namesakes.merge(message.name(), 1, Integer::sum) + 1);
      }
      if (!name.equals(message.name())) {
        renamed.add(message.name() + " (" + Hex.of(message.id(), 2) + ") is " + name);
      }
      // LIN leaves the bits between signals recessive.
      MessageModel model =
          chip.attach(
              name,
              0,
              Map.of(),
              false,
              slot -> new MessageModel(slot, message, keys == NetworkKeys.LIN ? -1 : 0));
      models.add(model);
      byName.put(name, model);
    }
    if (!renamed.isEmpty()) {
      notes.accept(file + ": since another model has the name, " + listed(renamed));
    }
  }

  private static String listed(List<String> names) {
    int shown = Math.min(names.size(), MAX_NAMES_LISTED);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  /** In the database's order. */
  public List<MessageModel> models() {
    return models;
  }

  public MessageModel find(String name) {
    MessageModel model = byName.get(name);
    if (model == null) {
      throw new InputException(
          "the database has no message \"" + name + "\"" + Spelling.hint(name, byName.keySet()));
    }
    return model;
  }

  /** The nodes that the bench file says the firmware is, as the database spells them. */
  public List<String> ownNodes() {
    return config.values(keys.node()).stream()
        .map(
            given ->
                given.as(
                    name ->
                        findNode(name)
                            .orElseThrow(
                                () ->
                                    new InputException(
                                        "the database has no node \""
                                            + name
                                            + "\"; it has "
                                            + listed(database.nodes())
                                            + Spelling.hint(name, database.nodes())))))
        .toList();
  }

  private Optional<String> findNode(String name) {
    return database.nodes().stream().filter(name::equalsIgnoreCase).findFirst();
  }

  /** Sets the bench file's values, and gives the messages that it asks to have played. */
  public List<MessageModel> configure() {
    for (YamlMap.Entry entry :
        config.node(keys.values()).map(node -> node.map().entries()).orElse(List.of())) {
      entry.key().as(name -> find(name.split("\\.", 2)[0]));
      Wire<?> port = entry.key().as(name -> chip.pins().freeInput(name, true));
      port.as(PortType.number(port.type().unit()))
          .set(entry.value().as(text -> Value.ofPort(text, port, entry.name())));
    }
    List<String> own = ownNodes();
    Set<MessageModel> played = new LinkedHashSet<>();
    for (MessageModel model : own.isEmpty() ? List.<MessageModel>of() : models) {
      if (Collections.disjoint(model.message().senders(), own)) {
        played.add(model);
      }
    }
    for (Value given : config.values(keys.play())) {
      Optional<String> node = findNode(given.text());
      played.addAll(
          node.isEmpty()
              ? List.of(given.as(this::find))
              : models.stream()
                  .filter(model -> model.message().senders().contains(node.get()))
                  .toList());
    }
    return List.copyOf(played);
  }

  /** The signals that the bench drives or looks at, as the bus carries them. */
  public List<Wire<?>> usedOutputs() {
    return models.stream().<Wire<?>>flatMap(model -> model.usedOutputs().stream()).toList();
  }

  /** What to tell the user at the end. */
  public List<String> notes() {
    List<String> missed = models.stream().flatMap(model -> model.missed().stream()).toList();
    return missed.isEmpty()
        ? List.of()
        : List.of(
            "warning: no "
                + keys.bus()
                + " frame carried "
                + listed(missed)
                + ", so the start value stayed");
  }
}
