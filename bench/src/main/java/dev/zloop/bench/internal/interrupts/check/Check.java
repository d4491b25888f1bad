package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.ecu.run.CheckResult;

/** Something that must hold of a run. It can be asked at any time, and judges the run so far. */
@FunctionalInterface
public interface Check {
  CheckResult judge();
}
