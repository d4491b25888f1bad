package dev.zloop.bench.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads traces with Google's protobuf parser, and pairs slices by Perfetto's rules. */
class PerfettoTest {
  private static final long BEGIN = 1;
  private static final long END = 2;
  private static final long COUNTER = 4;

  private record Packet(long time, long type, String name, String note, long value) {}

  private record Slice(String name, long start, long end, int depth, String note) {}

  @TempDir Path folder;
  private final Map<String, List<Packet>> tracks = new HashMap<>();

  @Test
  void handlersNestWithTheirRequestsMasksAndFindings() throws IOException {
    run(Runs.nesting("1ms") + "checks: [{depth: 2}]");

    List<Slice> handlers = slices("MC9S12ZVC64/handlers");
    assertThat(handlers)
        .map(slice -> slice.name() + " " + slice.depth() + slice.note())
        .containsExactly("tim0ch2 2", "tim0ch1 1", "tim0ch0 0");
    Slice low = slices("MC9S12ZVC64/tim0ch0 requests").get(0);
    Slice high = slices("MC9S12ZVC64/tim0ch2 requests").get(0);
    assertThat(high.start() - low.start()).as("nanoseconds").isEqualTo(200_000);
    assertThat(handlers.get(0).start()).isBetween(high.start(), high.end());
    assertThat(tracks.get("MC9S12ZVC64/IPL"))
        .map(Packet::value)
        .containsExactly(0L, 2L, 4L, 6L, 4L, 2L, 0L);
    assertThat(tracks.get("MC9S12ZVC64/stack bytes at starts and returns"))
        .map(Packet::value)
        .containsExactly(29L, 58L, 87L, 58L, 29L, 0L);
    // Start-up, the start and the end of three handlers, and the printing.
    assertThat(slices("MC9S12ZVC64/I set")).hasSize(8);
    assertThat(tracks.get("MC9S12ZVC64/findings and resets"))
        .filteredOn(packet -> packet.name().startsWith("check"))
        .singleElement()
        .matches(packet -> packet.time() == high.end() && packet.note().contains("expected"));
  }

  @Test
  void eachEcuHasItsTracksAndUnfinishedHandlersSaySo() throws IOException {
    Files.writeString(folder.resolve("stuck.s"), Runs.ONE_HANDLER.formatted("nop"));
    run(Runs.nesting("250us") + "ecus: {left: {}, right: {firmware: stuck.s}}");

    assertThat(slices("left/handlers")).map(Slice::name).containsExactly("tim0ch1", "tim0ch0");
    assertThat(slices("right/handlers"))
        .singleElement()
        .matches(slice -> slice.end() >= 250_000 && slice.note().contains("goes on"));
  }

  @Test
  void aResetAbandonsTheHandler() throws IOException {
    Files.writeString(
        folder.resolve("cop.s"),
        Runs.ONE_HANDLER.formatted("mov.b #1, CPMUCOP\n mov.b #1, CPMUARMCOP"));
    run("firmware: cop.s\nstop: {for: 3ms}");

    Slice first = slices("MC9S12ZVC64/handlers").get(0);
    assertThat(first.note()).startsWith("abandoned");
    assertThat(tracks.get("MC9S12ZVC64/findings and resets"))
        .anyMatch(packet -> packet.name().equals("reset") && packet.time() == first.end());
    assertThat(slices("MC9S12ZVC64/handlers"))
        .hasSizeGreaterThan(1)
        .allMatch(slice -> slice.depth() == 0);
  }

  @Test
  void aCrashLeavesWholeFiles() throws IOException {
    Files.writeString(folder.resolve("crash.s"), Runs.ONE_HANDLER.formatted("st d2, 0xFF0410"));
    run("firmware: crash.s\nstop: {for: 1ms}");

    assertThat(slices("MC9S12ZVC64/handlers"))
        .extracting(Slice::name)
        .containsExactly("me", "tim0ch0");
    assertThat(Files.readString(folder.resolve("run.html")))
        .contains("\"fault\"")
        .endsWith("</html>\n");
  }

  @Test
  void aRequestThatIsNeverServedShows() throws IOException {
    Files.writeString(
        folder.resolve("deaf.s"),
        Runs.ONE_HANDLER
            .formatted("nop")
            .replace("cli", "3: brclr.b TIM0TFLG1, #0, 3b\n mov.b #1, TIM0TFLG1"));
    run("firmware: deaf.s\nstop: {for: 11ms}");

    List<Slice> requests = slices("MC9S12ZVC64/tim0ch0 requests");
    assertThat(requests)
        .map(Slice::note)
        .containsExactly("withdrawn", "goes on at the end of the run");
    // The counter comes round in 65,536 cycles of 160 ns.
    assertThat(requests.get(1).start() - requests.get(0).start()).isEqualTo(65_536 * 160);
  }

  private void run(String keys) throws IOException {
    Runs.run(folder.resolve("bench.yaml"), keys);
    Map<Long, String> names = new HashMap<>();
    var trace = UnknownFieldSet.parseFrom(Files.readAllBytes(folder.resolve("run.pftrace")));
    for (ByteString bytes : trace.getField(1).getLengthDelimitedList()) {
      var packet = UnknownFieldSet.parseFrom(bytes);
      assertThat(number(packet, 10)).as("sequence").isPositive();
      if (packet.hasField(60)) {
        var track = UnknownFieldSet.parseFrom(bytes(packet, 60));
        String parent = track.hasField(5) ? names.get(number(track, 5)) + "/" : "";
        assertThat(names.put(number(track, 1), parent + bytes(track, 2).toStringUtf8())).isNull();
      } else {
        var event = UnknownFieldSet.parseFrom(bytes(packet, 11));
        String note = bytes(UnknownFieldSet.parseFrom(bytes(event, 4)), 6).toStringUtf8();
        assertThat(names).containsKey(number(event, 11));
        assertThat(event.hasField(30)).isEqualTo(number(event, 9) == COUNTER);
        tracks
            .computeIfAbsent(names.get(number(event, 11)), name -> new ArrayList<>())
            .add(
                new Packet(
                    number(packet, 8),
                    number(event, 9),
                    bytes(event, 23).toStringUtf8(),
                    note,
                    number(event, 30)));
      }
    }
    tracks.values().forEach(packets -> packets.sort(Comparator.comparingLong(Packet::time)));
    tracks.keySet().forEach(this::slices);
  }

  /** In the order of their ends. */
  private List<Slice> slices(String track) {
    List<Slice> slices = new ArrayList<>();
    Deque<Packet> open = new ArrayDeque<>();
    for (Packet packet : tracks.get(track)) {
      if (packet.type() == BEGIN) {
        open.push(packet);
      } else if (packet.type() == END) {
        Packet begin = open.pop();
        slices.add(
            new Slice(begin.name(), begin.time(), packet.time(), open.size(), packet.note()));
      }
    }
    assertThat(open).as(track).isEmpty();
    return slices;
  }

  private static long number(UnknownFieldSet message, int field) {
    return message.getField(field).getVarintList().stream().findFirst().orElse(0L);
  }

  private static ByteString bytes(UnknownFieldSet message, int field) {
    return message.getField(field).getLengthDelimitedList().stream()
        .findFirst()
        .orElse(ByteString.EMPTY);
  }
}
