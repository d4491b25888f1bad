package dev.zloop.bench.internal.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.cpu.internal.core.Cpu;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdleEcusTest {
  private static final int SECONDS = 1000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "ecus: {a: {}, b: {}, c: {}}"})
  void waitingCostsByTheWakeUps(String ecus) throws IOException {
    Files.writeString(
        folder.resolve("wait.s"),
        """
                .equ    SECONDS, 0x1000
                .equ    FLAG, 0x1002
        reset:  ld      s, #0x1800
                clr.l   SECONDS
                mov.b   #0xF4, CPMURTI          ; each second
                mov.b   #mCPMUINT_RTIE, CPMUINT
                cli
        1:      brclr.b FLAG, #0, 1b
        tick:   mov.b   #mCPMUIFLG_RTIF, CPMUIFLG
                inc.w   SECONDS
                rti
                .vector rti, tick
        """);
    Path file =
        Files.writeString(
            folder.resolve("bench.yaml"),
            "version: 1\npart: zvc64\nfirmware: wait.s\nstop: {for: %d.5s}\n%s"
                .formatted(SECONDS, ecus));
    Config config = Config.read(Features.keys(), List.of(file), Map.of());
    try (RunningBench bench = Features.assemble(config, Environment.silent(new Cancellation()))) {
      bench.open();
      bench.runUnattended(bench.configuredRun());
      for (EcuNode ecu : bench.ecus()) {
        Cpu cpu = ecu.chip().cpu();
        assertThat(ecu.chip().board().space().peek(0x1000, 2)).isEqualTo(SECONDS);
        // A look at the loop takes a few instructions, and there are 50 long slices in a second.
        assertThat(cpu.instructions() - cpu.translatorStatistics().skipped())
            .isLessThan(250L * SECONDS);
      }
    }
  }
}
