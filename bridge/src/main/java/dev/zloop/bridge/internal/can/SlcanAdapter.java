package dev.zloop.bridge.internal.can;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanBus;
import java.util.Optional;
import java.util.function.Consumer;

/** Answers a program such as python-can as a USB adapter would. */
final class SlcanAdapter extends SlcanLink {
  private static final long STAMP_WRAP_MILLIS = 60_000;
  private static final String DONE = "" + Slcan.OK;
  private static final String REFUSED = "" + Slcan.ERROR;

  private CanNode.Mode mode = CanNode.Mode.OFF;
  private boolean stamps;

  SlcanAdapter(String name, ByteLine line, CanBus bus, Inbox inbox, Consumer<String> user) {
    super(name, line, bus, inbox, user);
  }

  @Override
  void take(String command) {
    link.write(Slcan.isFrame(command) ? send(command) : obey(command));
  }

  private String send(String command) {
    Optional<CanFrame> frame = Slcan.frame(command, false);
    if (frame.isEmpty()) {
      return refuse("malformed", command, "it is not a frame");
    }
    if (mode != CanNode.Mode.ERROR_PASSIVE) {
      return refuse("closed", command, "the channel has not been opened with O");
    }
    tester.send(frame.get());
    return (frame.get().extended() ? "Z" : "z") + DONE;
  }

  private String obey(String command) {
    boolean setsRate = command.matches("S\\d|s\\p{XDigit}{4}");
    if (setsRate && mode != CanNode.Mode.OFF) {
      return refuse("open", command, "the channel is open");
    }
    if (setsRate) {
      int argument = Integer.parseInt(command.substring(1), 16);
      tester.setBitTime(
          command.charAt(0) == 'S'
              ? Slcan.bitTimeOfCode(argument)
              : Slcan.bitTimeOfRegisters(argument));
      return DONE;
    }
    // With the only mask on offer, which ignores every bit, any acceptance code passes everything.
    if (command.matches("M\\p{XDigit}{8}|m[Ff]{8}")) {
      return DONE;
    }
    return switch (command) {
      case "O" -> enter(CanNode.Mode.ERROR_PASSIVE);
      case "L" -> enter(CanNode.Mode.LISTENING);
      case "C" -> enter(CanNode.Mode.OFF);
      case "Z0", "Z1" -> {
        stamps = command.equals("Z1");
        yield DONE;
      }
      case "V" -> "V0101" + DONE;
      case "N" -> "NZLOP" + DONE;
      case "F" -> "F00" + DONE;
      // X1 asks for frames without polling, which is how they always come.
      case "", "X1" -> DONE;
      default -> refuse("unknown", command, "zloop does not have that command");
    };
  }

  private String enter(CanNode.Mode next) {
    mode = next;
    tester.setMode(next);
    return DONE;
  }

  private String refuse(String topic, String command, String reason) {
    link.logOnce(topic, "refused \"" + command + "\": " + reason);
    return REFUSED;
  }

  @Override
  void refused() {}

  @Override
  void forward(CanFrame frame) {
    if (mode != CanNode.Mode.OFF) {
      long millis = bus.scheduler().now() / Time.millis(1) % STAMP_WRAP_MILLIS;
      link.write(Slcan.line(frame) + (stamps ? "%04X".formatted(millis) : "") + DONE);
    }
  }

  @Override
  public void close() {
    release(mode != CanNode.Mode.OFF);
  }
}
