package dev.zloop.bench.internal.serve;

import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.proto.v1.PortChange;
import dev.zloop.proto.v1.PortChanges;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Sends changes of ports to subscribers, and holds only so many for one that does not read. */
final class Subscriptions {
  static final int MAX_PORTS = 1000;

  private static final int MAX_SUBSCRIBERS = 16;
  private static final int CHANGES_PER_MESSAGE = 2000;

  /** From this many unsent changes on, the run waits for the subscriber. */
  private static final int HIGH_WATER = 50_000;

  /** What one slice of a run may add to that. */
  private static final int MAX_UNSENT = 100_000;

  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private record Tap(Subscriber subscriber, String name) {}

  private final Chip chip;
  private final List<Subscriber> subscribers = new ArrayList<>();
  private final Map<Wire<?>, List<Tap>> taps = new HashMap<>();

  Subscriptions(Chip chip) {
    this.chip = chip;
  }

  void add(List<String> names, ServerCallStreamObserver<PortChanges> stream) {
    send();
    if (subscribers.size() == MAX_SUBSCRIBERS) {
      throw Requests.error(
          Status.RESOURCE_EXHAUSTED, "there are already " + MAX_SUBSCRIBERS + " subscribers");
    }
    Map<String, Wire<?>> ports = new LinkedHashMap<>();
    names.forEach(name -> ports.put(name, chip.pins().port(name)));
    PortChanges.Builder first = PortChanges.newBuilder().setTime(chip.now());
    ports.forEach(
        (name, wire) -> {
          // Describing a port refuses one whose values cannot be sent.
          if (Values.describe(name, wire).hasInitial()) {
            first.addChanges(change(name, wire));
          }
        });
    var subscriber = new Subscriber(stream);
    subscribers.add(subscriber);
    ports.forEach(
        (name, wire) -> taps.computeIfAbsent(wire, this::watch).add(new Tap(subscriber, name)));
    stream.onNext(first.build());
  }

  private List<Tap> watch(Wire<?> wire) {
    List<Tap> list = new ArrayList<>();
    wire.watch(value -> list.forEach(tap -> tap.subscriber().add(change(tap.name(), wire))));
    return list;
  }

  /** A port's present value. */
  <T> PortChange change(String name, Wire<T> wire) {
    return PortChange.newBuilder()
        .setTime(chip.now())
        .setPort(name)
        .setValue(Values.encode(wire.type(), wire.get()))
        .build();
  }

  /** Sends what the subscribers are ready for, and tells them how far time has come. */
  void send() {
    send(true);
  }

  /** As {@link #send}, but with no message that holds only a time. */
  void sendChanges() {
    send(false);
  }

  private void send(boolean evenIfNone) {
    for (Subscriber subscriber : List.copyOf(subscribers)) {
      if (!subscriber.send(evenIfNone)) {
        subscribers.remove(subscriber);
        taps.values().forEach(list -> list.removeIf(tap -> tap.subscriber() == subscriber));
      }
    }
  }

  /** Hands over all that is left, which is bounded, and ends each stream. */
  void close() {
    send();
    for (Subscriber subscriber : subscribers) {
      while (!subscriber.unsent.isEmpty()) {
        subscriber.sendMessage();
      }
      subscriber.stream.onCompleted();
    }
    subscribers.clear();
    taps.values().forEach(List::clear);
  }

  private final class Subscriber {
    private final ServerCallStreamObserver<PortChanges> stream;
    private final Deque<PortChange> unsent = new ArrayDeque<>();
    private long toldUpTo = chip.now();
    private boolean overrun;

    Subscriber(ServerCallStreamObserver<PortChanges> stream) {
      this.stream = stream;
    }

    void add(PortChange change) {
      overrun |= unsent.size() == MAX_UNSENT;
      if (!overrun) {
        unsent.add(change);
      }
    }

    /** Returns whether the subscription goes on. */
    boolean send(boolean evenIfNone) {
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (!overrun && !stream.isCancelled()) {
        boolean isDue = !unsent.isEmpty() || (evenIfNone && toldUpTo < chip.now());
        if (isDue && stream.isReady()) {
          sendMessage();
        } else if (unsent.size() < HIGH_WATER) {
          return true;
        } else {
          LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
          overrun = System.nanoTime() - deadline > 0;
        }
      }
      if (overrun) {
        stream.onError(
            Requests.error(
                Status.RESOURCE_EXHAUSTED,
                "the subscriber fell "
                    + unsent.size()
                    + " changes behind; read the stream while"
                    + " the run goes on, or subscribe to less"));
      }
      return false;
    }

    void sendMessage() {
      PortChanges.Builder message = PortChanges.newBuilder();
      while (!unsent.isEmpty() && message.getChangesCount() < CHANGES_PER_MESSAGE) {
        message.addChanges(unsent.remove());
      }
      toldUpTo = unsent.isEmpty() ? chip.now() : unsent.element().getTime();
      stream.onNext(message.setTime(toldUpTo).build());
    }
  }
}
