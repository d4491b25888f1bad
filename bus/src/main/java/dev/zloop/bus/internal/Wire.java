package dev.zloop.bus.internal;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.PortType;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A port as the board sees it: either direction can be driven, connected and watched. */
public final class Wire<T> extends ChangeTracked implements Output<T> {
  private static final int MAX_FEEDBACK_DEPTH = 32;

  /** Passes values on unchanged. */
  private record Link<T>(Wire<T> target, boolean byDefault) implements Consumer<T> {
    @Override
    public void accept(T next) {
      if (byDefault) {
        target.takeDefault(next);
      } else {
        target.set(next);
      }
    }
  }

  private final String name;
  private final PortType<T> type;
  private final boolean signal;
  @Snapshot.Fixed private Consumer<? super T>[] listeners = nobody();
  private transient Consumer<? super T>[] watchers = nobody();
  private @Nullable T value;
  private @Nullable Wire<?> source;
  private transient @Nullable Wire<?> shown;

  /** While the signal is forced, the value that its driver wants. */
  private @Nullable T overridden;

  /** While the source is a default one, the value that it gave last. */
  private @Nullable T byDefault;

  private transient @Nullable Runnable onFirstUse;

  /** What gives a lazy output's value, which {@link #value} lacks until it is observed. */
  private transient @Nullable Supplier<T> computed;

  private transient boolean named;
  private transient PortMeaning meaning = PortMeaning.PLAIN;

  Wire(String name, PortType<T> type, @Nullable T initial) {
    this.name = name;
    this.type = type;
    this.signal = !type.isMessage();
    this.value = initial;
  }

  /** The model's name, a dot and the port's name. */
  @Override
  public String name() {
    return name;
  }

  @Override
  public PortType<T> type() {
    return type;
  }

  @Override
  public T get() {
    if (computed != null) {
      return computed.get();
    }
    if (value == null) {
      throw new IllegalStateException(name + " has carried no message yet");
    }
    return value;
  }

  @Override
  public void set(T next) {
    if (overridden != null) {
      changing();
      overridden = next;
    } else if (next != value || !signal) {
      change(next);
    }
  }

  /** Holds a signal at a value, whatever drives it, until {@link #release}. */
  public void force(T held) {
    if (computed != null) {
      observe();
    }
    changing();
    overridden = overridden == null ? get() : overridden;
    change(held);
  }

  /** What the driver wants, even while the signal is forced. */
  public T driven() {
    return overridden == null ? get() : overridden;
  }

  public void release() {
    T wanted = overridden;
    changing();
    overridden = null;
    if (wanted != null) {
      change(wanted);
    }
  }

  /** Apart from {@link #set}, so that driving the same level again is inlined as one comparison. */
  private void change(T next) {
    // By identity, so that a user's value wins even if it happens to be an equal one.
    if (byDefault != null && byDefault != next && overridden == null) {
      changing();
      byDefault = null;
      source = null;
    }
    if (signal && holds(next)) {
      return;
    }
    changing();
    value = next;
    for (int i = 0; i < watchers.length; i++) {
      watchers[i].accept(next);
    }
    // If a listener changes the signal again, the rest have heard of that and must not hear of
    // this.
    for (int i = 0; i < listeners.length && (!signal || value == next); i++) {
      // Naming the commonest listener saves a call that the processor cannot predict.
      if (listeners[i] instanceof Link<? super T> link) {
        link.accept(next);
      } else {
        listeners[i].accept(next);
      }
    }
  }

  /** Naming the commonest type saves it a virtual call. */
  private boolean holds(T other) {
    return other instanceof Boolean level ? level.equals(value) : other.equals(value);
  }

  @SuppressWarnings("unchecked")
  private static <T> Consumer<? super T>[] nobody() {
    return (Consumer<? super T>[]) new Consumer<?>[0];
  }

  @Override
  public Wire<T> onChange(Consumer<? super T> listener) {
    observe();
    changing();
    listeners = Callbacks.with(listeners, listener);
    return this;
  }

  @Override
  public void whenObserved(Runnable start) {
    onFirstUse = start;
  }

  @Override
  public void computeUntilObserved(Supplier<T> present, Runnable start) {
    computed = present;
    onFirstUse = start;
  }

  /** Whether this is a lazy output that nothing observes, so that its value is not kept up. */
  public boolean isStale() {
    return onFirstUse != null && computed == null;
  }

  /** A lazy output may be observed by the time that the snapshot is restored. */
  @Override
  void beforeSave() {
    takeComputedValue();
  }

  private void takeComputedValue() {
    if (computed != null) {
      changing();
      value = computed.get();
    }
  }

  /** Makes a lazy output keep its value up to date from now on. */
  void observe() {
    takeComputedValue();
    computed = null;
    Runnable start = onFirstUse;
    onFirstUse = null;
    if (start != null) {
      start.run();
    }
  }

  /**
   * Adds an observer from outside the simulation. It drives nothing, and snapshots leave it alone.
   */
  public void watch(Consumer<? super T> watcher) {
    observe();
    watchers = Callbacks.with(watchers, watcher);
  }

  /** A port of the same name, type and value, with nothing connected to it. */
  public Wire<T> copy() {
    return new Wire<>(name, type, computed == null ? value : get());
  }

  /** A {@link #copy} that the caller keeps in step with this port, which counts as its source. */
  public Wire<T> follower() {
    Wire<T> follower = copy();
    follower.source = this;
    return follower;
  }

  /**
   * What tables, expectations and clients read: this port, or the mean that a plant gets of the
   * wire into it. A port that they set themselves reads back as it was set.
   */
  public Wire<?> shown() {
    return shown == null || source == null ? this : shown;
  }

  void showAs(Wire<?> other) {
    shown = other;
  }

  /** The output at the start of the wires that lead here. */
  Wire<?> origin() {
    return source == null ? this : source.origin();
  }

  /** Whether anything within the simulation listens to this port. */
  public boolean isConnected() {
    return listeners.length > 0;
  }

  /** Whether a wire, a table, an expectation or a client has asked for this port. */
  public boolean isUsed() {
    return named || isConnected();
  }

  public PortMeaning meaning() {
    return meaning;
  }

  public void setMeaning(PortMeaning given) {
    meaning = given;
  }

  void markNamed() {
    named = true;
  }

  /** The output that drives this input. */
  public Optional<Wire<?>> source() {
    return Optional.ofNullable(source);
  }

  /** The output that drives this input and will not give way to another driver. */
  public Optional<Wire<?>> fixedSource() {
    return byDefault == null ? source() : Optional.empty();
  }

  /**
   * As {@link #connect(Wire)}, but a signal gives way for good to whatever else drives or sets the
   * input. So does one that starts with another value than the input.
   */
  public void connectByDefault(Wire<?> input) {
    Wire<T> target = input.as(type);
    if (!signal) {
      connect(input);
    } else if (target.source == null && target.holds(get())) {
      target.changing();
      target.source = this;
      target.byDefault = target.value;
      onChange(new Link<>(target, true));
    }
  }

  private void takeDefault(T next) {
    if (byDefault != null) {
      changing();
      byDefault = next;
      set(next);
    }
  }

  /** Makes this port drive {@code input}, which takes a signal's value at once. */
  public void connect(Wire<?> input) {
    Wire<T> target = input.as(type);
    drive(target, new Link<>(target, false));
  }

  /** As {@link #connect(Wire)}, with each value converted on its way. */
  public <U> void connect(Wire<U> input, Function<? super T, U> conversion) {
    int[] depth = new int[1];
    drive(
        input,
        next -> {
          try {
            if (++depth[0] > MAX_FEEDBACK_DEPTH) {
              throw new InputException(
                  "the wire from "
                      + name
                      + " to "
                      + input.name
                      + " is in a loop that never settles");
            }
            input.set(conversion.apply(next));
          } finally {
            depth[0]--;
          }
        });
  }

  private boolean isHeard() {
    return listeners.length + watchers.length > 0 || onFirstUse != null || overridden != null;
  }

  /** An input that nothing observes yet leaves its source lazy too. */
  private void followLazily() {
    computeUntilObserved(
        () -> source == null ? Objects.requireNonNull(value) : source.as(type).get(),
        () -> source().ifPresent(Wire::observe));
  }

  private void drive(Wire<?> target, Consumer<T> delivery) {
    if (!type.isMessage() && target.source != null && target.byDefault == null) {
      throw new InputException(target.name + " is already driven by " + target.source.name);
    }
    target.changing();
    target.source = this;
    target.byDefault = null;
    if (computed != null && delivery instanceof Link && !target.isHeard()) {
      target.followLazily();
    } else {
      observe();
    }
    // Listening first, since the first value may come back round and change this port.
    changing();
    listeners = Callbacks.with(listeners, delivery);
    if (!type.isMessage()) {
      delivery.accept(get());
    }
  }

  /** This port, if it is of the {@code wanted} type. */
  @SuppressWarnings("unchecked")
  public <U> Wire<U> as(PortType<U> wanted) {
    if (!type.equals(wanted)) {
      throw new InputException(name + " is a port of type " + type + ", not " + wanted);
    }
    return (Wire<U>) this;
  }
}
