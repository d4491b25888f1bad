package dev.zloop.bridge.internal.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.remote.RemoteModel;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LaunchTest {
  private static final Duration PATIENT = Duration.ofSeconds(60);
  private static final List<String> HOST =
      JavaCommand.of(List.of("-XX:TieredStopAtLevel=1"), SampleHost.class.getName(), List.of());

  @TempDir Path directory;

  private final Board board = new Board(false, warning -> {});
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  private RemoteModel launch(List<String> command, Duration startTimeout, Duration timeout) {
    Transport transport =
        new Launch(command, directory, Map.of(), startTimeout)
            .start("oven", ClientOptions.plain(timeout), () -> false, lines::add);
    return board.add(
        "oven", 0, Map.of(), slot -> RemoteModel.connect(slot, transport, RemoteOptions.DEFAULT));
  }

  private long printedId() throws InterruptedException {
    return Long.parseLong(lines.take().substring("oven: ".length()));
  }

  /** An orphan that nothing has reaped yet is listed, but has no command. */
  private static boolean runs(long id) {
    return ProcessHandle.of(id).flatMap(process -> process.info().command()).isPresent();
  }

  @Test
  void aKilledPeerFailsAndItsOrphanIsEnded() throws InterruptedException {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "sleep 300 & echo $! >&2; exec \"$@\"", "sh"));
    command.addAll(HOST);
    try (RemoteModel model = launch(command, PATIENT, PATIENT)) {
      long orphan = printedId();
      board.scheduler().advanceTo(100);
      ProcessHandle host = ProcessHandle.of(printedId()).orElseThrow();
      host.destroyForcibly();
      // Not onExit(), which can wait behind the JDK's draining of a pipe that the orphan holds
      // open.
      while (host.isAlive()) {
        Thread.sleep(10);
      }
      assertThat(runs(orphan)).isTrue();
      assertThatThrownBy(() -> board.scheduler().advanceTo(200))
          .isInstanceOf(BridgeException.class)
          .hasMessageContainingAll("model oven failed at 110 ps", "signal 9");
      assertThat(runs(orphan)).isFalse();
      model.finish();
      assertThat(lines).isEmpty();
    }
  }

  @Test
  void aFrozenPeerFailsAndIsEnded() throws IOException, InterruptedException {
    try (RemoteModel model = launch(HOST, PATIENT, Duration.ofSeconds(3))) {
      long host = printedId();
      board.scheduler().advanceTo(100);
      assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + host).start().waitFor()).isZero();
      assertThatThrownBy(() -> board.scheduler().advanceTo(Time.seconds(1)))
          .hasMessageContainingAll("model oven", "within 3000 ms");
      assertThat(runs(host)).isFalse();
      model.finish();
    }
  }

  @Test
  void aColdProcessHasTheStartTimeoutForItsHello() {
    try (RemoteModel model = launch(HOST, PATIENT, Duration.ofMillis(1))) {
      assertThat(model.isPlant()).isTrue();
    }
  }

  @Test
  void aHostExitsWhenItsInputEnds() throws IOException, InterruptedException {
    var builder = new ProcessBuilder(HOST);
    builder.environment().put(Launched.LAUNCHED, "1");
    Process host = builder.start();
    try {
      assertThat(host.inputReader().readLine())
          .matches("zloop-listening 127\\.0\\.0\\.1:[1-9]\\d*");
      host.getOutputStream().close();
      assertThat(host.waitFor(60, TimeUnit.SECONDS)).isTrue();
      assertThat(host.errorReader().lines()).containsExactly(Long.toString(host.pid()));
    } finally {
      host.destroyForcibly();
    }
  }

  @Test
  void aProgramThatSimplyEndsIsToldToServe() {
    assertThatThrownBy(() -> launch(List.of("sh", "-c", ":"), PATIENT, PATIENT))
        .hasMessageContaining("zloop.serve");
  }

  @Test
  void anEarlyExitShowsItsWordsAndStatus() {
    List<String> command =
        List.of("sh", "-c", "echo \"$1 in ${PWD##*/}\" >&2; exit 7", "sh", "$HOME; *");
    assertThatThrownBy(() -> launch(command, PATIENT, PATIENT))
        .hasMessage("model oven: it never announced an address; its process exited with status 7");
    assertThat(lines).containsExactly("oven: $HOME; * in " + directory.getFileName());
  }

  @Test
  void aSilentProcessThatIgnoresSigtermIsEnded() throws InterruptedException {
    List<String> command = List.of("sh", "-c", "trap '' TERM; echo $$; exec sleep 300");
    assertThatThrownBy(() -> launch(command, Duration.ofMillis(300), PATIENT))
        .hasMessageContaining("within 300 ms");
    assertThat(runs(printedId())).isFalse();
  }

  @Test
  void aMissingProgramIsNamed() {
    assertThatThrownBy(() -> launch(List.of("./absent"), PATIENT, PATIENT))
        .isInstanceOf(BridgeException.class)
        .hasMessageStartingWith("model oven: cannot start ./absent: ");
  }
}
