package dev.zloop.ecu.internal.sim;

import dev.zloop.ecu.run.Stop;

/** Runs a simulation: by itself, or as a bench does, with all that is outside it. */
public interface RunControl {
  Simulation simulation();

  Stop run(RunTarget request);

  /**
   * Saves all state, and gives what puts it back any number of times.
   *
   * @throws InputException that names what cannot be restored
   */
  Runnable save();
}
