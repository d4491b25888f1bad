package dev.zloop.peripherals.internal.lin;

import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.lin.LinEvent.Status;
import dev.zloop.peripherals.internal.lin.LinProtocol.Checksum;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bytes that follow one break, and the verdict on them. */
final class Capture {
  private static final int HEADER_BYTES = 2;
  private static final long LONGEST_WAKE_UP = Time.millis(5);

  private final long start;
  private final long breakLength;

  /** What the bench's master meant; null for the frame of another master. */
  private final LinSlot.@Nullable Frame planned;

  private final List<Integer> bytes = new ArrayList<>();
  private boolean framingError;

  Capture(long start, long breakLength, LinSlot.@Nullable Frame planned) {
    this.start = start;
    this.breakLength = breakLength;
    this.planned = planned;
  }

  long deadline(long bitTime) {
    return start
        + LinProtocol.longestFrame(
            planned == null ? LinProtocol.MAX_BYTES : planned.length(), bitTime);
  }

  void add(int value, boolean stopBit) {
    bytes.add(value);
    framingError |= !stopBit;
  }

  LinEvent judge(long end) {
    if (bytes.isEmpty() && planned == null) {
      return breakLength <= LONGEST_WAKE_UP
          ? new LinEvent(start, end, LinEvent.NO_ID, Status.WAKE_UP, List.of(), "")
          : badHeader(end, "the bus was dominant for " + Time.format(breakLength));
    }
    if (bytes.size() < HEADER_BYTES || bytes.get(0) != LinProtocol.SYNC) {
      return badHeader(end, "the break was not followed by 55 and an identifier");
    }
    int protectedId = bytes.get(1);
    if (planned != null && protectedId != planned.protectedId()) {
      return badHeader(end, "another node overwrote the identifier");
    }
    int id = protectedId & LinProtocol.HIGHEST_ID;
    List<Integer> response = List.copyOf(bytes.subList(HEADER_BYTES, bytes.size()));
    if (protectedId != LinProtocol.protect(id)) {
      return new LinEvent(
          start, end, id, Status.BAD_HEADER, response, "the identifier's parity is wrong");
    }
    return judgeResponse(end, id, response);
  }

  LinEvent stuck(long end) {
    return badHeader(end, "the bus is held dominant");
  }

  private LinEvent badHeader(long end, String detail) {
    return new LinEvent(
        start,
        end,
        planned == null ? LinEvent.NO_ID : planned.id(),
        Status.BAD_HEADER,
        List.copyOf(bytes),
        detail);
  }

  private LinEvent judgeResponse(long end, int id, List<Integer> response) {
    int length =
        planned != null
            ? planned.length()
            : Math.max(1, Math.min(LinProtocol.MAX_BYTES, response.size() - 1));
    String count =
        "the response has "
            + response.size()
            + " of "
            + (length + 1)
            + " bytes, counting the checksum";
    Status status;
    String detail;
    if (planned != null && !planned.data().isEmpty() && !response.equals(planned.response())) {
      status = Status.COLLISION;
      detail = "another node sent while the master did";
    } else if (framingError) {
      status = Status.FRAMING_ERROR;
      detail = "a byte has no stop bit; the baud rates may differ";
    } else if (response.isEmpty()) {
      status = Status.NO_RESPONSE;
      detail = "no node answered";
    } else if (response.size() != length + 1) {
      status = response.size() <= length ? Status.INCOMPLETE : Status.TOO_LONG;
      detail = count;
    } else {
      List<Integer> data = List.copyOf(response.subList(0, length));
      String wrong = checksumError(id, data, response.get(length));
      return new LinEvent(
          start, end, id, wrong.isEmpty() ? Status.OK : Status.BAD_CHECKSUM, data, wrong);
    }
    return new LinEvent(start, end, id, status, response, detail);
  }

  /** Either kind passes in another master's frame, unless that is a diagnostic one. */
  private String checksumError(int id, List<Integer> data, int sent) {
    boolean classic = sent == Checksum.CLASSIC.of(id, data);
    Checksum kind =
        planned != null
            ? planned.checksum()
            : classic || id >= LinProtocol.MASTER_REQUEST ? Checksum.CLASSIC : Checksum.ENHANCED;
    if (sent == kind.of(id, data)) {
      return "";
    }
    String other = classic ? "classic" : sent == Checksum.ENHANCED.of(id, data) ? "enhanced" : "";
    return "the checksum is %02X but should be %02X".formatted(sent, kind.of(id, data))
        + (other.isEmpty() ? "" : "; it is the " + other + " one");
  }
}
