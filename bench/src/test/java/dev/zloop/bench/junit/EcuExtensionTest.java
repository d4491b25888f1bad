package dev.zloop.bench.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.Ecu;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

class EcuExtensionTest {
  @RegisterExtension static final EcuExtension BOARD = new EcuExtension(EcuExtensionTest::nesting);

  private static Ecu nesting() {
    return Ecu.of("zvc64").load(Path.of("../examples/nesting/nesting.s"));
  }

  @Test
  void aTestGetsItsEcuWithMeasurementsAndChecks(Ecu ecu, Interrupts interrupts) {
    interrupts.detectRaces().require("S is in RAM", () -> ecu.register("SP") > 0x1000);
    ecu.runFor(Time.micros(610));

    // Three frames and a return address.
    assertThat(interrupts.stackBytes()).isEqualTo(3 * 29 + 3);
    assertThat(interrupts.depth()).isEqualTo(3);
    assertThat(interrupts.count("TIM0CH1")).isOne();
    // It arrives at 200 us and stays until 500 us, 100 us of which go to channel 2.
    assertThat(interrupts.worstResponse("tim0ch1")).isBetween(Time.micros(300), Time.micros(310));
    assertThat(interrupts.share("tim0ch1")).isBetween(0.31, 0.35);
    interrupts
        .assertLatency("tim0ch2", interrupts.worstLatency("tim0ch2"))
        .assertDeadline("tim0ch1", Time.micros(310))
        .assertDepth(3)
        .assertStack(90)
        .assertMasked(Time.micros(20))
        .assertPreempts("tim0ch2", "tim0ch0")
        .assertNeverPreempts("tim0ch0", "tim0ch2")
        .assertNoneLost()
        .assertNoSpuriousInterrupt()
        .assertNoMachineException()
        .assertNoCopReset()
        .assertNoWarnings()
        .assertNoRaces();
    assertThatThrownBy(() -> interrupts.assertStack(89))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("90 bytes below 0x001400, in main > tim0ch0 > tim0ch1 > tim0ch2");
    assertThatThrownBy(() -> interrupts.assertNoneLost("sci0")).hasMessageContaining("never ran");
    assertThatThrownBy(interrupts::assertStack).isInstanceOf(InputException.class);
  }

  @Test
  void aCheckpointTakesTheMeasurementsIn(Ecu ecu, Interrupts interrupts) {
    Ecu.Checkpoint checkpoint = ecu.runFor(Time.micros(150)).checkpoint();
    String table = interrupts.table();
    ecu.runFor(Time.millis(1));
    checkpoint.restore();

    assertThat(interrupts.table()).isEqualTo(table);
    assertThat(interrupts.count("tim0ch2")).isZero();
    assertThatThrownBy(interrupts::assertNoRaces).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aCheckpointFromBeforeTheMeasurementsSpoilsThem() {
    Ecu ecu = nesting();
    Ecu.Checkpoint checkpoint = ecu.checkpoint();
    Interrupts interrupts = Interrupts.of(ecu);
    ecu.runFor(Time.millis(1));
    checkpoint.restore();

    assertThatThrownBy(() -> interrupts.assertDepth(3)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void onlyTestsThatFailLeaveATrace(@TempDir Path folder) throws IOException {
    var summary = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClass(Samples.class))
                .configurationParameter("zloop.traces", folder.toString())
                .build(),
            summary);

    assertThat(summary.getSummary().getTestsFailedCount()).isEqualTo(2);
    Path traces = folder.resolve(Samples.class.getName());
    try (Stream<Path> files = Files.list(traces)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrder(
              "depth-1.txt",
              "depth-1.html",
              "depth-1.pftrace",
              "condition.txt",
              "condition.html",
              "condition.pftrace");
    }
    assertThat(Files.readString(traces.resolve("depth-1.html"))).contains("\"passed\" : false");
    assertThat(Files.readString(traces.resolve("depth-1.txt")))
        .containsSubsequence(
            "deepest nesting: 3", "us  enter tim0ch0", "us    enter tim0ch1", "us  leave tim0ch0");
  }

  @Test
  void coverageIsTheSumOfAllTestsPassedOrNot(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("new/all.info");
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClass(Samples.class))
                .configurationParameter("zloop.traces", folder.toString())
                .configurationParameter("zloop.coverage", file.toString())
                .build());
    assertThat(Files.readAllLines(file)).contains("FNDA:3,reset").containsOnlyOnce("end_of_record");
  }

  /** Some of these fail, so they run only for the test above. */
  @EnabledIf("isLaunched")
  static class Samples {
    @RegisterExtension final EcuExtension board = new EcuExtension(EcuExtensionTest::nesting);

    static boolean isLaunched(ExtensionContext context) {
      return context.getConfigurationParameter("zloop.traces").isPresent();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void depth(int most, Ecu ecu, Interrupts interrupts) {
      ecu.runFor(Time.millis(1));
      interrupts.assertDepth(most);
    }

    @Test
    void condition(Ecu ecu, Interrupts interrupts) {
      interrupts.require("S stays high", () -> ecu.register("SP") > 0x13C0);
      ecu.runFor(Time.millis(1));
    }
  }
}
