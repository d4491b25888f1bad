package dev.zloop.bench.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.probe.RegisterFile;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.RunTarget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScheduleRunnerTest {
  private static final Path EXAMPLE = Path.of("../examples/interrupt-nesting/buggy.yaml");

  @TempDir Path folder;

  @Test
  void scheduleFromTheSnapshotRunsAsItDoesFromReset() throws IOException {
    Config config = Config.read(Features.keys(), List.of(EXAMPLE), Map.of());
    SweepConfig sweep = SweepConfig.read(config);
    var cancellation = new Cancellation();
    var random = new Random(5);
    long from = ScheduleRunner.opening(config, sweep, cancellation);
    Set<List<Boolean>> results = new HashSet<>();
    try (var runner = ScheduleRunner.at(from, config, sweep, false, cancellation)) {
      long end = runner.closing() + Time.micros(100);
      for (int round = 0; round < 25; round++) {
        Schedule schedule = Schedule.EMPTY;
        for (int arrivals = 1; arrivals <= sweep.depth(); arrivals++) {
          InjectionPoints points = runner.explore(schedule, end);
          schedule = points.child(random.nextInt(points.count() / 2 + 1), runner::describe);
          runner.run(schedule, end);
          List<Object> swept = state(runner.bench());
          assertThat(swept).as("%s", schedule).isEqualTo(fromReset(config, schedule, end));
          results.add(
              swept.stream().filter(Boolean.class::isInstance).map(Boolean.class::cast).toList());
        }
      }
    }
    assertThat(results).as("the schedules do not all come out alike").hasSizeGreaterThan(2);
  }

  private List<Object> fromReset(Config config, Schedule schedule, long end) throws IOException {
    var text = new StringBuilder("schedule-version: 1\nfor: 1s\ninject:\n");
    schedule
        .arrivals()
        .forEach(each -> text.append(ScheduleFile.line(each.time(), each.request(), "")));
    Path file = Files.writeString(folder.resolve("schedule.yaml"), text);

    Config replay = config.withDefault(ScheduleFile.KEYS.get(0), file.toString());
    try (RunningBench bench = Features.assemble(replay, Environment.silent(new Cancellation()))) {
      bench.open();
      bench.runUnattended(RunTarget.to(end));
      return state(bench);
    }
  }

  private static List<Object> state(RunningBench bench) {
    Chip chip = bench.ecu().chip();
    List<Object> state = new ArrayList<>(List.of(chip.now(), chip.cpu().instructions()));
    state.add(RegisterFile.read(chip.cpu()));
    state.add(HexFormat.of().formatHex(chip.peek(0x1000, 0x400)));
    state.add(InterruptJson.of(InterruptMonitor.of(chip)));
    // A sweep does not list its own arrivals as injections.
    bench.evaluate(bench.simulation().timeIsUp(RunTarget.to(0))).stream()
        .filter(each -> !each.group().equals("injections"))
        .forEach(each -> state.addAll(List.of(each.toString(), each.passed())));
    return state;
  }
}
