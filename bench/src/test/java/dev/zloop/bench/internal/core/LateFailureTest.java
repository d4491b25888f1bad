package dev.zloop.bench.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.Stop;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LateFailureTest {
  @Test
  void aConnectionLostInTheLastSliceFailsTheRun(@TempDir Path folder) throws IOException {
    Path source = Files.writeString(folder.resolve("app.s"), "reset: bra *");
    var err = new ByteArrayOutputStream();
    var terminal =
        new Terminal(
            InputStream.nullInputStream(),
            err,
            new PrintStream(err, true, UTF_8),
            Terminal.Interactive.NONE);
    Config config = Config.read(Features.keys(), List.of(source), Map.of());
    try (RunningBench bench =
        Features.assemble(config, Environment.of(terminal, new Cancellation()))) {
      bench.open();
      Stop stop = bench.runUnattended(RunTarget.to(Time.millis(1)));
      bench.inbox().fail(new BridgeException("the adapter is lost"));
      assertThat(bench.finishCommand(stop)).isEqualTo(ExitStatus.BRIDGE_FAILED);
    }
    assertThat(err.toString(UTF_8)).contains("the adapter is lost");
  }
}
