package dev.zloop.bridge.internal.sensor;

import com.google.protobuf.ByteString;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.HostThread;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.PluggedLine;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.proto.v1.SensorInput;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** The thread that reads a sensor's port, and tells the inbox all that happens there and when. */
final class SensorPort implements PluggedLine.Listener, AutoCloseable {
  /** Linux holds this much for a reader that is late, and drops what comes after. */
  private static final int DRIVER_BUFFER = 4095;

  private static final long TICK_MILLIS = 500;
  private static final long THREAD_END_MILLIS = 500;

  private final String name;
  private final Inbox inbox;
  private final Inbox.Channel channel;
  private final PluggedLine line;
  private final Thread reader;
  private final long opened = System.nanoTime();
  private long lastSent;
  private boolean dropped;

  SensorPort(String name, SensorSpec spec, Inbox inbox, Inbox.Channel channel) {
    this.name = name;
    this.inbox = inbox;
    this.channel = channel;
    try {
      line =
          PluggedLine.open(spec.device(), LineSettings.plain(spec.baud()), inbox.onUnplug(), this);
    } catch (BridgeException e) {
      throw new BridgeException(name + ": " + e.getMessage(), e);
    }
    reader = HostThread.create(name, "input", this::pump, inbox::fail);
    reader.start();
  }

  private void pump() {
    var buffer = new byte[2 * DRIVER_BUFFER];
    try {
      for (int count = line.poll(buffer); count >= 0; count = line.poll(buffer)) {
        if (count > 0) {
          send(SensorInput.newBuilder().setText(ByteString.copyFrom(buffer, 0, count)));
          dropped |= count >= DRIVER_BUFFER;
        } else if (millis() - lastSent >= TICK_MILLIS) {
          send(SensorInput.newBuilder());
        }
      }
    } catch (IOException e) {
      if (channel.isOpen()) {
        inbox.fail(line.lostBy(name, e));
      }
    }
  }

  @Override
  public void lost(String cause) {
    send(SensorInput.newBuilder().setLost(cause));
  }

  @Override
  public void restored() {
    send(SensorInput.newBuilder().setRestored(true));
  }

  /** It never waits for room, since the driver would then drop bytes and not say where. */
  private void send(SensorInput.Builder input) {
    lastSent = millis();
    dropped = (dropped && !offer(SensorInput.newBuilder().setGap(true))) || !offer(input);
  }

  private boolean offer(SensorInput.Builder input) {
    return channel.offer(input.setWallMillis(lastSent).build().toByteArray(), Duration.ZERO);
  }

  private long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - opened);
  }

  @Override
  public void close() {
    channel.close();
    try {
      line.close();
      reader.join(THREAD_END_MILLIS);
    } catch (IOException e) {
      throw new BridgeException(
          name + ": cannot close " + line.name() + ": " + InputFile.reason(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
