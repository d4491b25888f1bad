package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds on any machine. How well a run keeps time is for {@code benchmarks/pacing}. */
@Timeout(120)
class PacingTest {
  private static final String ASLEEP = "reset: ld s, #0x1400\n1: wai\nbra 1b\n";
  private static final String BUSY = "reset: inc.b PTP\nbra reset\n";

  @TempDir Path folder;

  @Test
  void runIsNeverAheadOfTheWallClock() throws IOException {
    Path report = folder.resolve("report.json");
    long start = System.nanoTime();
    Command paced = run(folder, ASLEEP, "--realtime", "0.1", "--for=100ms", "--report", report);
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofSeconds(1));
    assertThat(paced.status()).isZero();
    assertThat(paced.err())
        .containsOnlyOnce("nothing can end this sleep")
        .contains("real time x0.1: lag median");
    assertThat(Files.readString(report)).contains("lag_p99_ns", "overruns");
  }

  @Test
  void pacingChangesNothingButTheSpeed() throws IOException {
    Path trace = folder.resolve("trace.txt");
    run(folder, BUSY, "--for=5ms", "--trace", trace);
    String free = Files.readString(trace);
    Command paced =
        Command.zloop(
            "run",
            "--realtime",
            folder.resolve("test.s"),
            "--part=zvc64",
            "--for=5ms",
            "--trace",
            trace);
    assertThat(paced.err()).contains("real time: lag");
    assertThat(Files.readString(trace)).isEqualTo(free);
  }

  @Test
  void lagCanBeAFailure() {
    Command late = run(folder, BUSY, "--realtime=1000", "--for=50ms", "--max-lag=1ns");
    assertThat(late.status()).isEqualTo(1);
    assertThat(late.err()).contains("--max-lag 1ns: the run was", "behind the wall clock");
    assertThat(run(folder, ASLEEP, "--realtime", "--for=5ms", "--max-lag=1h").status()).isZero();
  }

  @Test
  void saysWhenItCannotKeepUp() throws Exception {
    try (var run = new Background(Command.runArguments(folder, BUSY, "--realtime=1000"))) {
      run.await("cannot keep up", () -> {});
      assertThat(run.interrupt()).isEqualTo(130);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--realtime=0", "--realtime=fast", "--realtime=1001", "--max-lag=5ms"})
  void refusesWhatCannotBePaced(String flag) {
    Command refused = run(folder, ASLEEP, flag, "--for=1ms");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).startsWith(flag.replace('=', ' ') + ": ");
  }

  @Test
  void theWaitForAPeerThatEndsTheRunIsNoLag() {
    var release = new CompletableFuture<Void>();
    var stuck =
        new PlantFactory() {
          @Override
          public String type() {
            return "stuck";
          }

          @Override
          public Plant create(PlantContext context) {
            return (start, end) -> {
              if (end > Time.micros(100)) {
                release.join();
              }
              return end;
            };
          }
        };
    Command.write(folder.resolve("app.s"), BUSY);
    try (var host =
        GrpcServer.host(ServerOptions.plain(Address.ANY_LOOPBACK_PORT), Catalog.of(stuck))) {
      String bench =
          "version: 1\nfirmware: app.s\nmodels: {m: {grpc: \""
              + host.address()
              + "\", step: 500us, timeout: %s}}";
      Path file = Command.write(folder.resolve("bench.yaml"), bench.formatted("60s"));
      // This warms the host, so that the short timeout is ample for its handshake.
      assertThat(Command.zloop("run", file, "--for=1us").status()).isZero();
      Command lost =
          Command.zloop(
              "run", Command.write(file, bench.formatted("2s")), "--realtime", "--max-lag=2s");
      release.complete(null);
      assertThat(lost.status()).isEqualTo(3);
      assertThat(lost.err())
          .contains("m failed at", "no reply")
          .doesNotContain("keep up", "behind the wall clock");
    }
  }
}
