package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;

/** The times of one run of a handler. The object is used again once the handler has ended. */
public final class Activation {
  private final ActiveHandler handler;
  long requested;
  long ended;

  /** The time of the handlers that have run inside this one. */
  long nested;

  /** False if it began before the measurements did. */
  boolean counted;

  Activation(ActiveHandler handler) {
    this.handler = handler;
    requested = handler.began();
  }

  public int vector() {
    return handler.vector() & (Requests.VECTORS - 1);
  }

  /** The IPL on entry. */
  public int level() {
    return handler.ipl();
  }

  /** 1 for a handler that interrupted no other. */
  public int depth() {
    return handler.depth();
  }

  /** Its first instruction. */
  public int address() {
    return handler.address();
  }

  /** When its request was raised. */
  public long requested() {
    return requested;
  }

  /** When the CPU began the entry sequence. */
  public long began() {
    return handler.began();
  }

  /** When its first instruction began. */
  public long entered() {
    return handler.entered();
  }

  /** When it ended. After a jump out of it, that is when the next entry sequence began. */
  public long ended() {
    return ended;
  }

  /** Whether hardware asked for it, at a moment that the interrupted code did not choose. */
  public boolean isAsynchronous() {
    return vector() >= Vectors.XIRQ;
  }
}
