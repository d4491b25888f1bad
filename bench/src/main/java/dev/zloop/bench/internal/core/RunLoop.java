package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.Lockstep;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.Stop;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the chips in slices, and between them looks at the world outside. */
final class RunLoop {
  /** Short enough that input and Ctrl-C are noticed at once. */
  private static final long SLICE = Time.millis(1);

  /** Translated code gets through a short slice in a microsecond, so a long run takes these. */
  private static final long LONG_SLICE = Time.millis(20);

  private static final long LONG_RUN = Time.seconds(2);

  /** Whether a loop only waits is known to the translator alone, so its slices stay bounded. */
  private static final long MAX_WAITING_SLICE = Time.seconds(1);

  private static final Duration MAX_WAIT = Duration.ofMillis(200);

  /** Longer than the longest period of any on-chip timer. */
  private static final long SUSPICIOUS_SLEEP = Time.seconds(60);

  /** An endless run stops short of the time that a {@code long} can hold. */
  private static final long END_OF_TIME = Time.seconds(100 * 86_400);

  private final Simulation simulation;
  private final Lockstep chips;
  private final ExternalIo externalIo;
  private final Inbox inbox;
  private final Runnable afterSlice;
  private final Consumer<Diagnostic> diagnostics;
  private boolean hasClient;
  private long lastInstructions;
  private long lastActive;
  private boolean warnedOfSleep;

  RunLoop(
      Simulation simulation,
      ExternalIo externalIo,
      Runnable afterSlice,
      Consumer<Diagnostic> diagnostics) {
    this.simulation = simulation;
    this.externalIo = externalIo;
    this.afterSlice = afterSlice;
    this.diagnostics = diagnostics;
    chips = simulation.lockstep();
    inbox = externalIo.inbox();
  }

  /** {@code abandoned} is null if no client could act on the chips after this run. */
  Stop run(RunTarget request, @Nullable BooleanSupplier abandoned) {
    hasClient = abandoned != null;
    lastActive = chips.now();
    Stop stop = externalIo.run(request, simulation, limited -> runSlices(limited, abandoned));
    if (!hasClient) {
      externalIo.stopClock(stop);
    }
    return stop;
  }

  private Stop runSlices(RunTarget request, @Nullable BooleanSupplier abandoned) {
    try {
      while (!inbox.isCancelled() && (abandoned == null || !abandoned.getAsBoolean())) {
        Stop stop = runSlice(request);
        if (stop == null) {
          endSlice(true);
          watchSleep(request);
        } else if (stop.reason() == Stop.Reason.FAULT && inbox.isCancelled()) {
          // The firmware may have crashed over a peer that the same Ctrl-C ended.
          break;
        } else {
          if (hasClient) {
            // Input that entered at a pause would make the run depend on its breakpoints.
            // Recorded input that is due must enter, for the same reason.
            endSlice(!stop.isPause() || inbox.isReplay());
          }
          return stop;
        }
      }
    } catch (BridgeException e) {
      // Ctrl-C breaks off a wait for a peer, and may reach the peer first.
      if (!inbox.awaitSignal(e)) {
        return simulation.failure(Stop.Reason.BRIDGE, String.valueOf(e.getMessage()));
      }
    }
    return simulation.stop(Stop.Reason.INTERRUPTED, false, "interrupted " + simulation.position());
  }

  private void endSlice(boolean takesInput) {
    afterSlice.run();
    externalIo.afterSlice();
    if (takesInput) {
      inbox.drain();
    }
  }

  private @Nullable Stop runSlice(RunTarget request) {
    long end = Math.min(request.end(), END_OF_TIME);
    boolean unattended =
        chips.now() >= LONG_RUN && !hasClient && !externalIo.isPaced() && !inbox.canDeliver();
    long sliceEnd = Time.after(chips.now(), unattended ? LONG_SLICE : SLICE);
    if (chips.now() > 0 && chips.isDormant()) {
      if (inbox.canDeliver()) {
        sliceEnd = externalIo.keepsTime() ? end : chips.now() + awaitInput(end - chips.now());
      } else if (request.end() == Time.NEVER) {
        return simulation.endlessSleep();
      } else {
        if (!hasClient && !warnedOfSleep) {
          warnedOfSleep = true;
          simulation.explainSleep().forEach(diagnostics);
        }
        sliceEnd = end;
      }
    } else if (chips.now() > 0 && chips.isIdle()) {
      // The margin lets one slice hold a wake-up and the return to sleep.
      sliceEnd = Math.max(sliceEnd, Time.after(chips.nextEventTime(), unattended ? LONG_SLICE : 0));
    } else if (unattended && request.end() != Time.NEVER) {
      long quiet = Math.min(chips.quietUntil(), chips.now() + MAX_WAITING_SLICE);
      sliceEnd = Math.max(sliceEnd, quiet + LONG_SLICE);
    }
    sliceEnd = chips.pauseAt(externalIo.sliceEnd(Math.min(sliceEnd, end)));
    // A client's recorded command need not lie on the grid of several chips.
    Stop stop =
        simulation.advance(request, Math.min(Math.min(sliceEnd, end), inbox.nextReplayed()));
    return stop != null || chips.now() < end ? stop : simulation.timeIsUp(request);
  }

  /**
   * Only live input can wake the firmware, so virtual time passes as the wall clock does. Returns
   * how much has, up to {@code most}.
   */
  private long awaitInput(long most) {
    long before = System.nanoTime();
    inbox.await(Duration.ofNanos(Math.min(MAX_WAIT.toNanos(), most / Time.nanos(1) + 1)));
    return Math.min(most, Time.nanos(Math.max(1, System.nanoTime() - before)));
  }

  /** Events that go on for ever, such as a toggling pin, hide a sleep that never ends. */
  private void watchSleep(RunTarget request) {
    if (chips.instructions() != lastInstructions) {
      lastInstructions = chips.instructions();
      lastActive = chips.now();
    } else if (request.end() == Time.NEVER
        && !warnedOfSleep
        && chips.now() - lastActive > SUSPICIOUS_SLEEP
        && !inbox.canDeliver()) {
      warnedOfSleep = true;
      diagnostics.accept(
          Diagnostic.note(
              "nothing has woken the CPU since "
                  + Time.format(lastActive)
                  + ": "
                  + simulation.whereabouts()));
    }
  }
}
