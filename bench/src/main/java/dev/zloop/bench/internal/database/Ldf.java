package dev.zloop.bench.internal.database;

import dev.zloop.bus.Time;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What an LDF file says beyond its frames and signals.
 *
 * @param classic the identifiers of the frames that have the classic checksum
 * @param tables the schedule tables by name, in the file's order
 */
public record Ldf(
    Database database,
    int baud,
    String master,
    Map<String, Slave> slaves,
    Set<Integer> classic,
    Map<String, Table> tables) {
  /**
   * A slave's attributes.
   *
   * @param replyDelay P2_min, in picoseconds
   * @param separation ST_min
   */
  public record Slave(int nad, long replyDelay, long separation) {
    public static final long DEFAULT_REPLY_DELAY = Time.millis(50);
  }

  /**
   * @param isForOperation false if it configures, diagnoses or resolves a collision
   * @param fault why it cannot be run, with file and line; else empty
   */
  public record Table(List<Slot> slots, boolean isForOperation, String fault) {}

  /** What a slot of a schedule table does. */
  public enum Kind {
    UNCONDITIONAL,
    SPORADIC,
    EVENT_TRIGGERED,
    MASTER_REQUEST,
    SLAVE_RESPONSE
  }

  /**
   * @param frames those that it may carry, in order of priority
   * @param command the bytes of a master request; empty if the slot is for one that may be pending
   */
  public record Slot(
      Kind kind, int id, List<Message> frames, List<Integer> command, long duration, int line) {}
}
