package dev.zloop.bench.internal.wiring;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.remote.RemoteModel;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.internal.Slot;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** The models of one ECU that have a life of their own: plants, and those in other processes. */
public final class Peers implements AutoCloseable {
  /** The environment variable in which a host finds its token. */
  public static final String TOKEN_VARIABLE = "ZLOOP_TOKEN";

  private final Map<String, RemoteEntry> entries = new LinkedHashMap<>();
  private final Map<String, Transport> transports = new LinkedHashMap<>();
  private final Map<String, RemoteModel> models = new LinkedHashMap<>();

  private final List<LocalPlant> localPlants = new ArrayList<>();

  Peers() {}

  void add(String name, RemoteEntry entry) {
    entries.put(name, entry);
  }

  boolean has(String name) {
    return entries.containsKey(name);
  }

  /** Whether any of them is real hardware. */
  public boolean hasBoard() {
    return entries.values().stream().anyMatch(RemoteEntry::isBoard);
  }

  /** The files that the peers need. */
  public List<Path> inputs() {
    return entries.values().stream().flatMap(each -> each.inputs().stream()).toList();
  }

  /** Starts every process before any is waited for, so that they start side by side. */
  public void start(Inbox inbox, String prefix, Consumer<String> output) {
    BooleanSupplier cancelled = inbox::isCancelled;
    entries.forEach(
        (name, place) ->
            transports.put(
                name,
                inbox
                    .journal()
                    .transport(
                        prefix + name,
                        cancelled,
                        () -> new Interruptible(place.open(inbox, output), inbox))));
  }

  /** Ctrl-C may end a peer before zloop hears of it, which is then no failure of the peer's. */
  private record Interruptible(Transport peer, Inbox inbox) implements Transport {
    @Override
    public Reply exchange(Request request) {
      try {
        return peer.exchange(request);
      } catch (BridgeException e) {
        inbox.awaitSignal(e);
        throw e;
      }
    }

    @Override
    public void check() {
      peer.check();
    }

    @Override
    public void close() {
      peer.close();
    }
  }

  RemoteModel connect(Slot slot) {
    String name = slot.name();
    RemoteOptions options = Objects.requireNonNull(entries.get(name)).options();
    RemoteModel model =
        RemoteModel.connect(slot, Objects.requireNonNull(transports.get(name)), options);
    models.put(name, model);
    return model;
  }

  Peripheral addPlant(
      Slot slot, Function<PlantContext, Plant> constructor, long step, Set<String> means) {
    var plant = new LocalPlant(slot, constructor, step, means);
    localPlants.add(plant);
    return plant.stepper();
  }

  /** Throws for a model that has gone while nothing was asked of it. */
  public void check() {
    models.values().forEach(RemoteModel::check);
  }

  /** A step for each plant that brings it up to the present and ends its conversation. */
  public List<Runnable> plantEndings() {
    Map<String, Runnable> byName = new TreeMap<>();
    localPlants.forEach(plant -> byName.put(plant.name(), plant::finish));
    models.forEach(
        (name, model) -> {
          if (model.isPlant()) {
            byName.put(name, model::finish);
          }
        });
    return List.copyOf(byName.values());
  }

  /** As {@link #plantEndings}. These come last, as the final state may need their registers. */
  public List<Runnable> peripheralEndings() {
    return models.values().stream()
        .filter(model -> !model.isPlant())
        .<Runnable>map(model -> model::finish)
        .toList();
  }

  /** Drops every connection and ends every process that was started. */
  @Override
  public void close() {
    models.values().forEach(RemoteModel::close);
    transports.values().forEach(Transport::close);
    BridgeException first = null;
    while (!localPlants.isEmpty()) {
      try {
        localPlants.remove(0).close();
      } catch (BridgeException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
