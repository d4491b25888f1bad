package dev.zloop.bridge.internal.inbox;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.recording.Journal;
import dev.zloop.bridge.internal.recording.Track;
import dev.zloop.bridge.internal.serial.OnUnplug;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordEntry.KindCase;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one queue through which everything from outside enters a simulation. Producers on any thread
 * offer payloads to a {@link Channel}; the simulation thread takes them and stamps them with
 * virtual time. Methods belong to the simulation thread unless they say otherwise.
 */
public final class Inbox implements Snapshot.Custom {
  /** How many bytes one channel holds before its producer has to wait. */
  public static final int CHANNEL_LIMIT = 4 << 20;

  /** What an entry counts for on top of its payload, so that tiny ones are bounded too. */
  private static final int ENTRY_OVERHEAD = 32;

  private static final Duration SIGNAL_DELAY = Duration.ofMillis(200);
  private static final long OVERDUE_RETRY = Time.millis(1);

  /**
   * Something that entered the simulation. Nobody changes the payload.
   *
   * @param time the virtual time at which it was taken, in picoseconds
   */
  public record Entry(String channel, long time, byte[] payload) {}

  /** The simulation's end of a channel. */
  public interface Recipient {
    /** While this is false, entries stay in the channel. */
    boolean hasRoom();

    void accept(Entry entry);
  }

  /** Who decides when a channel's entries enter. */
  public enum Timing {
    /** They enter at the first {@link #drain} after they arrive. */
    LIVE,
    /** They enter when the recipient {@linkplain Channel#pull asks}, so every run is the same. */
    ON_DEMAND,
    /** As {@link #ON_DEMAND}, and the recipient itself offers each one just before it asks. */
    SCRIPTED
  }

  /** How a {@link Channel#pull} ended. */
  public enum Pull {
    DELIVERED,
    /** The channel was closed and empty, something failed, or the inbox was cancelled. */
    ENDED,
    SILENT
  }

  private final transient Object lock = new Object();
  private final transient LongSupplier now;
  private final Journal journal;
  private final OnUnplug onUnplug;
  private final List<Channel> channels = new ArrayList<>();
  private final transient Map<String, String> claims = new HashMap<>();
  private final transient List<Consumer<Entry>> observers = new ArrayList<>();
  private final transient List<Runnable> beforeWaiting = new ArrayList<>();
  private transient volatile @Nullable BridgeException failure;
  private transient volatile boolean cancelled;
  private transient volatile @Nullable Thread sleeper;
  private transient boolean failureThrown;
  private transient @Nullable BridgeException awaitedFor;

  /** An inbox that stamps entries with the virtual time that {@code now} gives. */
  public Inbox(LongSupplier now) {
    this(now, new Journal(null, null), OnUnplug.STOP);
  }

  /** An inbox whose entries go to the journal or, in a replay, come from it. */
  public Inbox(LongSupplier now, Journal journal, OnUnplug onUnplug) {
    this.now = now;
    this.journal = journal;
    this.onUnplug = onUnplug;
  }

  public Journal journal() {
    return journal;
  }

  /** In a replay a source opens its channel and nothing else, and what it offers is dropped. */
  public boolean isReplay() {
    return journal.isReplay();
  }

  /** What a source is to do when its serial device goes away. */
  public OnUnplug onUnplug() {
    return onUnplug;
  }

  /** The time at which a replay must next {@link #drain}, or {@link Time#NEVER}. */
  public long nextReplayed() {
    long next = Time.NEVER;
    for (int i = 0; isReplay() && i < channels.size(); i++) {
      long arrival = channels.get(i).track.nextTime(KindCase.ARRIVED);
      // One that is overdue waits for room in its recipient.
      next =
          Math.min(
              next,
              arrival > now.getAsLong() ? arrival : Time.after(now.getAsLong(), OVERDUE_RETRY));
    }
    return next;
  }

  /** Adds a channel. Its name identifies it in entries, so it must be the same in every run. */
  public Channel open(String name, Timing timing, Recipient recipient) {
    if (channels.stream().anyMatch(channel -> channel.name.equals(name))) {
      throw new IllegalArgumentException("there is already a channel called " + name);
    }
    var channel = new Channel(name, timing, recipient);
    channels.add(channel);
    return channel;
  }

  /** Reserves something that cannot be shared, such as standard input. */
  public void claim(String resource, String owner) {
    String earlier = claims.putIfAbsent(resource, owner);
    if (earlier != null) {
      throw new InputException(
          resource + " cannot be connected to both " + earlier + " and " + owner);
    }
  }

  /** Shows {@code observer} each entry just before its recipient gets it. */
  public void observe(Consumer<Entry> observer) {
    observers.add(observer);
  }

  /** Runs {@code flush} before each wait, since the peer may itself be waiting for output. */
  public void beforeWaiting(Runnable flush) {
    beforeWaiting.add(flush);
  }

  /**
   * Hands over what live channels hold, in the order they were opened, as far as there is room.
   *
   * @return whether anything entered
   * @throws BridgeException if a producer has failed
   */
  public boolean drain() {
    boolean entered = false;
    for (int i = 0; i < channels.size(); i++) {
      Channel channel = channels.get(i);
      while (isReplay()
          && channel.track.nextTime(KindCase.ARRIVED) <= now.getAsLong()
          && channel.recipient.hasRoom()) {
        entered |= channel.replay(KindCase.ARRIVED);
      }
      // The count is fixed first, so that a fast producer cannot keep the simulation here.
      for (int left = channel.count; left > 0 && channel.isReady(); left--) {
        entered |= channel.deliver(false);
      }
    }
    BridgeException failed = failure;
    if (failed != null) {
      failureThrown = true;
      throw failed;
    }
    return entered;
  }

  /**
   * Blocks until {@link #drain} has something to deliver or throw, and then returns true. Returns
   * false after the timeout or a cancellation, or when the last live channel closes meanwhile.
   */
  public boolean await(Duration timeout) {
    boolean couldDeliver = canDeliver();
    beforeWaiting.forEach(Runnable::run);
    park(() -> hasNews() || (couldDeliver && !canDeliver()), timeout);
    return hasNews();
  }

  /**
   * Whether a cancellation has come, or comes in the time that the JVM needs to pass on a Ctrl-C
   * that may have caused {@code failed}. It waits once for each failure, and never for a timeout.
   */
  public boolean awaitSignal(BridgeException failed) {
    if (!failed.isSilence() && failed.origin() != awaitedFor) {
      awaitedFor = failed.origin();
      park(() -> false, SIGNAL_DELAY);
    }
    return cancelled;
  }

  /** Parks the thread, because a monitor's wait is rounded up to whole milliseconds. */
  private void park(BooleanSupplier condition, Duration timeout) {
    long start = System.nanoTime();
    long allowed = TimeUnit.NANOSECONDS.convert(timeout);
    sleeper = Thread.currentThread();
    for (long left = allowed;
        left > 0 && !cancelled && !condition.getAsBoolean();
        left = allowed - (System.nanoTime() - start)) {
      LockSupport.parkNanos(left);
      if (Thread.currentThread().isInterrupted()) {
        cancel();
      }
    }
    sleeper = null;
  }

  /** The caller holds the lock. */
  private void wakeAll() {
    lock.notifyAll();
    LockSupport.unpark(sleeper);
  }

  /** Whether a live channel is still open, or {@link #drain} has something to deliver or throw. */
  public boolean canDeliver() {
    if (isReplay()) {
      return !channels.isEmpty();
    }
    synchronized (lock) {
      return hasNews()
          || channels.stream()
              .anyMatch(channel -> channel.timing == Timing.LIVE && !channel.closed);
    }
  }

  /** Only a replay can repeat input. The recipients are saved with their channels. */
  @Override
  public Runnable save() {
    for (Channel channel : channels) {
      if (channel.timing != Timing.SCRIPTED && (!channel.closed || channel.count > 0)) {
        throw new InputException(
            "the state cannot be saved, since "
                + channel.name
                + " takes live input; record the run, and save its replay");
      }
    }
    return () -> {};
  }

  /** Reports a failure from any thread. The first is kept for {@link #drain} to throw. */
  public void fail(BridgeException cause) {
    synchronized (lock) {
      if (failure == null) {
        failure = cause;
      }
      wakeAll();
    }
  }

  /** Throws a failure that no {@link #drain} has thrown; for the end of a run. */
  public void throwUnreportedFailure() {
    BridgeException failed = failure;
    if (failed != null && !failureThrown) {
      failureThrown = true;
      throw failed;
    }
  }

  /** Ends every wait, now and later. Any thread may call it. */
  public void cancel() {
    synchronized (lock) {
      cancelled = true;
      wakeAll();
    }
  }

  /** Any thread may ask. */
  public boolean isCancelled() {
    return cancelled;
  }

  /** Whether the run is about to end, by cancellation or failure. Any thread may ask. */
  public boolean isStopping() {
    return cancelled || failure != null;
  }

  private boolean hasNews() {
    return failure != null || channels.stream().anyMatch(Channel::isReady);
  }

  /** Returns false if the time ran out. An interrupt counts as a cancellation. */
  private boolean waitFor(BooleanSupplier condition, Duration timeout) {
    long start = System.nanoTime();
    long allowed = TimeUnit.NANOSECONDS.convert(timeout);
    while (!cancelled && !condition.getAsBoolean()) {
      long left = allowed - (System.nanoTime() - start);
      if (left <= 0) {
        return false;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(lock, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        cancel();
      }
    }
    return true;
  }

  /** One source's ordered, bounded share of the inbox. */
  public final class Channel {
    private final String name;
    private final Recipient recipient;
    private final Track track;
    private final transient Deque<byte[]> payloads = new ArrayDeque<>();
    private Timing timing;
    private transient long size;
    private transient volatile int count;
    private transient volatile boolean closed;

    private Channel(String name, Timing timing, Recipient recipient) {
      this.name = name;
      this.timing = timing;
      this.recipient = recipient;
      track = journal.track(name);
      closed = isReplay();
    }

    /**
     * Queues a payload from any thread, waiting while the channel is full.
     *
     * @return false if it was not queued: the time ran out, or the channel is no longer open
     */
    public boolean offer(byte[] payload, Duration timeout) {
      synchronized (lock) {
        if (!waitFor(() -> closed || size < CHANNEL_LIMIT, timeout) || !isOpen()) {
          return false;
        }
        payloads.add(payload);
        size += payload.length + ENTRY_OVERHEAD;
        count = payloads.size();
        wakeAll();
        return true;
      }
    }

    /** Whether it still takes payloads. Any thread may ask. */
    public boolean isOpen() {
      return !closed && !cancelled;
    }

    /** Ends the input from any thread. What is queued is still delivered. */
    public void close() {
      synchronized (lock) {
        closed = true;
        wakeAll();
      }
    }

    /** Delivers the next entry, holding virtual time still for up to {@code timeout}. */
    public Pull pull(Duration timeout) {
      Pull result = isReplay() ? pullReplayed() : pullOffered(timeout);
      if (result == Pull.SILENT) {
        track.fellSilent(now.getAsLong());
      }
      return result;
    }

    /** In a replay, when the next entry was pulled; otherwise, or if none was, never. */
    public long nextReplayedPull() {
      return track.nextTime(KindCase.PULLED);
    }

    private Pull pullReplayed() {
      if (replay(KindCase.PULLED)) {
        return Pull.DELIVERED;
      }
      return track.take(KindCase.SILENT).isPresent() ? Pull.SILENT : Pull.ENDED;
    }

    private boolean replay(KindCase kind) {
      boolean pulled = kind == KindCase.PULLED;
      Optional<RecordEntry> next = track.take(kind);
      next.ifPresent(
          entry -> enter((pulled ? entry.getPulled() : entry.getArrived()).toByteArray(), pulled));
      return next.isPresent();
    }

    private Pull pullOffered(Duration timeout) {
      if (count == 0 && !closed) {
        beforeWaiting.forEach(Runnable::run);
        synchronized (lock) {
          if (!waitFor(() -> count > 0 || closed || failure != null, timeout)) {
            return Pull.SILENT;
          }
        }
      }
      return deliver(true) ? Pull.DELIVERED : Pull.ENDED;
    }

    public Timing timing() {
      return timing;
    }

    /** Gives up on waiting for this channel: from now on its entries enter as they arrive. */
    public void goLive() {
      timing = Timing.LIVE;
    }

    private boolean isReady() {
      return timing == Timing.LIVE && count > 0 && recipient.hasRoom();
    }

    private boolean deliver(boolean pulled) {
      byte[] payload;
      synchronized (lock) {
        payload = payloads.poll();
        if (payload == null) {
          return false;
        }
        size -= payload.length + ENTRY_OVERHEAD;
        count = payloads.size();
        lock.notifyAll();
      }
      enter(payload, pulled);
      return true;
    }

    private void enter(byte[] payload, boolean pulled) {
      var entry = new Entry(name, now.getAsLong(), payload);
      track.entered(entry.time(), payload, pulled);
      observers.forEach(observer -> observer.accept(entry));
      recipient.accept(entry);
    }
  }
}
