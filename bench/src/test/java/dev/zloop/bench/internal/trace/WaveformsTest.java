package dev.zloop.bench.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Wire;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WaveformsTest {
  @TempDir Path folder;

  @Test
  void signedValuesAreIntegersAndNoTwoSignalsShareAName() {
    var board = new Board(false, warning -> {});
    board.add(
        "M",
        0,
        Map.of(),
        slot -> {
          slot.output("count", PortType.INTEGER, -7);
          slot.output("level", PortType.INTEGER, 5);
          return new Peripheral() {};
        });
    Wire<?> count = board.output("M.count");
    Path name = folder.resolve("out.vcd");
    try (var file = new OutputFile(name)) {
      var waveforms = new Waveforms(file, board.scheduler());
      waveforms.scope("cpu", Map.of("IPL", board.output("M.level")), 3);
      waveforms.scope("cpu", new TreeMap<>(Map.of("a.b", count, "a_b", count)), Integer.SIZE);
      waveforms.start();
      file.commit();
    }
    assertThat(name)
        .content()
        .containsSubsequence(
            "$scope module cpu $end",
            "$var wire 3 ! IPL $end",
            "$scope module cpu_2 $end",
            "$var integer 32 \" a_b $end",
            "$var integer 32 # a_b_2 $end",
            "b101 !",
            "b11111111111111111111111111111001 #");
  }
}
