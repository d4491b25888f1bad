package dev.zloop.bridge.internal.serial;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.internal.OperatingSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import jssc.SerialPort;
import jssc.SerialPortException;

/**
 * A serial port, through jssc. Its blocking and timed reads spin and survive a hang-up, so this
 * asks how many bytes are waiting and reads only those.
 */
public final class SerialLine implements ByteLine {
  private static final Pattern PSEUDO_TERMINAL = Pattern.compile("/dev/(pts/\\d+|ttys\\d+)");
  private static final LineSettings ALWAYS_ACCEPTED = LineSettings.plain(38_400);
  private static final int MAX_FRAME_BITS = 11;
  private static final int LARGEST_WRITE = 256;
  private static final int WRITES_PER_SECOND = 10;

  /** What a UART may still hold when its driver reports an empty queue. */
  private static final int HARDWARE_FIFO = 16;

  private static final long STUCK_MILLIS = 200;

  private final String device;
  private final SerialPort port;
  private final boolean pseudoTerminal;
  private final ReentrantLock reading = new ReentrantLock();
  private final ReentrantLock writing = new ReentrantLock();
  private volatile LineSettings settings = ALWAYS_ACCEPTED;
  private volatile boolean closed;
  private boolean written;

  private SerialLine(String device, SerialPort port) {
    this.device = device;
    this.port = port;
    this.pseudoTerminal = isPseudoTerminal(device);
  }

  /** Opens a port, or throws a {@link BridgeException} that says what to do. */
  public static SerialLine open(String device, LineSettings settings) {
    String failed = "cannot open serial port " + device + ": ";
    SerialLine line;
    try {
      // jssc puts the prefix that COM10 needs before every name.
      var port = new SerialPort(OperatingSystem.comPort(device).orElse(device));
      port.openPort();
      line = new SerialLine(device, port);
    } catch (SerialPortException e) {
      throw new BridgeException(failed + explain(device, e.getExceptionType()), e);
    } catch (LinkageError e) {
      throw new BridgeException(failed + "the jssc library does not load: " + e.getMessage(), e);
    }
    try {
      if (line.pseudoTerminal) {
        // jssc gives up on an unusual rate before it has switched off echo and line editing.
        line.apply(ALWAYS_ACCEPTED);
      }
      line.apply(settings);
      return line;
    } catch (IOException e) {
      var failure = new BridgeException(failed + e.getMessage(), e);
      try {
        line.close();
      } catch (IOException second) {
        failure.addSuppressed(second);
      }
      throw failure;
    }
  }

  static String explain(String device, String exceptionType) {
    return switch (exceptionType) {
      case SerialPortException.TYPE_PORT_NOT_FOUND -> "there is no such port; " + portList();
      case SerialPortException.TYPE_PORT_BUSY -> "another program has it open; " + portList();
      case SerialPortException.TYPE_INCORRECT_SERIAL_PORT ->
          "it is not a serial port; " + portList();
      case SerialPortException.TYPE_PERMISSION_DENIED -> "permission denied; " + permission(device);
      default -> exceptionType;
    };
  }

  private static String portList() {
    List<String> names = SerialPorts.names();
    return names.isEmpty()
        ? "this machine has no serial ports"
        : "the ports are " + String.join(", ", names);
  }

  private static String permission(String device) {
    String needed = "you need read and write access to it";
    try {
      String group =
          Files.readAttributes(Path.of(device), PosixFileAttributes.class).group().getName();
      return needed + ", usually by joining its group \"" + group + "\" and logging in again";
    } catch (IOException | UnsupportedOperationException | InvalidPathException e) {
      return needed;
    }
  }

  private static boolean isPseudoTerminal(String device) {
    try {
      return PSEUDO_TERMINAL.matcher(Path.of(device).toRealPath().toString()).matches();
    } catch (IOException | InvalidPathException notAFile) {
      return false;
    }
  }

  /** A pseudo-terminal has no rate, parity or break. */
  public boolean isPseudoTerminal() {
    return pseudoTerminal;
  }

  @Override
  public String name() {
    return "serial port " + device;
  }

  LineSettings settings() {
    return settings;
  }

  /**
   * Whether a short write would return at once, although the other end may have stopped reading. A
   * pseudo-terminal does not tell how full it is, so there what waits is discarded.
   */
  public boolean makeRoom() throws IOException {
    if (pseudoTerminal) {
      asWriter(() -> port.purgePort(SerialPort.PURGE_TXCLEAR));
    }
    return inTransit() == 0;
  }

  /** Changes the settings once what was written has left. For the writing thread. */
  public void configure(LineSettings next) throws IOException {
    if (!next.equals(settings)) {
      whenSent(() -> apply(next));
    }
  }

  /** Holds the line low once what was written has left. For the writing thread. */
  public void sendBreak(int millis) throws IOException {
    whenSent(
        () -> {
          if (!port.sendBreak(millis)) {
            throw new IOException("its driver cannot send a break");
          }
        });
  }

  private void apply(LineSettings next) throws IOException {
    CustomRate.require(device, next.baud());
    int parity =
        switch (next.parity()) {
          case NONE -> SerialPort.PARITY_NONE;
          case ODD -> SerialPort.PARITY_ODD;
          case EVEN -> SerialPort.PARITY_EVEN;
          case MARK -> SerialPort.PARITY_MARK;
          case SPACE -> SerialPort.PARITY_SPACE;
        };
    if (!port.setParams(next.baud(), next.dataBits(), SerialPort.STOPBITS_1, parity)
        && !pseudoTerminal) {
      throw new IOException("it does not accept " + next);
    }
    settings = next;
  }

  private interface PortAction {
    void run() throws IOException;
  }

  private void whenSent(PortAction action) throws IOException {
    var backoff = new Backoff();
    while (inTransit() > 0) {
      backoff.pause();
    }
    if (written && !pseudoTerminal) {
      LockSupport.parkNanos(
          TimeUnit.SECONDS.toNanos(HARDWARE_FIFO * MAX_FRAME_BITS) / settings.baud());
    }
    written = false;
    asWriter(action);
  }

  private void asWriter(PortAction action) throws IOException {
    writing.lock();
    try {
      if (closed) {
        throw new IOException("it is closed");
      }
      action.run();
    } catch (SerialPortException e) {
      throw hungUp(e);
    } finally {
      writing.unlock();
    }
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    return read(buffer, Long.MAX_VALUE);
  }

  /** As {@link #read(byte[])}, but returns 0 if nothing has come within the time. */
  public int read(byte[] buffer, long nanos) throws IOException {
    long start = System.nanoTime();
    for (var backoff = new Backoff(); ; backoff.pause()) {
      reading.lock();
      try {
        if (closed) {
          return -1;
        }
        int count = Math.min(count(port.getInputBufferBytesCount()), buffer.length);
        if (count > 0) {
          byte[] bytes = port.readBytes(count);
          System.arraycopy(bytes, 0, buffer, 0, bytes.length);
          return bytes.length;
        }
        if (System.nanoTime() - start >= nanos) {
          return 0;
        }
      } catch (SerialPortException | IllegalArgumentException e) {
        // The second is how jssc ends a read that was trapped by a hang-up, once the port closes.
        throw hungUp(e);
      } finally {
        reading.unlock();
      }
    }
  }

  @Override
  public int write(byte[] bytes, int offset, int length) throws IOException {
    // jssc's write cannot be interrupted, so each is kept short, also at a low rate.
    int batch = Math.max(1, settings.baud() / MAX_FRAME_BITS / WRITES_PER_SECOND);
    int count = Math.min(length, pseudoTerminal ? LARGEST_WRITE : Math.min(batch, LARGEST_WRITE));
    asWriter(
        () -> {
          if (!port.writeBytes(Arrays.copyOfRange(bytes, offset, offset + count))) {
            throw new IOException("it took only part of a write");
          }
        });
    written = true;
    return count;
  }

  @Override
  public int inTransit() throws IOException {
    try {
      return closed ? 0 : count(port.getOutputBufferBytesCount());
    } catch (SerialPortException e) {
      throw hungUp(e);
    }
  }

  @Override
  public void check() throws IOException {
    inTransit();
  }

  private static int count(int reported) throws IOException {
    if (reported < 0) {
      throw new IOException("it was unplugged or hung up");
    }
    return reported;
  }

  private static IOException hungUp(Exception cause) {
    return new IOException("it was unplugged or hung up", cause);
  }

  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try {
      // Only discarding the driver's queue frees a blocked write, or a close that would drain it.
      if (!isLeft(writing) || (!pseudoTerminal && port.getOutputBufferBytesCount() > 0)) {
        port.purgePort(SerialPort.PURGE_TXCLEAR);
        if (pseudoTerminal) {
          // Here the purge makes room but wakes nobody; setting the parameters does.
          apply(ALWAYS_ACCEPTED);
        }
        isLeft(writing);
      }
    } catch (SerialPortException alreadyHungUp) {
      isLeft(writing);
    }
    isLeft(reading);
    port.closePort();
  }

  /** Waits a moment for the thread that holds {@code lock} to leave jssc. */
  private static boolean isLeft(ReentrantLock lock) {
    try {
      if (lock.tryLock() || lock.tryLock(STUCK_MILLIS, TimeUnit.MILLISECONDS)) {
        lock.unlock();
        return true;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return false;
  }
}
