package dev.zloop.bench;

import static dev.zloop.bus.Time.millis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.zloop.bus.Output;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ThermalExampleTest {
  private static final Path EXAMPLE = Path.of("../examples/thermal-plant/bench.yaml");
  private static final int SAMPLES = 400;

  /** The example's block, solved exactly over each step. */
  private static final class Block implements Plant {
    private static final double AMBIENT = 20;

    private final PlantInput<Double> power;
    private final PlantInput<Double> draught;
    private final Output<Double> temperature;
    private final double capacity;
    private final double stillLoss;

    Block(PlantContext context) {
      power = context.mean("power", PortType.number("W"));
      draught = context.mean("draught", PortType.number("W/K"));
      temperature = context.output("temperature", PortType.number("degC"), AMBIENT);
      capacity = context.settings().number("capacity");
      stillLoss = context.settings().number("loss");
    }

    @Override
    public long step(long start, long end) {
      double loss = stillLoss + draught.get();
      double steady = AMBIENT + power.get() / loss;
      double seconds = (double) (end - start) / Time.seconds(1);
      temperature.set(steady + (temperature.get() - steady) * Math.exp(-seconds * loss / capacity));
      return end;
    }
  }

  private static BenchBuilder example() {
    return Bench.builder(EXAMPLE).set("outputs", null);
  }

  private static double[] trajectory(BenchBuilder builder) {
    double[] temperatures = new double[SAMPLES];
    try (Bench bench = builder.build()) {
      for (int i = 0; i < SAMPLES; i++) {
        bench.runTo(millis(50 * (i + 1L)));
        temperatures[i] = bench.signal("block.temperature");
      }
      bench.finish().assertPassed();
      assertThat(bench.finish().checks()).hasSize(6);
    }
    return temperatures;
  }

  @Test
  void javaPlantMeetsTheExamplesExpectations() {
    assertThat(trajectory(example().plant("block", Block::new))[SAMPLES - 1])
        .isCloseTo(60, within(0.2));
  }

  @Test
  void closedLoopGoesBackFromAFailedHeater() {
    try (Bench bench = example().plant("block", Block::new).build()) {
      bench.runFor(Time.seconds(8));
      Bench.Checkpoint settled = bench.save();
      bench.inject(Map.of("at", "9s", "stuck", "PP0", "level", "low")).runTo(Time.seconds(10));
      // One second of cooling from 60 degrees, with a time constant of 4 s.
      assertThat(bench.signal("block.temperature"))
          .isCloseTo(20 + 40 * Math.exp(-0.25), within(0.3));

      settled.restore();
      bench.run();
      bench.finish().assertPassed();
    }
  }

  @Test
  void javaPlantFollowsThePythonPlant() throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder("../bridge/python/zloop-python", "-c", "import zloop").start();
    assumeTrue(
        python.waitFor() == 0 || "true".equals(System.getenv("CI")),
        "needs Python with grpcio and protobuf");

    assertThat(trajectory(example().plant("block", Block::new)))
        .containsExactly(trajectory(example()), within(1e-9));
  }
}
