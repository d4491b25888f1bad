import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.run.Run;
import dev.zloop.bridge.internal.serial.PseudoTerminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Records one run with live input, and compares the traces of its replays with its own. */
final class ReplayBenchmark {
  private static final String BENCH =
      """
      version: 1
      part: zvc64
      firmware: mixer.s
      models:
        TIM0: {remote: true, timeout: 60s, start-timeout: 120s}
        knob: {sensor: {port: knob, baud: 115200, fields: {angle: deg}}}
      wires: [{from: knob.angle, to: PP0, threshold: 50}]
      uart: {SCI0: "serial:%s"}
      realtime: 0.02
      stop: {for: 60ms}
      """;

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    int replays = Integer.parseInt(arguments[1]);
    try (var knob = PseudoTerminal.open(folder.resolve("knob"));
        var uart = PseudoTerminal.open(folder.resolve("uart"))) {
      background(() -> chatter(knob));
      background(() -> chatter(uart));
      if (run(folder, "record: run.zrec\noutputs: {trace: recorded.txt}", System.err)
          != ExitStatus.AS_ASKED) {
        System.exit(2);
      }
    }
    for (int core = 0; core < Runtime.getRuntime().availableProcessors(); core++) {
      background(ReplayBenchmark::spin);
    }
    var quiet = new PrintStream(OutputStream.nullOutputStream());
    int traced = 0;
    int translated = 0;
    for (int i = 0; i < replays; i++) {
      ExitStatus status = run(folder, "replay: run.zrec\noutputs: {trace: replayed.txt}", quiet);
      long mismatch =
          Files.mismatch(folder.resolve("recorded.txt"), folder.resolve("replayed.txt"));
      traced += status == ExitStatus.AS_ASKED && mismatch < 0 ? 1 : 0;
      // A trace keeps the translator out, so its replays are judged by their outputs.
      status = run(folder, "replay: run.zrec", i == 0 ? System.err : quiet);
      translated += status == ExitStatus.AS_ASKED ? 1 : 0;
    }
    System.out.printf("the same trace: %d of %d%n", traced, replays);
    System.out.printf("the same outputs with the translator: %d of %d%n", translated, replays);
    System.exit(traced == replays && translated == replays ? 0 : 1);
  }

  private static ExitStatus run(Path folder, String keys, PrintStream messages) throws IOException {
    Path bench =
        Files.writeString(
            folder.resolve("bench.yaml"), BENCH.formatted(folder.resolve("uart")) + keys);
    var terminal =
        new Terminal(
            InputStream.nullInputStream(), System.out, messages, Terminal.Interactive.NONE);
    return Run.execute(
        Config.read(Features.keys(), List.of(bench), Map.of()), terminal, new Cancellation());
  }

  private static void chatter(PseudoTerminal line) {
    var random = new Random();
    try {
      while (true) {
        byte[] text = (random.nextInt(100) + "\n").getBytes(StandardCharsets.US_ASCII);
        line.write(text, 0, text.length);
        Thread.sleep(random.nextInt(30));
      }
    } catch (IOException | InterruptedException closed) {
      // The recording is over.
    }
  }

  private static void spin() {
    while (true) {
      Thread.onSpinWait();
    }
  }

  private static void background(Runnable body) {
    var thread = new Thread(body);
    thread.setDaemon(true);
    thread.start();
  }
}
