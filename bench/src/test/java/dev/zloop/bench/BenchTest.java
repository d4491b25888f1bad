package dev.zloop.bench;

import static dev.zloop.bus.Time.micros;
import static dev.zloop.bus.Time.millis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.FirmwareFault;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTest {
  private static final Path EXAMPLES = Path.of("../examples");
  private static final String COUNTER =
      """
              .bss
      count:  .space 1
      limit:  .space 1
              .text
      reset:  ld s, #0x1400
              clr.b count
              mov.b #3, limit
              mov.b #1, DDRP
              mov.b #1, PTP
      loop:   inc.b count
      look:   ld d0, limit
              bra loop
      """;

  @TempDir Path folder;

  private BenchBuilder builder(String source) throws IOException {
    return Bench.builder()
        .part("zvc64")
        .firmware(Files.writeString(folder.resolve("app.s"), source));
  }

  @Test
  void breakpointsAndWatchpointsStopInTheOrderOfTheCode() throws IOException {
    try (Bench bench = builder(COUNTER).build()) {
      Breakpoint atLoop = bench.addBreakpoint("loop");
      Breakpoint again = bench.addBreakpoint("loop");
      assertThat(bench.runFor(millis(1)).breakpoints()).containsExactly(atLoop, again);
      again.close();
      Breakpoint written = bench.addWatchpoint("count", 1, Bench.Watch.WRITES);
      Breakpoint read = bench.addWatchpoint("limit", 1, Bench.Watch.READS);

      List<Stop> stops = Stream.generate(() -> bench.runFor(millis(1))).limit(4).toList();

      assertThat(stops)
          .flatExtracting(Stop::breakpoints)
          .containsExactly(written, read, atLoop, written);
      assertThat(stops.get(0).reason()).isEqualTo(Stop.Reason.WATCHPOINT);
      assertThat(bench.ecu().read("count", 1)).isEqualTo(2);
      assertThat(bench.ecu().register("PC")).isEqualTo(bench.ecu().address("look"));
    }
  }

  @Test
  void stepExecutesOneInstructionAlsoFromABreakpoint() throws IOException {
    try (Bench bench = builder(COUNTER).build()) {
      bench.addBreakpoint("loop");
      for (int steps = 1; steps <= 9; steps++) {
        assertThat(bench.step().reason()).isEqualTo(Stop.Reason.STEP);
        assertThat(bench.ecu().instructions()).isEqualTo(steps);
      }
      assertThat(bench.ecu().read("count", 1)).isEqualTo(2);
    }
  }

  @Test
  void stepSaysWhenASleepCannotEnd() throws IOException {
    try (Bench bench = builder("reset: ld s, #0x1400\nwai").build()) {
      bench.step();
      bench.step();
      assertThat(bench.step().cause().orElseThrow().kind())
          .isEqualTo(Diagnostic.Kind.ENDLESS_SLEEP);
      assertThat(bench.finish().exitStatus()).isEqualTo(1);
    }
  }

  @Test
  void restoreTakesBackWhatTheChecksHaveSeen() throws IOException {
    try (Bench bench =
        builder(COUNTER)
            .add("expect", Map.of("signal", "PP0", "equals", "high", "from", "1ms"))
            .build()) {
      bench.runFor(millis(2));
      Bench.Checkpoint healthy = bench.save();
      bench.inject(Map.of("at", "3ms", "stuck", "PP0", "level", "low")).runFor(millis(2));
      Bench.Checkpoint stuck = bench.save();

      healthy.restore();
      assertThat(bench.signal("PP0")).isEqualTo(1);
      stuck.restore();
      assertThat(bench.signal("PP0")).isZero();
      healthy.restore();
      bench.runFor(millis(5));

      assertThat(bench.finish().checks())
          .extracting(CheckResult::id)
          .containsExactly("run", "expectation-1");
      bench.finish().assertPassed();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1ms, 2ms, 2ms, 9ms, 0 0 0 0",
    "1ms, 9ms, 2ms, 1ms, 0 0 0 0",
    "1ms, 1ms, 3ms, 1ms, 0 1 0 1"
  })
  void pinStaysStuckWhileAnyFaultHoldsIt(
      String first, String firstFor, String second, String secondFor, String levels)
      throws IOException {
    BenchBuilder builder =
        builder(COUNTER)
            .add("inject", Map.of("at", first, "for", firstFor, "stuck", "PP0", "level", "low"))
            .add("inject", Map.of("at", second, "for", secondFor, "stuck", "PP0", "level", "low"));
    try (Bench bench = builder.build()) {
      var seen = new StringJoiner(" ");
      for (int time = 1500; time < 5000; time += 1000) {
        bench.runTo(micros(time));
        seen.add(Integer.toString((int) bench.signal("PP0")));
      }
      assertThat(seen).hasToString(levels);
    }
  }

  @Test
  void expectationsAndChecksTakeTheSameComparisons() throws IOException {
    BenchBuilder builder =
        builder(
                """
                    .bss
            count:  .space 1
            limit:  .space 1
                    .text
            reset:  ld s, #0x1400
                    mov.b #5, count
                    mov.b #3, limit
                    andcc #0xBF
            1:      bra 1b
            serve:  rti
                    .vector xirq, serve
            """)
            .set("stop.for", "1ms")
            .add("inject", Map.of("at", "500us", "request", "xirq"));
    for (String list : List.of("expect", "checks")) {
      builder.add(list, Map.of("variable", "count", "size", 1, "equals", "4,5", "tolerance", 0.5));
      builder.add(
          list,
          Map.of("variable", "count", "size", 1, "max", Map.of("variable", "limit", "size", 1)));
    }
    try (Bench bench = builder.build()) {
      bench.run();
      assertThat(bench.finish().failures())
          .extracting(CheckResult::id)
          .containsExactly("expectation-2", "check-2");
      assertThat(bench.finish().failures())
          .allSatisfy(each -> assertThat(each.actual()).contains("5 and limit is 3"));
    }
  }

  @Test
  void mistakeNamesTheLineOfJava() throws IOException {
    assertThatThrownBy(builder(COUNTER).wire("PP0", "PP99")::build)
        .isInstanceOf(InputException.class)
        .hasMessageMatching("BenchTest.java:\\d+: no pin \"PP99\".*");
    assertThatThrownBy(builder(COUNTER).set("stop.fore", "1ms")::build)
        .hasMessageContaining("did you mean \"for\"");
  }

  @Test
  void saveNamesAnOutputThatCannotGoBack() throws IOException {
    try (Bench bench = builder(COUNTER).set("outputs.vcd", folder.resolve("pins.vcd")).build()) {
      assertThatThrownBy(bench::save)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("pins.vcd");
    }
    assertThat(folder.resolve("pins.vcd")).doesNotExist();
  }

  @Test
  void crashIsAStopForTheBenchAndAnExceptionForItsEcu() throws IOException {
    BenchBuilder builder = builder("reset: st d2, 0xFF0410");
    try (Bench one = builder.build();
        Bench other = builder.build()) {
      assertThat(one.runFor(millis(1)).cause().orElseThrow().facts())
          .containsEntry("address", 0xFF0410);
      assertThatThrownBy(one.finish()::assertPassed)
          .hasMessageContaining("store of 2 bytes to P-flash");
      assertThatThrownBy(() -> other.ecu().runFor(millis(1))).isInstanceOf(FirmwareFault.class);
      assertThat(other.finish().exitStatus()).isEqualTo(1);
    }
  }

  @Test
  void linMasterSendsAndRequestsOnDemand() {
    BenchBuilder builder =
        Bench.builder()
            .part("zvl32")
            .firmware(EXAMPLES.resolve("lin-node/node.s"))
            .set("lin.baud", 19_200);
    try (Bench bench = builder.build()) {
      List<Lin.Frame> frames = new ArrayList<>();
      bench.runFor(millis(10));
      bench.lin().onFrame(frames::add).send(0x10, (byte) 0x2B).request(0x11, 2).request(0x20, 1);
      bench.runFor(millis(40));

      assertThat(frames).extracting(Lin.Frame::status).containsExactly("ok", "ok", "no-response");
      assertThat(frames.get(1).data()).containsExactly(0x2B, 0);
    }
  }

  @Test
  void replayCanBeRewound() {
    try (Bench bench =
        Bench.builder(EXAMPLES.resolve("serial-sensor/bench.yaml")).set("uart", null).build()) {
      bench.runFor(millis(300));
      Bench.Checkpoint early = bench.save();
      long end = bench.run().time();
      double last = bench.signal("room.temp");

      early.restore();
      assertThat(bench.signal("room.temp")).isNotEqualTo(last);

      assertThat(bench.run().time()).isEqualTo(end);
      assertThat(bench.signal("room.temp")).isEqualTo(last);
      assertThat(bench.finish().checks()).extracting(CheckResult::id).contains("replay");
      bench.finish().assertPassed();
    }
  }

  @Test
  void pausesAndRestoresChangeNothingAmongSeveralEcus() {
    BenchBuilder builder =
        Bench.builder(EXAMPLES.resolve("can-network/bench.yaml")).set("can", null);
    List<Object> undisturbed;
    try (Bench bench = builder.build()) {
      bench.run();
      undisturbed = state(bench);
    }
    try (Bench bench = builder.build()) {
      bench.addBreakpoint("left.arrive");
      bench.addBreakpoint("right.arrive");
      bench.addWatchpoint("right.sequence", 1, Bench.Watch.BOTH);
      var random = new Random(12);
      Map<String, Integer> arrivals = new TreeMap<>();
      for (Stop stop = bench.run(); stop.reason() != Stop.Reason.TIME; stop = bench.run()) {
        if (stop.reason() == Stop.Reason.BREAKPOINT) {
          arrivals.merge(stop.ecu(), 1, Integer::sum);
        }
        if (random.nextInt(8) == 0) {
          Bench.Checkpoint here = bench.save();
          bench.step(random.nextBoolean() ? "left" : "right");
          bench.runFor(micros(random.nextInt(3000)));
          here.restore();
        }
      }
      // Each ECU hears the other's two frames in each of ten rounds.
      assertThat(arrivals).isEqualTo(Map.of("left", 20, "right", 20));
      assertThat(state(bench)).isEqualTo(undisturbed);
    }
  }

  private static List<Object> state(Bench bench) {
    List<Object> state = new ArrayList<>();
    for (String name : List.of("left", "right")) {
      Ecu ecu = bench.ecu(name);
      state.addAll(
          List.of(
              ecu.now(),
              ecu.instructions(),
              HexFormat.of().formatHex(ecu.readBytes("0x1000", 0x400))));
    }
    bench.finish().assertPassed();
    bench.finish().checks().forEach(each -> state.add(each.toString()));
    return state;
  }
}
