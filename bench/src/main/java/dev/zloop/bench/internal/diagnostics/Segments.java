package dev.zloop.bench.internal.diagnostics;

import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.ArrayList;
import java.util.List;

/** The single, first and consecutive frames of ISO 15765-2, which LIN's transport layer shares. */
final class Segments {
  static final int MAX_BYTES = 4095;
  static final int FLOW_CONTROL = 3;
  private static final int SINGLE = 0;
  private static final int FIRST = 1;
  private static final int CONSECUTIVE = 2;

  /** What a frame has done to the message that is arriving. */
  enum Progress {
    IGNORED,
    BEGUN,
    CONTINUED,
    COMPLETE
  }

  /** The bytes of a frame that are the transport layer's: 8 on CAN, and 7 after LIN's address. */
  private final int room;

  private final List<Integer> message = new ArrayList<>();
  private int length;
  private int sequence;

  Segments(int room) {
    this.room = room;
  }

  /** The frames of a message, with no padding. */
  List<List<Integer>> split(List<Integer> bytes) {
    int size = bytes.size();
    List<List<Integer>> frames = new ArrayList<>();
    for (int at = 0; at < size; ) {
      List<Integer> frame =
          new ArrayList<>(
              size < room
                  ? List.of(size)
                  : at == 0
                      ? List.of(FIRST << 4 | size >> Byte.SIZE, size & 0xFF)
                      : List.of(CONSECUTIVE << 4 | frames.size() & 0xF));
      int end = Math.min(size, at + room - frame.size());
      frame.addAll(bytes.subList(at, end));
      frames.add(frame);
      at = end;
    }
    return frames;
  }

  void clear() {
    message.clear();
    length = 0;
  }

  /**
   * Takes a frame of a reply.
   *
   * @throws Violation if it breaks the protocol
   */
  Progress accept(List<Integer> frame) throws Violation {
    int kind = frame.isEmpty() ? -1 : frame.get(0) >> 4;
    int low = frame.isEmpty() ? 0 : frame.get(0) & 0xF;
    if (kind == FLOW_CONTROL || (kind == CONSECUTIVE && !isUnderWay())) {
      return Progress.IGNORED;
    }
    if (kind == CONSECUTIVE) {
      if (low != (++sequence & 0xF)) {
        throw new Violation(
            "the consecutive frame " + low + " where " + (sequence & 0xF) + " was due", frame);
      }
      return append(frame, 1, Progress.CONTINUED);
    }
    if (isUnderWay()) {
      throw new Violation(
          "a new frame after " + message.size() + " of " + length + " bytes", frame);
    }
    clear();
    sequence = 0;
    length =
        kind == SINGLE
            ? low
            : kind == FIRST && frame.size() > 1 ? low << Byte.SIZE | frame.get(1) : 0;
    if (length == 0 || (kind == SINGLE) != length < room) {
      throw new Violation("a frame with a wrong type or length", frame);
    }
    return append(frame, kind == SINGLE ? 1 : 2, Progress.BEGUN);
  }

  private Progress append(List<Integer> frame, int from, Progress otherwise) throws Violation {
    int end = Math.min(room, from + length - message.size());
    if (frame.size() < end) {
      throw new Violation("a frame that is too short", frame);
    }
    message.addAll(frame.subList(from, end));
    return isUnderWay() ? otherwise : Progress.COMPLETE;
  }

  boolean isUnderWay() {
    return message.size() < length;
  }

  List<Integer> message() {
    return List.copyOf(message);
  }

  /** The ECU has broken the transport protocol. */
  static final class Violation extends Exception {
    Violation(String what, List<Integer> frame) {
      super(what + ": " + LinProtocol.spell(frame), null, false, false);
    }
  }
}
