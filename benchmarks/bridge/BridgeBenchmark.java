import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.launch.JavaCommand;
import dev.zloop.bridge.internal.launch.Launch;
import dev.zloop.bridge.internal.remote.RemoteModel;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bus.Clock;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.PlantPorts;
import dev.zloop.bus.internal.PlantStepper;
import dev.zloop.bus.internal.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Times round trips in short, interleaved rounds, so that other load falls on all of them alike.
 */
final class BridgeBenchmark {

  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final long STEP = Time.millis(1);
  private static final int WARM_ROUNDS = 60;
  private static final int ROUNDS = 40;
  private static final int TRIPS = 500;
  private static final int TCNT = 0x04;
  private static final int TSCR1 = 0x06;
  private static final int TEN = 0x80;
  private static final int TC0 = 0x10;

  private BridgeBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    List<String> halves = arguments.length == 0 ? List.of("time", "memory") : List.of(arguments);
    if (halves.contains("time")) {
      time();
    }
    if (halves.contains("memory")) {
      memory();
    }
  }

  private static RemoteModel launch(Board board, String type, Map<String, ?> settings, long step) {
    List<String> command = JavaCommand.of(List.of(), Oven.class.getName(), List.of(type));
    var transport =
        new Launch(command, Path.of("."), Map.of(), TIMEOUT)
            .start(type, ClientOptions.plain(TIMEOUT), () -> false, System.err::println);
    return board.add(
        type,
        0,
        settings,
        slot -> RemoteModel.connect(slot, transport, RemoteOptions.DEFAULT.withStep(step)));
  }

  private static Board inProcess() {
    var board = new Board(false, warning -> {});
    board.add(
        "oven",
        0,
        Map.of(),
        slot -> {
          var ports = new PlantPorts(slot, STEP, System.err::println, IllegalStateException::new);
          return new PlantStepper(new Oven().create(ports), ports, Set.of());
        });
    return board;
  }

  private static Runnable stepper(Board board) {
    Wire<Boolean> heater = board.input("oven.heater").as(PortType.LEVEL);
    return () -> {
      heater.set(!heater.get());
      board.scheduler().advanceTo(board.scheduler().now() + STEP);
    };
  }

  private static void time() throws IOException {
    var kitchen = new Board(false, warning -> {});
    var chip = new Board(false, warning -> {});
    try (var echo = new BareEcho();
        var oven = launch(kitchen, "oven", Map.of(), STEP);
        var timer = launch(chip, "tim", Map.of("channels", 8), 0)) {
      chip.input("tim.clock").as(PortType.CLOCK).set(Clock.ofHertz(25_000_000));
      chip.reset(ResetCause.POWER_ON);
      chip.space().write(TSCR1, 1, TEN);
      Map<String, Runnable> trips = new LinkedHashMap<>();
      trips.put("bare echo", echo::roundTrip);
      trips.put("plant step", stepper(kitchen));
      trips.put("local step", stepper(inProcess()));
      trips.put("timer read", () -> chip.space().read(TCNT, 2));
      trips.put("timer write", () -> chip.space().write(TC0, 2, 1000));
      Map<String, long[]> times = new LinkedHashMap<>();
      trips.keySet().forEach(name -> times.put(name, new long[ROUNDS * TRIPS]));
      for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
        int first = Math.max(round, 0) * TRIPS;
        trips.forEach((name, trip) -> measure(trip, times.get(name), first));
      }
      times.values().forEach(Arrays::sort);
      long[] bare = times.get("bare echo");
      times.forEach(
          (name, sorted) ->
              System.out.printf(
                  "%-12s median %6.1f us, %.2f of the echo; mean %6.1f us, %.2f of the echo%n",
                  name,
                  median(sorted) / 1e3,
                  median(sorted) / median(bare),
                  mean(sorted) / 1e3,
                  mean(sorted) / mean(bare)));
      System.out.printf(
          "a step in process takes 1/%.0f of one over gRPC by the medians, 1/%.0f by the means;"
              + " the target is under 1/20%n",
          median(times.get("plant step")) / median(times.get("local step")),
          mean(times.get("plant step")) / mean(times.get("local step")));
    }
  }

  private static void measure(Runnable trip, long[] times, int first) {
    for (int i = first; i < first + TRIPS; i++) {
      long start = System.nanoTime();
      trip.run();
      times[i] = System.nanoTime() - start;
    }
  }

  private static double median(long[] sorted) {
    return sorted[sorted.length / 2];
  }

  private static double mean(long[] times) {
    return Arrays.stream(times).average().orElseThrow();
  }

  private static void memory() {
    var board = new Board(false, warning -> {});
    try (var oven = launch(board, "oven", Map.of(), STEP)) {
      Runnable step = stepper(board);
      Wire<Boolean> weigh = board.input("oven.weigh").as(PortType.LEVEL);
      // The first weighing loads the classes that weigh and print.
      for (long steps : new long[] {1_000, 100_000, 1_000_000}) {
        while (board.scheduler().now() < steps * STEP) {
          step.run();
        }
        weigh.set(true);
        step.run();
        weigh.set(false);
        step.run();
        System.out.printf(
            "after %,9d steps: live heap %,d KiB in zloop, %,.0f KiB in the host%n",
            steps,
            Oven.liveBytes() / 1024,
            board.output("oven.memory").as(PortType.number("B")).get() / 1024);
      }
    }
  }
}
