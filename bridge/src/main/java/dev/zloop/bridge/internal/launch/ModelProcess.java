package dev.zloop.bridge.internal.launch;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.Countdown;
import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.remote.PeerText;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.OperatingSystem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A launched process with all that it starts in turn. */
final class ModelProcess implements AutoCloseable {
  private static final long SLICE_MILLIS = 50;

  /** For leaving by itself, and then again for obeying SIGTERM. */
  private static final long GRACE_MILLIS = 500;

  /** How long the JVM's exit leaves the run to end the process in good order. */
  private static final long EXIT_GRACE_MILLIS = 2000;

  private static final int SIGNAL_BASE = 128;
  private static final int HIGHEST_SIGNAL = 64;

  private final String name;
  private final Consumer<String> messages;
  private final Process process;
  private final CompletableFuture<String> announcement = new CompletableFuture<>();
  private final List<Thread> readers;
  private final Thread exitHook = new Thread(this::closeAtExit, "zloop-launch-exit");
  private final CountDownLatch closed = new CountDownLatch(1);

  /** Remembered, since a process is nobody's descendant once its parent has died. */
  private final Set<ProcessHandle> family = ConcurrentHashMap.newKeySet();

  private final ProcessorWaits processorWaits = new ProcessorWaits(this::familyFolders);

  ModelProcess(String name, Launch launch, Consumer<String> messages) {
    this.name = name;
    this.messages = messages;
    if (!Files.isDirectory(launch.directory())) {
      throw new InputException("model " + name + ": there is no directory " + launch.directory());
    }
    List<String> command = new ArrayList<>(launch.command());
    command.set(0, OperatingSystem.current().program(command.get(0), launch.directory()));
    var builder = new ProcessBuilder(command).directory(launch.directory().toFile());
    try {
      builder.environment().put("PYTHONUNBUFFERED", "1");
      // On Windows a pipe would otherwise get the ANSI code page.
      builder.environment().put("PYTHONIOENCODING", "utf-8");
      builder.environment().putAll(launch.environment());
      builder.environment().put(Launched.LISTEN, Address.ANY_LOOPBACK_PORT.toString());
      builder.environment().put(Launched.LAUNCHED, "1");
      process = builder.start();
    } catch (IOException | IllegalArgumentException e) {
      String reason = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
      throw new BridgeException(
          "model "
              + name
              + ": cannot start "
              + launch.command().get(0)
              + ": "
              + reason.replaceFirst("^error=\\d+, ", ""),
          e);
    }
    family.add(process.toHandle());
    readers =
        List.of(
            read(process.getInputStream(), this::takeOutput),
            read(process.getErrorStream(), this::show));
    try {
      Runtime.getRuntime().addShutdownHook(exitHook);
    } catch (IllegalStateException exiting) {
      close();
    }
  }

  private static Thread read(InputStream stream, Consumer<String> lines) {
    var thread = new Thread(() -> split(stream, lines), "zloop-launch-output");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private static void split(InputStream stream, Consumer<String> lines) {
    var line = new StringBuilder();
    try (var reader = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))) {
      for (int next = reader.read(); next >= 0; next = reader.read()) {
        if (next != '\n' && next != '\r') {
          line.append((char) next);
        }
        if (next == '\n' || line.length() == PeerText.MAX_LENGTH) {
          lines.accept(line.toString());
          line.setLength(0);
        }
      }
    } catch (IOException e) {
      // The pipe was closed with the process.
    }
    if (line.length() > 0) {
      lines.accept(line.toString());
    }
  }

  private void takeOutput(String line) {
    int at = line.indexOf(Launched.ANNOUNCEMENT);
    if (at < 0 || !announcement.complete(line.substring(at + Launched.ANNOUNCEMENT.length()))) {
      show(line);
    } else if (at > 0) {
      show(line.substring(0, at));
    }
  }

  private void show(String line) {
    messages.accept(name + ": " + PeerText.printable(line));
  }

  private List<Path> familyFolders() {
    return family.stream().map(member -> Path.of("/proc", Long.toString(member.pid()))).toList();
  }

  /** A wait for this process, in which the time that a busy machine holds it back is left out. */
  Countdown countdown(Duration allowed) {
    return new Countdown(allowed, processorWaits);
  }

  Address awaitAddress(Duration timeout, BooleanSupplier cancelled) {
    Countdown countdown = countdown(timeout);
    while (true) {
      long start = System.nanoTime();
      findDescendants();
      try {
        return address(announcement.get(SLICE_MILLIS, TimeUnit.MILLISECONDS));
      } catch (TimeoutException | ExecutionException e) {
        if (!process.isAlive()) {
          throw new BridgeException(
              "it never announced an address"
                  + (process.exitValue() == 0 ? ", as zloop.serve(...) does in Python" : ""));
        }
        countdown.spend(System.nanoTime() - start);
        if (countdown.isOver() && !announcement.isDone()) {
          throw BridgeException.silence(
              "it did not print \""
                  + Launched.ANNOUNCEMENT
                  + "HOST:PORT\" within "
                  + timeout.toMillis()
                  + " ms");
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
        throw new BridgeException("interrupted while waiting for it to start");
      }
    }
  }

  private Address address(String announced) {
    findDescendants();
    String host = Address.ANY_LOOPBACK_PORT.host();
    try {
      Address address = Address.parse(announced);
      if (address.port() != 0 && List.of(host, "localhost", "::1").contains(address.host())) {
        return address;
      }
    } catch (InputException e) {
      // Reported below, as the model's fault instead of the user's.
    }
    throw new BridgeException(
        "it announced \"" + PeerText.printable(announced) + "\" instead of its port on " + host);
  }

  /** Adds how the process ended, if it has. */
  BridgeException explain(BridgeException failure) {
    if (!await(() -> !process.isAlive(), GRACE_MILLIS / 2)) {
      return failure;
    }
    int status = process.exitValue();
    boolean signal = status > SIGNAL_BASE && status <= SIGNAL_BASE + HIGHEST_SIGNAL;
    return new BridgeException(
        failure.getMessage()
            + "; its process "
            + (signal
                ? "was ended by signal " + (status - SIGNAL_BASE)
                : "exited with status " + status),
        failure);
  }

  private void findDescendants() {
    family.removeIf(member -> !member.isAlive());
    List.copyOf(family).forEach(member -> member.descendants().forEach(family::add));
  }

  /** Closes its standard input, then sends SIGTERM, and then SIGKILL. */
  @Override
  public synchronized void close() {
    if (closed.getCount() == 0) {
      return;
    }
    findDescendants();
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      // It has gone already.
    }
    await(() -> !process.isAlive(), GRACE_MILLIS);
    findDescendants();
    family.forEach(ProcessHandle::destroy);
    await(this::isAllGone, GRACE_MILLIS);
    findDescendants();
    family.forEach(ProcessHandle::destroyForcibly);
    await(() -> isAllGone() && readers.stream().noneMatch(Thread::isAlive), GRACE_MILLIS);
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(exitHook);
    } catch (IllegalStateException exiting) {
      // The hook is running, and will find nothing to do.
    }
  }

  private boolean isAllGone() {
    return family.stream().noneMatch(ProcessHandle::isAlive);
  }

  private void closeAtExit() {
    await(() -> closed.getCount() == 0, EXIT_GRACE_MILLIS);
    close();
  }

  private static boolean await(BooleanSupplier condition, long millis) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(SLICE_MILLIS) / 10);
    }
    return true;
  }
}
