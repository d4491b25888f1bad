package dev.zloop.bench.internal.serve;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.InputException;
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

  private static final Duration SLOW_READER_TIMEOUT = Duration.ofSeconds(2);

  private record Tap(Subscriber subscriber, String name) {}

  /** A port, and the chip whose time it keeps. */
  private record Source(Chip chip, Wire<?> wire) {}

  private final RunningBench bench;
  private final List<Subscriber> subscribers = new ArrayList<>();
  private final Map<Source, List<Tap>> taps = new HashMap<>();

  Subscriptions(RunningBench bench) {
    this.bench = bench;
  }

  private Source find(String name) {
    Map.Entry<EcuNode, String> site = bench.split(name);
    return new Source(site.getKey().chip(), site.getKey().chip().pins().port(site.getValue()));
  }

  /** The time that every chip has reached. */
  private long now() {
    return bench.simulation().lockstep().now();
  }

  /** A signal's present value. */
  PortChange read(String name) {
    Source source = find(name);
    if (source.wire().type().isMessage()) {
      throw new InputException(name + " carries messages and has no value; subscribe to it");
    }
    return change(name, source.chip(), source.wire());
  }

  void add(List<String> names, ServerCallStreamObserver<PortChanges> stream) {
    send();
    if (subscribers.size() == MAX_SUBSCRIBERS) {
      throw Requests.error(
          Status.RESOURCE_EXHAUSTED, "there are already " + MAX_SUBSCRIBERS + " subscribers");
    }
    Map<String, Source> ports = new LinkedHashMap<>();
    names.forEach(name -> ports.put(name, find(name)));
    PortChanges.Builder first = PortChanges.newBuilder().setTime(now());
    ports.forEach(
        (name, source) -> {
          // Describing a port refuses one whose values cannot be sent.
          if (Values.describe(name, source.wire()).hasInitial()) {
            first.addChanges(change(name, source.chip(), source.wire()));
          }
        });
    var subscriber = new Subscriber(stream);
    subscribers.add(subscriber);
    ports.forEach(
        (name, source) -> taps.computeIfAbsent(source, this::watch).add(new Tap(subscriber, name)));
    stream.onNext(first.build());
  }

  private List<Tap> watch(Source source) {
    List<Tap> list = new ArrayList<>();
    source
        .wire()
        .watch(
            value ->
                list.forEach(
                    tap -> tap.subscriber().add(change(tap.name(), source.chip(), source.wire()))));
    return list;
  }

  private static <T> PortChange change(String name, Chip chip, Wire<T> wire) {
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
    private long toldUpTo = now();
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
      long deadline = System.nanoTime() + SLOW_READER_TIMEOUT.toNanos();
      while (!overrun && !stream.isCancelled()) {
        boolean isDue = !unsent.isEmpty() || (evenIfNone && toldUpTo < now());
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
      // Several chips take turns, so their changes are not in order of time.
      toldUpTo =
          unsent.isEmpty() ? now() : bench.hasNamedEcus() ? toldUpTo : unsent.element().getTime();
      stream.onNext(message.setTime(toldUpTo).build());
    }
  }
}
