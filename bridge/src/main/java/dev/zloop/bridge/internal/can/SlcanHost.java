package dev.zloop.bridge.internal.can;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanNotation;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Drives a USB adapter, and so copies frames between the virtual bus and a real one. */
final class SlcanHost extends SlcanLink {
  /** The S and the O that end an opening. An adapter may well refuse what comes before them. */
  private static final int VITAL_COMMANDS = 2;

  /** What some adapters send unasked, and Linux reads: a bus error or a change of state. */
  private static final Pattern REPORT = Pattern.compile("e[1-8]\\p{Alpha}+|s[awpb]\\d{6}");

  /** Empty until the virtual bus has a rate and the adapter is open. */
  private OptionalInt code = OptionalInt.empty();

  /** How many commands of the last opening have yet to be answered. */
  private int unanswered;

  SlcanHost(String name, ByteLine line, CanBus bus, Inbox inbox, Consumer<String> user) {
    super(name, line, bus, inbox, user);
    tester.setMode(CanNode.Mode.ERROR_PASSIVE);
  }

  @Override
  public void flush() {
    followRate();
    super.flush();
  }

  private void followRate() {
    if (bus.bitTime() == 0) {
      return;
    }
    OptionalInt wanted = Slcan.code(bus.bitTime());
    if (wanted.isEmpty()) {
      throw new BridgeException(
          "an SLCAN adapter cannot be set to "
              + CanNotation.rate(bus.bitTime())
              + "; it has 10, 20, 50, 83.3, 100, 125, 250, 500, 800 and 1000 kbit/s");
    }
    if (!wanted.equals(code)) {
      // An empty line first ends whatever an earlier program or the power-up left in the adapter.
      String opening = (code.isEmpty() ? "\r" : "") + "C\rS" + wanted.getAsInt() + "\rO\r";
      code = wanted;
      unanswered = (int) opening.chars().filter(next -> next == Slcan.OK).count();
      link.write(opening);
    }
  }

  @Override
  void take(String line) {
    if (line.isEmpty()) {
      unanswered = Math.max(0, unanswered - 1);
    } else if (Slcan.isFrame(line)) {
      Slcan.frame(line, true)
          .ifPresentOrElse(
              tester::send,
              () -> link.logOnce("malformed", "dropped \"" + line + "\", which is not a frame"));
    } else if (line.matches("[bdBD]\\p{XDigit}{4,}")) {
      link.logOnce("fd", "the real bus has CAN FD frames, which are dropped");
    } else if (REPORT.matcher(line).matches()) {
      link.logOnce("report", "the adapter reports errors on the real bus: \"" + line + "\"");
    } else if (!line.equalsIgnoreCase("z")) {
      link.logOnce(
          "unknown",
          "dropped \"" + line + "\", which is not classic SLCAN; is the baud rate right?");
    }
  }

  @Override
  void refused() {
    if (unanswered == 0) {
      link.logOnce("refused", "the adapter refused a command or a frame; its queue may be full");
    } else if (unanswered-- <= VITAL_COMMANDS) {
      link.logOnce(
          "opening",
          "the adapter refused to open at "
              + CanNotation.rate(Slcan.bitTimeOfCode(code.getAsInt()))
              + ", so it is off the real bus or at another rate");
    }
  }

  @Override
  void forward(CanFrame frame) {
    followRate();
    link.write(Slcan.line(frame) + Slcan.OK);
  }

  @Override
  public void close() {
    if (code.isPresent() && unanswered >= VITAL_COMMANDS) {
      // A CANable answers no command, and at most rates nothing is amiss.
      Slcan.canableQuirk(code.getAsInt())
          .ifPresent(
              quirk ->
                  link.logOnce(
                      "unconfirmed",
                      "the adapter never confirmed "
                          + CanNotation.rate(Slcan.bitTimeOfCode(code.getAsInt()))
                          + ", and "
                          + quirk));
    }
    if (code.isPresent()) {
      link.write("C" + Slcan.OK);
    }
    release(code.isPresent());
  }
}
