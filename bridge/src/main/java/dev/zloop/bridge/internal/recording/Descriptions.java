package dev.zloop.bridge.internal.recording;

import com.google.protobuf.TextFormat;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Transfer;
import dev.zloop.proto.v1.Value;
import java.util.List;

/** Outputs and requests as a message shows them. */
final class Descriptions {
  private static final int MAX_LENGTH = 300;

  private Descriptions() {}

  static String of(Value value) {
    return switch (value.getKindCase()) {
      case LEVEL -> value.getLevel() ? "high" : "low";
      case NUMBER -> Double.toString(value.getNumber());
      case UART_FRAME ->
          value.getUartFrame().getBreakBits() > 0
              ? "a break"
              : character(value.getUartFrame().getData());
      default -> plain(value);
    };
  }

  private static String character(int code) {
    return Hex.of(code, 2) + (code >= ' ' && code <= '~' ? " '" + (char) code + "'" : "");
  }

  /** {@code inputs} are the model's, for their names. */
  static String of(Request request, List<PortInfo> inputs) {
    return switch (request.getKindCase()) {
      case READ -> "a read" + place(request.getRead());
      case PEEK -> "a debugger's read" + place(request.getPeek());
      case WRITE ->
          "a write of "
              + Hex.of(request.getWrite().getData(), 2 * request.getWrite().getSize())
              + place(request.getWrite());
      case INPUT -> of(request.getInput(), inputs);
      case STEP -> "a step to " + Time.format(request.getStep().getEnd());
      default -> plain(request.toBuilder().clearTime().build());
    };
  }

  static String of(PortValue value, List<PortInfo> inputs) {
    int port = value.getPort();
    String name = port >= 0 && port < inputs.size() ? inputs.get(port).getName() : "input " + port;
    return name + " = " + of(value.getValue());
  }

  private static String place(Transfer access) {
    return " (size " + access.getSize() + ") at offset " + Hex.of(access.getAddress(), 2);
  }

  /** To the picosecond where the usual form would show two times alike. */
  static String at(long time, long other) {
    boolean alike = time != other && Time.format(time).equals(Time.format(other));
    return " at " + (alike ? time + " ps" : Time.format(time));
  }

  static String plain(com.google.protobuf.Message message) {
    String text = TextFormat.printer().emittingSingleLine(true).printToString(message).strip();
    return text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
  }
}
