package dev.zloop.bench.internal.run;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.EcuSections;
import dev.zloop.bench.internal.core.RunLoop;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bridge.internal.recording.ReplayStopped;
import java.util.Map;
import java.util.Optional;

/** One run from start to end. Everything the user gave is checked before any output is touched. */
public final class Run {
  private Run() {}

  /**
   * @throws InputException for bad arguments or files, or an output that cannot be written
   * @throws BridgeException if a connection cannot be opened, or fails as it is closed
   */
  public static ExitStatus execute(Config asked, Terminal terminal, Cancellation cancellation) {
    Config config = ScheduleFile.withItsStop(asked);
    long endTime = Limits.endTime(config);
    try (RunningBench bench = Features.assemble(config, terminal, cancellation)) {
      Optional<Value> until = config.value(Limits.UNTIL);
      until.ifPresent(given -> given.as(text -> addBreakpoint(bench, text)));
      long duration = bench.externalIo().replayedDuration(endTime);
      bench.ecus().forEach(ecu -> ecu.chip().board().plants().endAt(duration));
      bench.open();
      String place = until.map(Value::text).orElse(null);
      return bench.finish(
          bench
              .externalIo()
              .run(
                  bench.lockstep(),
                  endTime,
                  place != null,
                  end -> new RunLoop(bench, end, place).run()));
    } catch (ReplayStopped beforeTheRun) {
      throw ExternalIo.refusal(config, beforeTheRun);
    }
  }

  private static int addBreakpoint(RunningBench bench, String text) {
    Map.Entry<EcuNode, String> place = EcuSections.split(bench.ecus(), text);
    int address = place.getKey().codeAddress(place.getValue());
    place.getKey().chip().cpu().addBreakpoint(address);
    return address;
  }
}
