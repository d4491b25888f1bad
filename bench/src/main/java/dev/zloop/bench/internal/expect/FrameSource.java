package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bench.internal.lin.ScheduleReader;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanNotation;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.peripherals.internal.lin.LinEvent;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The frames with one identifier on some bus. */
interface FrameSource {
  /**
   * @param data hexadecimal digits, or R for a remote frame
   * @param isWanted false if it fails whatever its data
   */
  record Sighting(long time, String data, boolean isWanted, Supplier<String> text) {}

  /** Such as {@code frame 0x123}. */
  String name();

  long now();

  void observe(Consumer<Sighting> observer);

  /** CAN frames from the senders that {@code isFromSender} picks. */
  record OnCan(CanFrame wanted, CanBus bus, Predicate<CanBus.Passage> isFromSender)
      implements FrameSource {
    @Override
    public String name() {
      return "frame 0x" + CanNotation.identifier(wanted);
    }

    @Override
    public long now() {
      return bus.scheduler().now();
    }

    @Override
    public void observe(Consumer<Sighting> observer) {
      bus.observe(
          passage -> {
            CanFrame frame = passage.frame();
            if (frame.id() == wanted.id()
                && frame.extended() == wanted.extended()
                && isFromSender.test(passage)) {
              String data =
                  frame.remote() ? "R" : HexFormat.of().withUpperCase().formatHex(frame.bytes());
              observer.accept(new Sighting(passage.time(), data, true, frame::toString));
            }
          });
    }
  }

  /** LIN frames, which are to end with {@code status}. */
  record OnLin(int id, LinEvent.Status status, LinFeature bus, Scheduler scheduler)
      implements FrameSource {
    static final Key ID =
        Key.of("lin", Schema.QUANTITY, "A LIN identifier, without its parity bits.");
    static final Key STATUS =
        Key.of(
            "status",
            Schema.choice(
                "ok",
                "no-response",
                "incomplete",
                "too-long",
                "bad-checksum",
                "framing-error",
                "collision",
                "bad-header"),
            "How a LIN frame is to end; default: ok.");

    static OnLin read(YamlNode node, EcuNode ecu) {
      String status = STATUS.in(node).map(YamlNode::text).orElse("ok");
      return new OnLin(
          ScheduleReader.identifier(ID.in(node).orElseThrow()),
          LinEvent.Status.valueOf(status.toUpperCase(Locale.ROOT).replace('-', '_')),
          LinFeature.of(ecu)
              .orElseThrow(
                  () ->
                      node.error(
                          "this needs a \"lin\" section, with a schedule or at least \"baud\"")),
          ecu.chip().board().scheduler());
    }

    @Override
    public String name() {
      return "LIN frame " + Hex.of(id, 2) + " (" + status + ")";
    }

    @Override
    public long now() {
      return scheduler.now();
    }

    @Override
    public void observe(Consumer<Sighting> observer) {
      bus.observe(
          event -> {
            if (event.id() == id) {
              String data = LinProtocol.spell(event.data()).replace(" ", "");
              observer.accept(
                  new Sighting(
                      event.end(),
                      data,
                      event.status() == status,
                      () -> LinFeature.describe(event)));
            }
          });
    }
  }
}
