package dev.zloop.bridge.internal.uart;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.HostThread;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.AbsentLine;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bridge.internal.serial.FileLine;
import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.PluggedLine;
import dev.zloop.bridge.internal.serial.PseudoTerminal;
import dev.zloop.bridge.internal.serial.StreamLine;
import dev.zloop.bridge.internal.serial.TcpLine;
import dev.zloop.bus.InputException;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.UartSender;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.InputFile;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The host's end of one UART's wires. It is outside the chip, so a reset leaves it running. All
 * methods belong to the simulation thread.
 */
public final class UartLink implements AutoCloseable {
  private static final long THREAD_END_MILLIS = 500;

  /** More than a UART receives between two drains of the inbox, so a burst has no gaps. */
  private static final int LOOKAHEAD = 64 << 10;

  /**
   * How long the link waits in real time.
   *
   * @param silence for piped input, before it is treated as live
   * @param client at the end, for a client that reads nothing
   * @param stream at the end, for standard output or a file that takes nothing
   */
  record Timeouts(Duration silence, Duration client, Duration stream) {
    static final Timeouts DEFAULT =
        new Timeouts(Duration.ofSeconds(5), Duration.ofSeconds(5), Duration.ofSeconds(60));
  }

  private final String uart;
  private final ByteLine line;
  private final Inbox inbox;
  private final Notices notices;
  private final Timeouts timeouts;
  private final Outlet outlet;
  private final Framing framing;
  private final UartReceiver receiver;
  private final UartSender sender;
  private final Inbox.Channel channel;
  private final Intake intake;
  private final Thread reader;
  private final Thread writer;
  private long undelivered;
  private boolean muted;
  private volatile boolean finishing;
  private volatile boolean closed;
  private volatile @Nullable IOException writeFailure;

  /**
   * Opens {@code target} and connects it to the model called {@code uartName}.
   *
   * @throws InputException if there is no such UART, or a path cannot be used
   * @throws BridgeException if a port or socket cannot be opened
   */
  public static UartLink attach(
      Board board, String uartName, UartTarget target, Inbox inbox, Console console) {
    return attach(board, "", uartName, target, inbox, console);
  }

  /** The same for one of several ECUs: {@code prefix} goes before the UART's name outside it. */
  public static UartLink attach(
      Board board,
      String prefix,
      String uartName,
      UartTarget target,
      Inbox inbox,
      Console console) {
    String uart = board.uart(uartName);
    return new UartLink(board, uart, prefix + uart, target, inbox, console, Timeouts.DEFAULT);
  }

  UartLink(
      Board board,
      String uart,
      UartTarget target,
      Inbox inbox,
      Console console,
      Timeouts timeouts) {
    this(board, uart, uart, target, inbox, console, timeouts);
  }

  private UartLink(
      Board board,
      String model,
      String uart,
      UartTarget target,
      Inbox inbox,
      Console console,
      Timeouts timeouts) {

    inbox.claim(uart, target.toString());
    this.uart = uart;
    this.inbox = inbox;
    this.timeouts = timeouts;
    notices = new Notices(uart, console.notices());
    line = open(target, console);
    outlet = new Outlet(line, inbox, notices, this::writeFailed);
    framing =
        line instanceof PluggedLine port && target instanceof UartTarget.Serial serial
            ? new SerialFraming(port, serial.baud(), outlet, notices)
            : new ByteFraming(line.name(), outlet, notices);
    receiver = new UartReceiver(board, model, this::forward);
    sender = board.uartSender(model);

    boolean stdio = line instanceof StreamLine;
    boolean piped = stdio && !console.inIsTerminal();
    // A replay asks whenever the recorded run may have, and the recording knows if it did.
    boolean asks = piped || inbox.isReplay();
    channel =
        inbox.open(
            uart, asks ? Inbox.Timing.ON_DEMAND : Inbox.Timing.LIVE, new Input(sender, receiver));
    intake = new Intake(line, channel, this::inputStalled, this::readFailed);
    reader = HostThread.create(uart, "input", intake, inbox::fail);
    writer = HostThread.create(uart, "output", outlet::pump, inbox::fail);
    writer.start();
    if (line instanceof FileLine || (stdio && console.in() == Console.NO_INPUT)) {
      channel.close();
    } else if (!stdio) {
      reader.start();
    }
    inbox.beforeWaiting(this::flush);
    sender.setSource(new Demand());
  }

  private ByteLine open(UartTarget target, Console console) {
    if (target instanceof UartTarget.File file) {
      return new FileLine(file.path());
    }
    if (inbox.isReplay() && !(target instanceof UartTarget.Stdio)) {
      return new AbsentLine(target.toString());
    }
    if (target instanceof UartTarget.Tcp tcp) {
      TcpLine socket = TcpLine.listen(tcp.host(), tcp.port());
      notices.log("listening on " + socket.address());
      return socket;
    }
    if (target instanceof UartTarget.Pty pty) {
      PseudoTerminal terminal = PseudoTerminal.open(pty.link());
      notices.log(terminal.name() + " is " + terminal.device());
      return terminal;
    }
    if (target instanceof UartTarget.Serial serial) {
      int baud = serial.baud().orElse(SerialFraming.INITIAL_BAUD);
      return PluggedLine.open(
          serial.device(),
          LineSettings.plain(baud),
          inbox.onUnplug(),
          new Replugging(serial.device(), notices));
    }
    inbox.claim("stdio", uart);
    return new StreamLine("standard output", console.in(), console.out());
  }

  private void forward(UartFrame frame) {
    if (!finishing && !muted) {
      framing.send(frame);
    }
  }

  /** While the link is muted, it drops what the firmware sends. */
  public void setMuted(boolean muted) {
    this.muted = muted;
  }

  private void askForInput() {
    // Standard input is left alone unless the firmware listens, since a script may need it.
    if (channel.isOpen() && reader.getState() == Thread.State.NEW) {
      reader.start();
    }
    if (channel.timing() == Inbox.Timing.ON_DEMAND
        && channel.pull(timeouts.silence()) == Inbox.Pull.SILENT) {
      channel.goLive();
      if (inbox.isReplay()) {
        return;
      }
      notices.log(
          "standard input has been open and silent for "
              + Notices.seconds(timeouts.silence())
              + "; the run goes on and takes input as it comes, so it may not repeat exactly");
    }
  }

  private void inputStalled() {
    if (line instanceof PluggedLine) {
      notices.post(
          "the firmware is not keeping up with " + line.name() + ", which may now lose input");
    }
  }

  private void readFailed(IOException cause) {
    if (!finishing) {
      fail(
          line instanceof StreamLine ? "cannot read standard input" : "lost " + line.name(), cause);
    }
  }

  /** Why a regular file could not be written, which is no failure of a connection. */
  public Optional<InputException> fileFailure() {
    return Optional.ofNullable(writeFailure)
        .filter(cause -> line instanceof FileLine file && file.isRegular())
        .map(
            cause -> InputException.in(line.name(), "cannot write it: " + InputFile.reason(cause)));
  }

  private void writeFailed(IOException cause) {
    writeFailure = cause;
    if (!closed) {
      fail((line instanceof PluggedLine ? "lost " : "cannot write to ") + line.name(), cause);
    }
  }

  private void fail(String what, IOException cause) {
    inbox.fail(new BridgeException(uart + ": " + what + ": " + InputFile.reason(cause), cause));
  }

  /** Sends buffered output on its way. It waits only while too much is held for the reader. */
  public void flush() {
    notices.logPosted();
    outlet.flush();
  }

  /** See {@link UartReceiver#flush}. */
  public void flushTransmitter() {
    receiver.flush();
  }

  /** The UART's name, as the board spells it. */
  public String uart() {
    return uart;
  }

  /** How many characters the firmware has finished sending. */
  public long bytesSent() {
    return receiver.characters();
  }

  /** How many characters have been put on the firmware's receive wire. */
  public long bytesReceived() {
    return sender.sent();
  }

  /** How many of the bytes sent had not been read when the link closed. */
  public long bytesUndelivered() {
    return undelivered;
  }

  /**
   * Waits a bounded time for the output to be read, reports what was not, and releases the line.
   *
   * @throws BridgeException after releasing it, for a failure that the inbox has not yet thrown
   */
  @Override
  public void close() {
    if (finishing) {
      return;
    }
    finishing = true;
    boolean stdio = line instanceof StreamLine;
    if (stdio) {
      intake.stop();
    }
    channel.close();
    sender.setSource(null);
    notices.logPosted();
    boolean regularFile = line instanceof FileLine file && file.isRegular();
    Duration wait = stdio || line instanceof FileLine ? timeouts.stream() : timeouts.client();
    undelivered = outlet.finish(wait, !regularFile);
    closed = true;
    try {
      line.close();
    } catch (IOException e) {
      fail("cannot close " + line.name(), e);
    }
    join(writer);
    // Nothing can release a read of standard input; that thread ends when the read returns.
    if (!stdio) {
      join(reader);
    }
    if (line instanceof PluggedLine port && port.dropped() > 0) {
      notices.log(
          Counts.of(port.dropped(), "byte") + " of output came while " + line.name() + " was away");
    }
    if (undelivered > 0) {
      // A serial driver's queue is discarded too, and not every driver says how long it was.
      String bound = line instanceof PluggedLine ? "at least " : "";
      String loss =
          bound
              + Counts.of(undelivered, "byte")
              + " of output could not be delivered to "
              + line.name();
      // A server need not have a client, but a file, a pipe or a device was meant to get it all.
      boolean server = line instanceof TcpLine || line instanceof PseudoTerminal;
      if (server || inbox.isStopping()) {
        notices.log(loss);
      } else {
        inbox.fail(new BridgeException(uart + ": " + loss));
      }
    }
    inbox.throwUnreportedFailure();
  }

  /** Snapshots reach the link only through this, so it holds the receiver too. */
  private record Input(UartSender sender, UartReceiver receiver) implements Inbox.Recipient {
    @Override
    public boolean hasRoom() {
      return sender.waiting() < LOOKAHEAD;
    }

    @Override
    public void accept(Inbox.Entry entry) {
      sender.send(entry.payload());
    }
  }

  private final class Demand implements UartSender.Source {
    @Override
    public void listen(UartFormat format) {
      framing.listen(format);
    }

    @Override
    public void refill() {
      askForInput();
    }
  }

  private record Replugging(String device, Notices notices) implements PluggedLine.Listener {
    @Override
    public void lost(String cause) {
      notices.post(
          "lost serial port " + device + ": " + cause + "; output is dropped until it is back");
    }

    @Override
    public void restored() {
      notices.post("serial port " + device + " is back");
    }
  }

  private static void join(Thread thread) {
    try {
      thread.join(THREAD_END_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
