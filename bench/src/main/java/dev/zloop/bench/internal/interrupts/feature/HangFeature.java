package dev.zloop.bench.internal.interrupts.feature;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.interrupts.check.Hangs;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fails any run whose time is up inside a handler that can never end. */
public final class HangFeature implements Hooks {
  private final transient EcuNode ecu;
  private transient @Nullable Hangs hangs;
  private transient List<CheckResult> results = List.of();

  public HangFeature(EcuNode ecu) {
    this.ecu = ecu;
  }

  @Override
  public void conclude(Stop stop) {
    results = List.of();
    if (stop.reason() == Stop.Reason.TIME && ecu.chip().diagnosis().handlers().depth() > 0) {
      hangs = hangs == null ? new Hangs(ecu.chip()) : hangs;
      results = hangs.judge().stream().toList();
    }
  }

  @Override
  public List<CheckResult> results() {
    return results;
  }

  @Override
  public List<String> notes() {
    return results.stream()
        .filter(CheckResult::passed)
        .map(each -> "warning: " + each.actual())
        .toList();
  }
}
