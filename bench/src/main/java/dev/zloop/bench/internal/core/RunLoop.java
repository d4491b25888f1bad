package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.ecu.internal.diagnosis.Diagnosis;
import java.time.Duration;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the chips in slices, and between them looks at the world outside. */
public final class RunLoop {
  /** Short enough that input and Ctrl-C are noticed at once. */
  private static final long SLICE = Time.millis(1);

  /** Translated code gets through a short slice in a microsecond, so a long run takes these. */
  private static final long LONG_SLICE = Time.millis(20);

  private static final long LONG_RUN = Time.seconds(2);

  private static final Duration LONGEST_WAIT = Duration.ofMillis(200);

  /** Longer than the longest period of any on-chip timer. */
  private static final long SUSPICIOUS_SLEEP = Time.seconds(60);

  /** An endless run stops short of the time that a {@code long} can hold. */
  private static final long END_OF_TIME = Time.seconds(100 * 86_400);

  private final Lockstep chips;
  private final Inbox inbox;
  private final RunningBench bench;
  private final Terminal terminal;
  private final long endTime;
  private final @Nullable String until;
  private long lastInstructions;
  private long lastActive;
  private boolean warnedOfSleep;
  private boolean forClient;

  /** {@code until} names the breakpoint that has been set, if there is one. */
  public RunLoop(RunningBench bench, long endTime, @Nullable String until) {
    this.bench = bench;
    this.chips = bench.lockstep();
    this.inbox = bench.inbox();
    this.terminal = bench.terminal();
    this.endTime = endTime;
    this.until = until;
  }

  /** Runs an open bench from where it is. */
  public Ending run() {
    return run(() -> false);
  }

  /** As {@link #run()}, for a client that may yet wake the CPU. It is asked before each slice. */
  public Ending runForClient(BooleanSupplier hasHadEnough) {
    forClient = true;
    return run(hasHadEnough);
  }

  private Ending run(BooleanSupplier hasHadEnough) {
    bench.externalIo().startClock();
    try {
      while (!inbox.isCancelled() && !hasHadEnough.getAsBoolean()) {
        Ending ending = runSlice();
        if (ending != null && ending.stop() == Stop.FAULT && inbox.isCancelled()) {
          // The firmware may have crashed over a peer that the same Ctrl-C ended.
          break;
        }
        if (ending != null) {
          if (forClient) {
            // No finish follows a client's run, however short that was.
            bench.afterSlice();
          }
          return ending;
        }
        bench.afterSlice();
        watchSleep();
      }
    } catch (BridgeException e) {
      // Ctrl-C breaks off a wait for a peer, and may reach the peer first.
      if (!inbox.awaitSignal(e)) {
        return new Ending(
            Stop.BRIDGE, ExitStatus.BRIDGE_FAILED, e.getMessage() + "\nstopped " + position());
      }
    }
    return new Ending(Stop.INTERRUPTED, ExitStatus.INTERRUPTED, "interrupted " + position());
  }

  private @Nullable Ending runSlice() {
    long end = Math.min(endTime, END_OF_TIME);
    boolean unattended =
        chips.now() >= LONG_RUN
            && !forClient
            && !bench.externalIo().isPaced()
            && !inbox.canDeliver();
    long sliceEnd = Time.after(chips.now(), unattended ? LONG_SLICE : SLICE);
    if (chips.now() > 0 && chips.isDormant()) {
      if (inbox.canDeliver()) {
        sliceEnd =
            bench.externalIo().keepsTime() ? end : chips.now() + awaitInput(end - chips.now());
      } else if (endTime == Time.NEVER) {
        return new Ending(
            Stop.SLEEP, ExitStatus.FIRMWARE_FAILED, explainSleep() + "\nstopped " + position());
      } else {
        if (!forClient && !warnedOfSleep) {
          warnedOfSleep = true;
          terminal.log(explainSleep());
        }
        sliceEnd = end;
      }
    } else if (chips.now() > 0 && chips.isIdle()) {
      // The margin lets one slice hold a wake-up and the return to sleep.
      sliceEnd = Math.max(sliceEnd, Time.after(chips.nextEventTime(), unattended ? LONG_SLICE : 0));
    }
    sliceEnd = bench.externalIo().sliceEnd(Math.min(sliceEnd, end));
    Halt halt = chips.run(Math.min(chips.pauseAt(sliceEnd), end));
    String crash = ofEach(diagnosis -> diagnosis.takeCrash().map(Diagnostic::text));
    if (!crash.isEmpty()) {
      return new Ending(
          Stop.FAULT,
          ExitStatus.FIRMWARE_FAILED,
          crash
              + "\nthe firmware has crashed, after "
              + Counts.of(chips.instructions(), "instruction"));
    }
    if (halt == Halt.BREAKPOINT) {
      return new Ending(Stop.UNTIL, ExitStatus.AS_ASKED, "reached " + until + " " + position());
    }
    if (halt == Halt.BACKGROUND) {
      return new Ending(
          Stop.BGND,
          ExitStatus.FIRMWARE_FAILED,
          chips.halted().label(chips.halted().chip().diagnosis().explainBackground().text())
              + "\nstopped "
              + position());
    }
    if (chips.now() < end) {
      return null;
    }
    return until == null
        ? new Ending(Stop.TIME, ExitStatus.AS_ASKED, "stopped " + position())
        : new Ending(
            Stop.TIME,
            ExitStatus.FIRMWARE_FAILED,
            until + " was not reached: stopped " + position());
  }

  /**
   * Only live input can wake the firmware, so virtual time passes as the wall clock does. Returns
   * how much has, up to {@code most}.
   */
  private long awaitInput(long most) {
    long before = System.nanoTime();
    inbox.await(Duration.ofNanos(Math.min(LONGEST_WAIT.toNanos(), most / Time.nanos(1) + 1)));
    return Math.min(most, Time.nanos(Math.max(1, System.nanoTime() - before)));
  }

  /** Events that go on for ever, such as a toggling pin, hide a sleep that never ends. */
  private void watchSleep() {
    if (chips.instructions() != lastInstructions) {
      lastInstructions = chips.instructions();
      lastActive = chips.now();
    } else if (endTime == Time.NEVER
        && !warnedOfSleep
        && chips.now() - lastActive > SUSPICIOUS_SLEEP
        && !inbox.canDeliver()) {
      warnedOfSleep = true;
      terminal.log(
          "nothing has woken the CPU since " + Time.format(lastActive) + ": " + whereabouts());
    }
  }

  private String position() {
    return "at "
        + Time.format(chips.now())
        + " after "
        + Counts.of(chips.instructions(), "instruction")
        + (bench.hasNamedEcus() ? "\n  " : ", ")
        + whereabouts();
  }

  private String whereabouts() {
    return ofEach(diagnosis -> Optional.of(diagnosis.whereabouts())).replace("\n", "\n  ");
  }

  private String explainSleep() {
    return ofEach(diagnosis -> Optional.of(diagnosis.explainSleep().text()));
  }

  /** What each chip has to say, on lines of its own. */
  private String ofEach(Function<Diagnosis, Optional<String>> question) {
    var lines = new StringJoiner("\n");
    for (EcuNode ecu : bench.ecus()) {
      Optional<String> answer = question.apply(ecu.chip().diagnosis());
      if (answer.isPresent()) {
        lines.add(ecu.label(answer.get()));
      }
    }
    return lines.toString();
  }
}
