package dev.zloop.ecu.run;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.api.Internal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why a run has stopped. */
public final class Stop {
  /** Reports and the control service give the name in lower case. */
  public enum Reason {
    /** The duration has passed. */
    TIME,
    /** The place or condition that the run was to reach has come. */
    UNTIL,
    /** The next instruction has a breakpoint. */
    BREAKPOINT,
    /** The last instruction has made a watched access. */
    WATCHPOINT,
    /** The step is done. */
    STEP,
    /** The firmware has crashed. */
    FAULT,
    /** The CPU sleeps, nothing can wake it, and the run has no duration. */
    SLEEP,
    /** BGND has halted the CPU in special mode. */
    BGND,
    /** A replay has reached the end of its recording before the end of its duration. */
    RECORDING,
    /** A client of the control service has ended the server. */
    SHUTDOWN,
    /** Ctrl-C, a signal to terminate, or a client that no longer waits. */
    INTERRUPTED,
    /** A connection to the outside has failed. */
    BRIDGE
  }

  private final Reason reason;
  private final long time;
  private final String description;
  private boolean asAsked;
  private String ecu = "";
  private List<Breakpoint> breakpoints = List.of();
  private @Nullable Diagnostic cause;

  private Stop(Reason reason, long time, String description) {
    this.reason = reason;
    this.time = time;
    this.description = description;
  }

  @Internal
  public static Stop of(Reason reason, boolean asAsked, long time, String description) {
    var stop = new Stop(reason, time, description);
    stop.asAsked = asAsked;
    return stop;
  }

  @Internal
  public Stop by(String ecuName, List<Breakpoint> hit, @Nullable Diagnostic diagnostic) {
    Stop stop = of(reason, asAsked, time, description);
    stop.ecu = ecuName;
    stop.breakpoints = List.copyOf(hit);
    stop.cause = diagnostic;
    return stop;
  }

  public Reason reason() {
    return reason;
  }

  /** False after a crash or a lost connection, and if a place was not reached in time. */
  public boolean isAsAsked() {
    return asAsked;
  }

  /** Whether the run is held at a breakpoint, at a watchpoint or after a step. */
  @Internal
  public boolean isPause() {
    return reason == Reason.BREAKPOINT || reason == Reason.WATCHPOINT || reason == Reason.STEP;
  }

  /** Whether the run has not shown all that it was meant to. */
  @Internal
  public boolean isCutShort() {
    return !asAsked || reason == Reason.RECORDING || cause != null;
  }

  /** Virtual time, in picoseconds. */
  public long time() {
    return time;
  }

  /** The ECU that stopped the run; empty if none did, or if the bench has only one. */
  public String ecu() {
    return ecu;
  }

  /** The breakpoints or watchpoints that were hit. */
  public List<Breakpoint> breakpoints() {
    return breakpoints;
  }

  /** The crash, the BGND or the endless sleep. */
  public Optional<Diagnostic> cause() {
    return Optional.ofNullable(cause);
  }

  /** What happened and where, for people. */
  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return description;
  }
}
