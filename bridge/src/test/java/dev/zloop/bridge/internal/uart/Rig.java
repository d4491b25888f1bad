package dev.zloop.bridge.internal.uart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** A board with one bare UART, whose firmware is played by the test. */
final class Rig implements AutoCloseable {
  static final long BIT = Time.micros(100);
  static final long FRAME = 10 * BIT;
  static final UartFormat PLAIN = new UartFormat(BIT, 8, UartFormat.Parity.NONE);
  static final int MEBIBYTE = 1 << 20;

  static final class Uart implements Peripheral {
    final Output<UartFrame> tx;
    final Output<UartFormat> format;
    final transient ByteArrayOutputStream received = new ByteArrayOutputStream();
    final transient List<Long> times = new ArrayList<>();

    Uart(PeripheralContext context) {
      tx = context.output("tx", PortType.UART_FRAME);
      format = context.output("format", PortType.UART_FORMAT);
      context
          .input("rx", PortType.UART_FRAME)
          .onChange(
              frame -> {
                received.write(frame.data());
                times.add(context.now());
              });
    }
  }

  final Board board = new Board(false, warning -> {});
  final Uart uart = board.add("SCI0", 0x700, Map.of(), Uart::new);
  final Inbox inbox = new Inbox(board.scheduler()::now);
  final List<String> notices = new CopyOnWriteArrayList<>();
  final ByteArrayOutputStream stdout = new ByteArrayOutputStream();
  InputStream in = InputStream.nullInputStream();
  OutputStream out = stdout;
  boolean terminal;
  Duration timeouts = Duration.ofSeconds(20);
  UartLink link;

  Console console() {
    return new Console(in, terminal, out, notices::add);
  }

  UartLink attach(String target) {
    var waits = new UartLink.Timeouts(timeouts, timeouts, timeouts);
    link = new UartLink(board, "SCI0", UartTarget.parse(target), inbox, console(), waits);
    return link;
  }

  void run(long duration) {
    board.scheduler().advanceTo(board.scheduler().now() + duration);
  }

  void send(UartFrame frame) {
    uart.tx.set(frame);
    run(frame.duration());
  }

  void send(byte[] bytes) {
    for (byte data : bytes) {
      send(UartFrame.character(PLAIN, data));
    }
    link.flush();
  }

  void send(String text) {
    send(text.getBytes(ISO_8859_1));
  }

  /** Runs, as run control does, until {@code count} bytes have been received in all. */
  byte[] receive(int count) throws InterruptedException {
    uart.format.set(PLAIN);
    while (uart.received.size() < count) {
      if (Thread.interrupted()) {
        throw new InterruptedException("received only " + uart.received.size());
      }
      if (board.scheduler().nextEventTime() == Time.NEVER) {
        inbox.await(Duration.ofSeconds(1));
      }
      inbox.drain();
      run(1000 * FRAME);
    }
    return uart.received.toByteArray();
  }

  static byte[] noise(int length) {
    var bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  static <T> Future<T> background(Callable<T> task) {
    var future = new FutureTask<>(task);
    var thread = new Thread(future);
    thread.setDaemon(true);
    thread.start();
    return future;
  }

  static byte[] readSlowly(InputStream in, int length) throws Exception {
    var all = new ByteArrayOutputStream();
    var buffer = new byte[3000];
    while (all.size() < length) {
      all.write(buffer, 0, in.read(buffer, 0, Math.min(buffer.length, length - all.size())));
      Thread.sleep(1);
    }
    return all.toByteArray();
  }

  static List<Thread> linkThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("zloop SCI0"))
        .toList();
  }

  /** Waits until one of the link's threads is inside a method of this name. */
  static void awaitCallOf(String method) throws InterruptedException {
    while (linkThreads().stream()
        .flatMap(thread -> Stream.of(thread.getStackTrace()))
        .noneMatch(frame -> frame.getMethodName().equals(method))) {
      Thread.sleep(5);
    }
  }

  @Override
  public void close() {
    inbox.cancel();
    if (link != null) {
      link.close();
    }
  }
}
