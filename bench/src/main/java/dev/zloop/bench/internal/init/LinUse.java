package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.peripherals.internal.lin.LinEvent;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The firmware as a LIN master or slave. */
final class LinUse {
  private static final int MIN_BAUD = 1000;
  private static final int MAX_BAUD = 250_000;
  private static final long DEFAULT_START = Time.millis(100);
  private static final long SETTLING = Time.millis(20);

  private final Inquiry inquiry;

  LinUse(Inquiry inquiry) {
    this.inquiry = inquiry;
  }

  static boolean allows(long bitTime) {
    return Amounts.baud(bitTime) >= MIN_BAUD && Amounts.baud(bitTime) <= MAX_BAUD;
  }

  void write(UartUse sci, BenchText text) {
    int baud = Amounts.baud(sci.bitTime());
    if (sci.frames().stream().anyMatch(UartFrame::isBreak)) {
      writeMaster(baud, text);
    } else {
      long ready = sci.onSince() == Time.NEVER ? 0 : sci.onSince() + SETTLING;
      writeSlave(baud, Math.max(DEFAULT_START, ready), text);
    }
    text.in(Section.SURROUNDINGS)
        .comment("With \"ldf: FILE\" under lin, frames and signals go by their names.");
  }

  private void writeMaster(int baud, BenchText text) {
    text.in(Section.SURROUNDINGS)
        .paragraph("The firmware is a LIN master, and the bench listens.")
        .set("lin:")
        .set("  baud: " + baud)
        .offer("  log: lin.csv");
    listen(inquiry, "{baud: %d}".formatted(baud)).values().stream()
        .filter(event -> !event.isProblem())
        .forEach(event -> expect(event.id(), text));
  }

  private void writeSlave(int baud, long start, BenchText text) {
    long slot =
        LinProtocol.longestFrame(LinProtocol.MAX_BYTES, Time.seconds(1) / baud) / Time.millis(1)
            + 1;
    String everyHeader =
        IntStream.range(0, LinProtocol.MASTER_REQUEST)
            .mapToObj(id -> "{request: %d, length: %d}".formatted(id, LinProtocol.MAX_BYTES))
            .collect(Collectors.joining(", "));
    long end = start + Time.millis(slot) * LinProtocol.MASTER_REQUEST + SETTLING;
    Map<Integer, LinEvent> answers =
        listen(
            inquiry.endingAt(end),
            "{baud: %d, start: %s, slot: %dms, rounds: 1, schedule: [%s]}"
                .formatted(baud, Amounts.time(start), slot, everyHeader));
    Map<Integer, String> requests = new TreeMap<>();
    answers.forEach((id, event) -> request(event).ifPresent(entry -> requests.put(id, entry)));

    BenchText.Block block = text.in(Section.SURROUNDINGS);
    block
        .paragraph(
            "The firmware is a LIN slave, so the bench is the master. Each header from 0x00 to 0x3B"
                + " was sent once, and it answered "
                + (requests.isEmpty() ? "none." : "those below."))
        .set("lin:")
        .set("  baud: " + baud)
        .offer("  log: lin.csv");
    String opening = "  start: " + Amounts.time(start);
    if (requests.isEmpty()) {
      block.offer(opening).offer("  schedule:");
    } else {
      block.set(opening).set("  schedule:");
    }
    requests.forEach(
        (id, entry) -> {
          block.set("    - " + entry);
          expect(id, text);
        });
    int free =
        IntStream.iterate(0, id -> id + 1)
            .filter(id -> !requests.containsKey(id))
            .findFirst()
            .orElseThrow();
    block
        .comment("A frame for it to receive; put in its identifier and data:")
        .offer("    - {send: %s, data: \"00 00\"}".formatted(Hex.of(free, 2)));
  }

  /** The entry of a schedule that this answer fits, if it ends with a checksum. */
  private static Optional<String> request(LinEvent answer) {
    List<Integer> bytes = answer.data();
    String entry = "{request: " + Hex.of(answer.id(), 2) + ", length: %d%s}";
    if (answer.status() == LinEvent.Status.OK) {
      return Optional.of(entry.formatted(bytes.size(), ""));
    }
    String classic = ", checksum: classic";
    if (answer.status() == LinEvent.Status.BAD_CHECKSUM) {
      return Optional.of(entry.formatted(bytes.size(), classic));
    }
    if (answer.status() != LinEvent.Status.INCOMPLETE || bytes.size() < 2) {
      return Optional.empty();
    }
    int length = bytes.size() - 1;
    boolean isClassic =
        bytes.get(length) == LinProtocol.Checksum.CLASSIC.of(answer.id(), bytes.subList(0, length));
    return Optional.of(entry.formatted(length, isClassic ? classic : ""));
  }

  private static void expect(int id, BenchText text) {
    text.in(Section.EXPECT).set("- {lin: %s}".formatted(Hex.of(id, 2)));
  }

  /** The first frame with each identifier, in a run with this {@code lin} section. */
  private static Map<Integer, LinEvent> listen(Inquiry inquiry, String section) {
    Map<Integer, LinEvent> first = new TreeMap<>();
    inquiry.run(
        "lin: " + section,
        bench ->
            LinFeature.of(bench.ecu())
                .orElseThrow()
                .observe(event -> first.putIfAbsent(event.id(), event)));
    first.remove(LinEvent.NO_ID);
    return first;
  }
}
