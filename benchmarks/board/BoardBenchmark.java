import dev.zloop.bridge.internal.board.SerialAddress;
import dev.zloop.bridge.internal.board.SerialTransport;
import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.SerialLine;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Setting;
import dev.zloop.proto.v1.Transfer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Times each kind of round trip in turn, so that a change of load touches all alike. */
final class BoardBenchmark {
  private static final int BAUD = 115_200;
  private static final int WARM_UP = 100;
  private static final int ROUNDS = 500;

  /** Two flags, the kind, the sequence number and the CRC. */
  private static final int FRAMING = 9;

  private static final int SCRATCH = 4;
  private static final int VALUE = 0xBEEF;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private interface Trip {
    void make() throws IOException;
  }

  private BoardBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path work = Path.of(arguments[0]);
    Process boardUno = start(work, "ZloopBoard");
    Process echoUno = start(work, "Echo");
    var place = new SerialAddress(work + "/ZloopBoard.tty", BAUD);
    var options = new SerialTransport.Options(place, PATIENCE, PATIENCE);
    try (var board = new SerialTransport(options, () -> false, lost -> {});
        var echo = SerialLine.open(work + "/Echo.tty", LineSettings.plain(BAUD))) {
      Setting.Builder registers = Setting.newBuilder().setKey("registers").setText("true");
      board.exchange(
          Request.newBuilder()
              .setHello(Hello.newBuilder().setVersion(1).addSettings(registers))
              .build());
      do {
        echo.write(new byte[1], 0, 1);
      } while (echo.read(new byte[64], Duration.ofSeconds(1).toNanos()) == 0);
      compare(board, echo);
    } finally {
      boardUno.getOutputStream().close();
      echoUno.getOutputStream().close();
      boardUno.waitFor();
      echoUno.waitFor();
    }
  }

  private static Process start(Path work, String sketch) throws IOException {
    Process uno =
        new ProcessBuilder(
                work + "/uno", work + "/" + sketch + ".bin", work + "/" + sketch + ".tty")
            .start();
    if (!"ready".equals(uno.inputReader().readLine())) {
      throw new IOException("the simulated Uno did not start");
    }
    return uno;
  }

  private static void compare(SerialTransport board, SerialLine echo) throws IOException {
    Transfer.Builder scratch = Transfer.newBuilder().setAddress(SCRATCH).setSize(2);
    Request read = Request.newBuilder().setTime(Time.seconds(60)).setRead(scratch).build();
    Request write = read.toBuilder().setWrite(scratch.setData(VALUE)).build();
    board.exchange(write);
    Reply reply = board.exchange(read);
    if (reply.getData() != VALUE) {
      throw new IOException("the board answered " + reply);
    }
    int length = FRAMING + read.getSerializedSize();
    String baseline = "echo of " + length + " bytes";
    Map<String, Trip> trips = new LinkedHashMap<>();
    trips.put(baseline, () -> echo(echo, length));
    trips.put("echo of 1 byte", () -> echo(echo, 1));
    trips.put("forwarded read", () -> board.exchange(read));
    trips.put("forwarded write", () -> board.exchange(write));
    Map<String, List<Long>> times = new LinkedHashMap<>();
    for (int round = -WARM_UP; round < ROUNDS; round++) {
      for (Map.Entry<String, Trip> trip : trips.entrySet()) {
        long start = System.nanoTime();
        trip.getValue().make();
        long taken = System.nanoTime() - start;
        if (round >= 0) {
          times.computeIfAbsent(trip.getKey(), name -> new ArrayList<>()).add(taken);
        }
      }
    }
    times.forEach(
        (name, taken) ->
            System.out.printf(
                "%-18s median %6.2f ms, %.2f of the %s%n",
                name, median(taken) / 1e6, median(taken) / median(times.get(baseline)), baseline));
  }

  private static void echo(SerialLine line, int length) throws IOException {
    var bytes = new byte[length];
    line.write(bytes, 0, length);
    for (int received = 0; received < length; ) {
      int count = line.read(bytes, PATIENCE.toNanos());
      if (count <= 0) {
        throw new IOException("the echo has stopped");
      }
      received += count;
    }
  }

  private static double median(List<Long> times) {
    return times.stream().sorted().toList().get(times.size() / 2);
  }
}
