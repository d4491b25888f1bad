package dev.zloop.bench;

import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.peripherals.internal.lin.LinEvent;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;

/** The LIN bus of one ECU, with the bench as its master. */
public final class Lin {
  /** A frame that has ended, well or badly. */
  public static final class Frame {
    private final LinEvent event;

    private Frame(LinEvent event) {
      this.event = event;
    }

    /** Without its parity bits; -1 if there was no header. */
    public int id() {
      return event.id();
    }

    /** As in the LIN log: {@code ok}, {@code no-response}, {@code bad-checksum} and so on. */
    public String status() {
      return event.status().toString();
    }

    /** Without the checksum. */
    public byte[] data() {
      var bytes = new ByteArrayOutputStream();
      event.data().forEach(bytes::write);
      return bytes.toByteArray();
    }

    /** When its break began, in picoseconds. */
    public long time() {
      return event.start();
    }

    @Override
    public String toString() {
      return (event.id() == LinEvent.NO_ID ? "LIN" : Hex.of(event.id(), 2))
          + " "
          + LinFeature.describe(event);
    }
  }

  private final LinFeature bus;

  Lin(LinFeature bus) {
    this.bus = bus;
  }

  /** Publishes a frame as soon as the bus is free. The bench's schedule waits for it. */
  public Lin send(int id, byte... data) {
    bus.insert(
        Caller.values()
            .node("the frame", Map.of("send", id, "data", HexFormat.of().formatHex(data))));
    return this;
  }

  /** As {@link #send}, for a header to which a slave is to answer with {@code length} bytes. */
  public Lin request(int id, int length) {
    bus.insert(Caller.values().node("the frame", Map.of("request", id, "length", length)));
    return this;
  }

  /** Takes each frame from now on, whoever sent it. */
  public Lin onFrame(Consumer<Frame> listener) {
    bus.observe(event -> listener.accept(new Frame(event)));
    return this;
  }
}
