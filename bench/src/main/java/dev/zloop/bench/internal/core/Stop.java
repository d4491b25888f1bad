package dev.zloop.bench.internal.core;

/** Why a run ended. The report gives the name in lower case. */
public enum Stop {
  /** The duration has passed. */
  TIME,
  /** The PC has reached the place that was asked for. */
  UNTIL,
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
  /** Ctrl-C, or a signal to terminate. */
  INTERRUPTED,
  /** A connection to the outside has failed. */
  BRIDGE
}
