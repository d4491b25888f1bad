package dev.zloop.bus.internal;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A model's account of one interrupt request. It passes on what it is told. */
public final class DeclaredSource implements InterruptSource {
  /** Hears of a source. */
  public interface Observer {
    void lost(long events);

    /** An event that came at this time, and has waited for its enable bit, now makes a request. */
    default void released(long since) {}

    /** The register that holds the flags has been read. */
    void flagsRead(String register);

    /** A write is clearing these bits of the register, which are enabled flags of this source. */
    void flagsCleared(String register, int bits);
  }

  private final BooleanSupplier enabled;
  @Snapshot.Fixed private Observer[] observers = {};
  @Snapshot.Fixed private final List<Consumer<Observer>> flagWatches = new ArrayList<>(0);
  private @Nullable Event event;
  private @Nullable Supplier<Optional<Payload>> payload;
  private @Nullable Gate gate;

  /** Flags with their enable bits, and what has come while those were clear. */
  private final class Gate {
    final Field flags;
    final Field enables;
    final int bits;
    final long[] since;
    final long[] dropped;

    /** A flag that has never been enabled is polled, or stale from start-up. */
    int onceEnabled;

    int held;

    Gate(Field flags, Field enables, int bits) {
      this.flags = flags;
      this.enables = enables;
      this.bits = bits;
      since = new long[Integer.bitCount(bits)];
      dropped = new long[since.length];
      enables.onChange(this::enablesChanged);
    }

    void happened(int bit, long events, long time) {
      boolean wasSet = (flags.get() & bit) != 0;
      long surplus = wasSet ? events : events - 1;
      int index = index(bit);
      held &= wasSet ? -1 : ~bit;
      if ((enables.get() & bit) != 0) {
        lost(surplus);
      } else if ((onceEnabled & bit) != 0) {
        hold(bit, time);
        dropped[index] += surplus;
      }
    }

    void hold(int bit, long time) {
      if ((held & bit) == 0) {
        held |= bit;
        since[index(bit)] = time;
        dropped[index(bit)] = 0;
      }
    }

    int index(int bit) {
      return Integer.bitCount(bits & bit - 1);
    }

    /** Firmware that clears the flag before it enables again has not wanted those events. */
    void enablesChanged() {
      onceEnabled |= enables.get() & bits;
      int released = held & enables.get();
      held &= ~released;
      for (int rest = released & flags.get(); rest != 0; rest &= rest - 1) {
        int index = index(Integer.lowestOneBit(rest));
        for (Observer observer : observers) {
          observer.released(since[index]);
        }
        lost(dropped[index]);
      }
    }
  }

  public DeclaredSource(BooleanSupplier enabled) {
    this.enabled = enabled;
  }

  /** Whether an event would now raise the request. */
  public boolean isEnabled() {
    return enabled.getAsBoolean();
  }

  /** Adds an observer from outside the simulation, unless it is there already. */
  public void observe(Observer observer) {
    if (!Arrays.asList(observers).contains(observer)) {
      observers = Callbacks.with(observers, observer);
      flagWatches.forEach(watch -> watch.accept(observer));
    }
  }

  @Override
  public void lost(long events) {
    for (int i = 0; events > 0 && i < observers.length; i++) {
      observers[i].lost(events);
    }
  }

  @Override
  public InterruptSource gatedBy(Field flags, Field enables, int bits) {
    gate = new Gate(flags, enables, bits);
    return this;
  }

  @Override
  public void happened(int bits, long events, long time) {
    if (gate == null) {
      throw new IllegalStateException("happened() needs gatedBy()");
    }
    for (int rest = observers.length == 0 ? 0 : bits & gate.bits; rest != 0; rest &= rest - 1) {
      gate.happened(Integer.lowestOneBit(rest), events, time);
    }
  }

  /** A request that has waited from {@code since} has fallen. If it was disabled, it waits on. */
  public void withdrawn(long since) {
    int disabled = gate == null ? 0 : gate.flags.get() & gate.onceEnabled & ~gate.enables.get();
    for (int rest = disabled; gate != null && rest != 0; rest &= rest - 1) {
      gate.hold(Integer.lowestOneBit(rest), since);
    }
  }

  void reset() {
    if (gate != null) {
      gate.onceEnabled = 0;
      gate.held = 0;
    }
  }

  @Override
  public InterruptSource carrying(Supplier<Optional<Payload>> waiting) {
    payload = waiting;
    return this;
  }

  /** What repeats the event that waits; empty if it cannot be made to happen at will. */
  public Optional<Payload> waiting() {
    if (event == null) {
      return Optional.empty();
    }
    return payload == null ? Optional.of(Payload.NONE) : payload.get();
  }

  @Override
  public InterruptSource flaggedBy(Field flags, IntSupplier enabledFlags) {
    flagWatches.add(observer -> DeclaredRegister.watch(flags, enabledFlags, observer));
    return this;
  }

  @Override
  public InterruptSource raisedBy(Event given) {
    event = given;
    return this;
  }

  /** Empty if the model has no way to raise its flag on demand. */
  public Optional<Event> event() {
    return Optional.ofNullable(event);
  }
}
