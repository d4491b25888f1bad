package dev.zloop.bench.internal.wiring;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.Inbox;
import dev.zloop.bridge.internal.remote.RemoteModel;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.proto.v1.Delivery;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The models of one ECU that live in other processes, and the way to each. */
public final class Peers implements AutoCloseable {
  /** The environment variable in which a host finds its token. */
  public static final String TOKEN_VARIABLE = "ZLOOP_TOKEN";

  private final Map<String, Placement> placements = new LinkedHashMap<>();
  private final Map<String, Transport> transports = new LinkedHashMap<>();
  private final Map<String, RemoteModel> models = new LinkedHashMap<>();

  Peers() {}

  void add(String name, Placement placement) {
    placements.put(name, placement);
  }

  boolean has(String name) {
    return placements.containsKey(name);
  }

  /** Whether any of them is real hardware. */
  public boolean hasBoard() {
    return placements.values().stream().anyMatch(Placement::isBoard);
  }

  /** The files that the peers need. */
  public List<Path> inputs() {
    return placements.values().stream().flatMap(each -> each.inputs().stream()).toList();
  }

  /** Starts every process before any is waited for, so that they start side by side. */
  public void start(Inbox inbox, String prefix, Consumer<String> output) {
    BooleanSupplier cancelled = inbox::isCancelled;
    placements.forEach(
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
    RemoteOptions options = Objects.requireNonNull(placements.get(name)).options();
    RemoteModel model =
        RemoteModel.connect(slot, Objects.requireNonNull(transports.get(name)), options);
    models.put(name, model);
    if (options.step() != 0 && !model.isPlant()) {
      throw new InputException("\"step\" is for a plant, but " + name + " is a peripheral");
    }
    return model;
  }

  /** How a plant gets one of its inputs; empty for every other port. */
  Optional<Delivery> delivery(Wire<?> input) {
    String[] name = input.name().split("\\.", 2);
    return Optional.ofNullable(models.get(name[0])).flatMap(model -> model.delivery(name[1]));
  }

  /** Throws for a model that has gone while nothing was asked of it. */
  public void check() {
    models.values().forEach(RemoteModel::check);
  }

  /** Keeps plants from stepping beyond the end of the run. */
  public void endAt(long time) {
    models.values().forEach(model -> model.endAt(time));
  }

  /** A step for each plant that brings it up to the present and ends its conversation. */
  public List<Runnable> plantEndings() {
    return endings(true);
  }

  /** As {@link #plantEndings}. These come last, as the final state may need their registers. */
  public List<Runnable> peripheralEndings() {
    return endings(false);
  }

  private List<Runnable> endings(boolean plants) {
    return models.values().stream()
        .filter(model -> model.isPlant() == plants)
        .<Runnable>map(model -> model::finish)
        .toList();
  }

  /** Drops every connection and ends every process that was started. */
  @Override
  public void close() {
    models.values().forEach(RemoteModel::close);
    transports.values().forEach(Transport::close);
  }
}
