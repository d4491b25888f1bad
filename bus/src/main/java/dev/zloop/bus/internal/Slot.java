package dev.zloop.bus.internal;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.MemoryArray;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Settings;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Timer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One model's place on a {@link Board}: what it has declared, and its view of the world. */
public final class Slot implements PeripheralContext, Snapshot.Wiring {
  private final Board board;
  private final transient Scheduler scheduler;
  private final String name;
  private final transient MapSettings settings;
  private final RegisterBank registers = new RegisterBank(this);
  private final Map<String, Wire<?>> inputs = new LinkedHashMap<>();
  private final Map<String, Wire<?>> outputs = new LinkedHashMap<>();
  private final List<Runnable> timerCancels = new ArrayList<>();
  private final transient Set<String> warned = new HashSet<>();
  private final transient Map<Port<?>, DeclaredSource> sources = new LinkedHashMap<>();
  private final transient Map<Port<?>, InterruptSource.Event> remoteEvents = new HashMap<>();
  private RegisterWindow window = registers;
  private int base;
  private @Nullable Peripheral model;

  Slot(Board board, String name, Map<String, ?> settings) {
    this.board = board;
    scheduler = board.scheduler();
    this.name = name;
    this.settings = new MapSettings(settings);
  }

  <P extends Peripheral> P construct(int base, Function<? super Slot, P> constructor) {
    P constructed = constructor.apply(this);
    settings.requireAllUsed();
    board.space().map(name, base, registers.offsets(), window);
    this.base = base;
    model = constructed;
    return constructed;
  }

  /** Cancels the model's timers, resets its registers and then lets it reset itself. */
  public void reset(ResetCause cause) {
    timerCancels.forEach(Runnable::run);
    registers.reset(cause);
    sources.values().forEach(DeclaredSource::reset);
    if (model != null) {
      model.reset(cause);
    }
  }

  boolean canBeSaved() {
    return model == null || model.canBeSaved();
  }

  public boolean hasRegisters() {
    return !registers.offsets().isEmpty();
  }

  public Board board() {
    return board;
  }

  /** The model, if it is of this type. */
  public <T> Optional<T> model(Class<T> type) {
    return Optional.ofNullable(model).filter(type::isInstance).map(type::cast);
  }

  /** Known once the model is constructed. */
  public int base() {
    return base;
  }

  /** The declared registers, in the order of their declaration. */
  public List<RegisterPlace> registerPlaces() {
    return registers.places();
  }

  /** What answers at the declared registers. */
  public RegisterWindow window() {
    return window;
  }

  /** Gives every access to the declared registers to {@code other}, whole. */
  public void answerWith(RegisterWindow other) {
    requireUnderConstruction("registers");
    window = other;
  }

  /** All of the settings, for a model that leaves checking them to someone else. */
  public Map<?, ?> takeSettings() {
    return settings.takeAll();
  }

  public Map<String, Wire<?>> inputs() {
    return Collections.unmodifiableMap(inputs);
  }

  public Map<String, Wire<?>> outputs() {
    return Collections.unmodifiableMap(outputs);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public long now() {
    return scheduler.now();
  }

  @Override
  public boolean specialMode() {
    return board.specialMode();
  }

  @Override
  public Registers registers() {
    requireUnderConstruction("registers");
    return registers;
  }

  @Override
  public DirectMemory memory() {
    return new BusMaster(board.space(), name);
  }

  @Override
  public Optional<MemoryArray> memoryArray(Region region) {
    return board.space().memories().stream()
        .filter(memory -> memory.region() == region)
        .findFirst()
        .map(ControlledMemory::new);
  }

  @Override
  public <T> Port<T> input(String port, PortType<T> type) {
    return declare(inputs, port, type, type.initial().orElse(null));
  }

  @Override
  public <T> Port<T> input(String port, PortType<T> type, T idle) {
    return declare(inputs, port, type, idle);
  }

  @Override
  public <T> Output<T> output(String port, PortType<T> type) {
    return declare(outputs, port, type, type.initial().orElse(null));
  }

  @Override
  public <T> Output<T> output(String port, PortType<T> type, T initial) {
    return declare(outputs, port, type, initial);
  }

  private <T> Wire<T> declare(
      Map<String, Wire<?>> ports, String port, PortType<T> type, @Nullable T initial) {
    requireUnderConstruction("ports");
    var wire = new Wire<>(name + "." + port, type, initial);
    if (ports.putIfAbsent(port, wire) != null) {
      throw new IllegalArgumentException(wire.name() + " is declared twice");
    }
    return wire;
  }

  private void requireUnderConstruction(String what) {
    if (model != null) {
      throw new IllegalStateException(
          name + " must declare its " + what + " while it is being constructed");
    }
  }

  @Override
  public InterruptSource interruptSource(Output<Boolean> request, BooleanSupplier enabled) {
    requireUnderConstruction("interrupt sources");
    var source = new DeclaredSource(enabled);
    sources.put(request, source);
    return source;
  }

  /** What the model has declared of its request outputs. */
  public Map<Port<?>, DeclaredSource> interruptSources() {
    return Collections.unmodifiableMap(sources);
  }

  /** Gives a request an event, for a model that can tell nothing else about that source. */
  public void raiseWith(Port<?> request, InterruptSource.Event event) {
    remoteEvents.put(request, event);
  }

  /** What makes the event behind a request output happen; empty if nothing can. */
  public Optional<InterruptSource.Event> event(Port<?> request) {
    DeclaredSource source = sources.get(request);
    return source == null ? Optional.ofNullable(remoteEvents.get(request)) : source.event();
  }

  /** Whether the declared registers answer for themselves, as those of a remote model do not. */
  public boolean isLocal() {
    return window == registers;
  }

  /** Brings a lazy model up to the present, as an access would. */
  public void catchUp() {
    registers.catchUp();
  }

  @Override
  public Timer timer(Runnable action) {
    Timer timer = board.scheduler().timer(action);
    timerCancels.add(timer::cancel);
    return timer;
  }

  @Override
  public TickTimer timer(Port<Clock> clock, Runnable action) {
    var timer = new ClockedTimer(this, clock, action);
    timerCancels.add(timer::cancel);
    return timer;
  }

  @Override
  public void warn(String topic, String message) {
    warn(topic, Diagnostic.warning(message));
  }

  void warn(String topic, Diagnostic warning) {
    if (warned.add(topic)) {
      board.warn(warning.withFact("model", name).withFact("topic", topic));
    }
  }
}
