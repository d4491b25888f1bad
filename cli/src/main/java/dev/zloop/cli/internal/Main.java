package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Connects the command to the process: its streams, its signals and its exit status. */
public final class Main {
  private static final long SECONDS_TO_FINISH = 20;

  private Main() {}

  public static void main(String[] arguments) {
    var terminal =
        new Terminal(
            System.in, new FileOutputStream(FileDescriptor.out), System.err, interactiveStreams());
    // A command has not ended as asked if one of its threads died on the way.
    var ofOtherThreads = new AtomicInteger();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> ofOtherThreads.set(Zloop.explain(failure, terminal).code()));
    var cancellation = new Cancellation();
    var finished = new CountDownLatch(1);
    // On a signal the JVM ends once its hooks have, so this one holds it until the outputs are
    // whole.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  cancellation.request();
                  try {
                    finished.await(SECONDS_TO_FINISH, TimeUnit.SECONDS);
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                }));
    int status;
    try {
      status = Zloop.execute(arguments, terminal, cancellation);
    } finally {
      finished.countDown();
    }
    System.exit(status == 0 ? ofOtherThreads.get() : status);
  }

  /** The launcher lists the descriptors that are terminals, since Java 17 cannot ask about each. */
  private static Terminal.Interactive interactiveStreams() {
    String terminals = System.getProperty("zloop.terminals");
    if (terminals == null) {
      terminals = System.console() == null ? "" : "012";
    }
    return new Terminal.Interactive(
        terminals.contains("0"), terminals.contains("1"), terminals.contains("2"));
  }
}
