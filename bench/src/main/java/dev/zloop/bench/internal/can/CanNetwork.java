package dev.zloop.bench.internal.can;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.database.Message;
import dev.zloop.bench.internal.network.MessageModel;
import dev.zloop.bench.internal.network.Network;
import dev.zloop.bench.internal.network.NetworkKeys;
import dev.zloop.bench.internal.network.Networks;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanTester;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Joins the messages of a DBC file to the bus. Every ECU sees them all, and one sends each that is
 * played.
 */
public final class CanNetwork implements Hooks {
  private static final Key CYCLE =
      Key.of(
          "can.cycle",
          new Schema.Named(Schema.QUANTITY),
          "Cycle times by message, in place of the database's; 0 sends on each change.");
  public static final List<Key> KEYS =
      Stream.concat(NetworkKeys.CAN.all().stream(), Stream.of(CYCLE)).toList();

  private final List<Network> networks = new ArrayList<>();
  private final List<Sender> senders = new ArrayList<>();
  private final CanTester tester;

  /** As in a controller's mailboxes, a newer frame replaces one that is still waiting. */
  private final Map<Mailbox, CanFrame> waiting = new LinkedHashMap<>();

  private record Mailbox(int id, boolean extended, long page) {}

  private record Offer(long page, CanFrame frame) {}

  public static Hooks create(RunningBench bench) {
    Networks.requireFile(bench.config(), NetworkKeys.CAN, CYCLE);
    return bench.ecu().networks().can().isPresent() ? new CanNetwork(bench) : new Hooks() {};
  }

  private CanNetwork(RunningBench bench) {
    if (bench.ecus().stream().allMatch(each -> each.chip().can().isEmpty())) {
      throw InputException.in(
          bench.config().origin(NetworkKeys.CAN.file()).orElseThrow(),
          bench.ecu().chip().part() + " has no CAN controller");
    }
    CanBus bus = bench.can();
    tester = bus.addTester("other nodes");
    tester.onSent(this::sendNext);
    bench.ecus().forEach(each -> networks.add(each.networks().can().orElseThrow()));
    Network first = networks.get(0);
    Map<String, Long> periods = new HashMap<>();
    for (YamlMap.Entry entry :
        bench.config().node(CYCLE).map(node -> node.map().entries()).orElse(List.of())) {
      long period = entry.value().as(Quantities::duration);
      if (period != 0 && period < Time.micros(10)) {
        throw entry.value().isNot("0, or at least 10us");
      }
      periods.put(entry.key().as(first::find).message().name(), period);
    }
    for (MessageModel model : first.configure()) {
      int index = first.models().indexOf(model);
      networks.stream()
          .map(each -> each.models().get(index))
          .filter(MessageModel::isNamedAsTarget)
          .findFirst()
          .orElse(model)
          .play();
    }
    for (EcuNode ecu : bench.ecus()) {
      Scheduler home = ecu.chip().board().scheduler();
      Consumer<Offer> offers = bus.from(home, this::offer);
      Map<Mailbox, List<MessageModel>> byId = new LinkedHashMap<>();
      for (MessageModel model : ecu.networks().can().orElseThrow().models()) {
        Message message = model.message();
        byId.computeIfAbsent(
                new Mailbox(message.id(), message.extended(), 0), id -> new ArrayList<>())
            .add(model);
        senders.add(
            new Sender(
                model, periods.getOrDefault(message.name(), message.period()), home, offers));
      }
      bus.tap(
          home,
          frame -> {
            for (MessageModel model :
                byId.getOrDefault(new Mailbox(frame.id(), frame.extended(), 0), List.of())) {
              if (!frame.remote()) {
                model.receive(frame.data(), Math.min(frame.dlc(), Long.BYTES));
              }
            }
          });
    }
  }

  private void offer(Offer offer) {
    waiting.put(
        new Mailbox(offer.frame().id(), offer.frame().extended(), offer.page()), offer.frame());
    sendNext();
  }

  private void sendNext() {
    if (tester.waiting() == 0 && !waiting.isEmpty()) {
      // An extended identifier is compared by its top 11 bits first.
      Mailbox winner =
          Collections.min(
              waiting.keySet(),
              Comparator.comparingLong(
                  each -> each.extended() ? 2L * each.id() + 1 : (long) each.id() << 19));
      tester.send(Objects.requireNonNull(waiting.remove(winner)));
    }
  }

  @Override
  public void open() {
    senders.forEach(Sender::start);
  }

  @Override
  public List<String> notes() {
    return networks.stream().flatMap(each -> each.notes().stream()).toList();
  }

  /** Sends one message at its cycle time, or else whenever a signal changes. */
  private static final class Sender {
    private final MessageModel model;
    private final long period;
    private final Scheduler scheduler;
    private final Consumer<Offer> offers;
    private final Timer due;

    Sender(MessageModel model, long period, Scheduler scheduler, Consumer<Offer> offers) {
      this.model = model;
      this.period = period;
      this.scheduler = scheduler;
      this.offers = offers;
      due = scheduler.timer(this::send);
    }

    void start() {
      model.onChange(this::wake);
      if (model.isPlayed() && (period > 0 || model.hasChanged())) {
        wake();
      }
    }

    /** By a timer, so that signals which change together are sent together. */
    private void wake() {
      if (!due.isSet()) {
        due.at(Math.max(scheduler.now(), model.message().delay()));
      }
    }

    private void send() {
      Message message = model.message();
      List<Long> pages = period > 0 ? List.of(model.nextData()) : model.changedData();
      for (long data : pages) {
        offers.accept(
            new Offer(
                model.page(data),
                new CanFrame(message.id(), message.extended(), false, message.length(), data)));
      }
      if (period > 0) {
        due.after(period);
      }
    }
  }
}
