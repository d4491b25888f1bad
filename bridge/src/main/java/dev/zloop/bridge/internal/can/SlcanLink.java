package dev.zloop.bridge.internal.can;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.AbsentLine;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.PseudoTerminal;
import dev.zloop.bridge.internal.serial.SerialLine;
import dev.zloop.bridge.internal.serial.TcpLine;
import dev.zloop.bridge.internal.uart.ByteLink;
import dev.zloop.bridge.internal.uart.UartTarget;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanTester;
import java.time.Duration;
import java.util.function.Consumer;

/** A node on the bus that speaks SLCAN over a line, as the adapter or as the host of a real one. */
public abstract sealed class SlcanLink implements Inbox.Recipient, AutoCloseable
    permits SlcanAdapter, SlcanHost {
  private static final int DEFAULT_BAUD = 115_200;

  /** Longer than any command or CAN FD frame, so that a line cut to this is still refused. */
  private static final int MAX_LINE_LENGTH = 140;

  private static final String FORMS = "pty:LINK, tcp:PORT, tcp:HOST:PORT or serial:DEVICE[@BAUD]";

  final CanBus bus;
  final CanTester tester;
  final transient ByteLink link;
  private final StringBuilder line = new StringBuilder();

  SlcanLink(String name, ByteLine bytes, CanBus bus, Inbox inbox, Consumer<String> user) {
    this.bus = bus;
    tester = bus.addTester(name);
    tester.setMode(CanNode.Mode.OFF);
    tester.onFrame(this::forward);
    link = new ByteLink(name, bytes, inbox, this, user);
  }

  /** Reads where a link is to lead. */
  public static UartTarget parse(String text) {
    if (!text.matches("(?is)\\s*(pty|tcp|serial)\\s*:.*")) {
      throw new InputException("\"" + text + "\" is not a place for SLCAN; use " + FORMS);
    }
    try {
      return UartTarget.parse(text);
    } catch (InputException e) {
      throw new InputException(
          String.valueOf(e.getMessage())
              .replace("bad UART", "bad SLCAN")
              .replace(UartTarget.FORMS, FORMS));
    }
  }

  /** Opens a {@linkplain #parse target}. {@code name} is the node's and the inbox channel's. */
  public static SlcanLink open(
      String name, UartTarget target, CanBus bus, Inbox inbox, Consumer<String> user) {
    if (inbox.isReplay()) {
      var absent = new AbsentLine(target.toString());
      return target instanceof UartTarget.Serial
          ? new SlcanHost(name, absent, bus, inbox, user)
          : new SlcanAdapter(name, absent, bus, inbox, user);
    }
    if (target instanceof UartTarget.Serial serial) {
      var settings = LineSettings.plain(serial.baud().orElse(DEFAULT_BAUD));
      return new SlcanHost(name, SerialLine.open(serial.device(), settings), bus, inbox, user);
    }
    if (target instanceof UartTarget.Tcp tcp) {
      TcpLine socket = TcpLine.listen(tcp.host(), tcp.port());
      user.accept(name + ": listening on " + socket.address());
      return new SlcanAdapter(name, socket, bus, inbox, user);
    }
    PseudoTerminal terminal = PseudoTerminal.open(((UartTarget.Pty) target).link());
    user.accept(name + ": " + terminal.name() + " is " + terminal.device());
    return new SlcanAdapter(name, terminal, bus, inbox, user);
  }

  /** Takes a line without its end. */
  abstract void take(String text);

  /** Takes the bell with which an adapter refuses a command. */
  abstract void refused();

  /** Passes on a frame from the bus. */
  abstract void forward(CanFrame frame);

  /** Sends buffered output on its way. */
  public void flush() {
    link.flush();
  }

  @Override
  public boolean hasRoom() {
    return tester.hasRoom();
  }

  @Override
  public void accept(Inbox.Entry entry) {
    for (byte next : entry.payload()) {
      if (next == Slcan.OK) {
        take(line.toString());
        line.setLength(0);
      } else if (next == Slcan.ERROR) {
        refused();
        line.setLength(0);
      } else if (next != '\n' && line.length() < MAX_LINE_LENGTH) {
        line.append((char) Byte.toUnsignedInt(next));
      }
    }
  }

  /** Releases the line, and says what is lost if the other end was still listening. */
  void release(boolean wasOpen) {
    long left = link.close(wasOpen ? Duration.ofSeconds(1) : Duration.ZERO);
    if (wasOpen && left > 0) {
      link.logOnce("unread", left + " bytes of output were not read");
    }
    if (tester.waiting() > 0) {
      link.logOnce("unsent", "frames that had not reached the bus: " + tester.waiting());
    }
  }

  @Override
  public abstract void close();
}
