package dev.zloop.bridge.internal.fmi;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.zloop.bridge.internal.BridgeException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One instance of an FMU: what the two versions of the C interface have in common. */
abstract sealed class Instance permits Fmi2Instance, Fmi3Instance {
  /**
   * How a step ended.
   *
   * @param earlyAt the time reached, in seconds, if that is not the end of the step
   */
  record Outcome(OptionalDouble earlyAt, boolean hasEvent) {}

  final Fmu fmu;
  final ModelDescription model;
  final Log log;

  /** The time of the next known event, in seconds. */
  double nextEvent = Double.POSITIVE_INFINITY;

  /** Whether the model has asked to end the simulation. */
  boolean hasEnded;

  private final Consumer<String> warnings;

  /** Some FMUs keep the pointers that they are given, so these live as long as the instance. */
  private final List<Memory> kept = new ArrayList<>();

  private final Memory reference = allocate(Integer.BYTES);
  private Memory values = allocate(Long.BYTES);
  private final Memory stateOut = allocate(Native.POINTER_SIZE);
  private final Map<Integer, Pointer> states = new HashMap<>();
  private @Nullable Pointer handle;
  private boolean mayTerminate;
  private boolean mayFree = true;

  Instance(Fmu fmu, Consumer<String> warnings) {
    this.fmu = fmu;
    this.warnings = warnings;
    model = fmu.description();
    log = new Log(fmu.notes());
  }

  /** Gives the instantiating function's result. */
  abstract @Nullable Pointer instantiate(String name);

  abstract void enterInitialization(double time, double tolerance);

  abstract Outcome step(double time, double size);

  /** Gives a C Boolean. */
  abstract Object flag(boolean value);

  abstract void transfer(String function, Pointer reference, Pointer values, long count);

  /** Makes {@code changes} at an event, if the instance uses event mode, or else directly. */
  void atEvent(Runnable changes) {
    changes.run();
  }

  /** Goes on from the end of initialization to where a step may be made. */
  void prepareToStep() {}

  final void start(
      String name, double time, Map<Variable, List<Object>> settings, Runnable setInputs) {
    handle = instantiate(name);
    if (handle == null) {
      throw failure("the FMU could not be instantiated");
    }
    List<String> categories = model.statusCategories();
    if (!categories.isEmpty()) {
      call(
          "SetDebugLogging",
          flag(true),
          (long) categories.size(),
          pointers(categories.stream().map(this::string).toArray(Pointer[]::new)));
    }
    if (settings.keySet().stream().anyMatch(each -> each.is("structuralParameter"))) {
      call("EnterConfigurationMode");
      setAll(settings, true);
      call("ExitConfigurationMode");
    }
    setAll(settings, false);
    enterInitialization(time, model.number("tolerance"));
    setInputs.run();
    call("ExitInitializationMode");
    mayTerminate = true;
    prepareToStep();
  }

  private void setAll(Map<Variable, List<Object>> settings, boolean structural) {
    settings.forEach(
        (variable, setting) -> {
          if (variable.is("structuralParameter") == structural) {
            set(variable, setting);
          }
        });
  }

  /** A scalar is a list of one. */
  final void set(Variable variable, List<Object> elements) {
    makeRoom(elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Pointer to = values.share((long) i * variable.scalar().bytes);
      if (elements.get(i) instanceof String text) {
        to.setPointer(0, string(text));
      } else {
        variable.scalar().write(to, elements.get(i));
      }
    }
    access("Set", variable, elements.size());
  }

  final List<Object> get(Variable variable, int count) {
    makeRoom(count);
    access("Get", variable, count);
    List<Object> elements = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      elements.add(
          variable
              .scalar()
              .read(i == 0 ? values : values.share((long) i * variable.scalar().bytes)));
    }
    return elements;
  }

  private void makeRoom(int count) {
    if (values.size() < (long) count * Long.BYTES) {
      values = allocate(count * Long.BYTES);
    }
  }

  private void access(String verb, Variable variable, int count) {
    reference.setInt(0, variable.reference());
    try {
      transfer(verb + variable.scalar().tag, reference, values, count);
    } catch (BridgeException e) {
      throw new BridgeException("variable \"" + variable.name() + "\": " + e.getMessage(), e);
    }
  }

  /** What a step may promise: that the FMU will never be set to a state from before it. */
  final Object neverGoesBack() {
    return flag(states.isEmpty());
  }

  /** Saves the state in place of any earlier one of this number, and returns what puts it back. */
  final Runnable save(int number) {
    Pointer earlier = states.remove(number);
    if (earlier != null) {
      free(earlier);
    }
    stateOut.clear();
    call(stateFunction("Get"), stateOut);
    Pointer state = stateOut.getPointer(0);
    if (state == null) {
      throw failure("the FMU gave no state when it was asked for it");
    }
    states.put(number, state);
    double savedEvent = nextEvent;
    boolean savedEnded = hasEnded;
    return () -> {
      if (handle == null) {
        throw failure("the FMU has been started again since that state was saved");
      }
      call(stateFunction("Set"), state);
      nextEvent = savedEvent;
      hasEnded = savedEnded;
    };
  }

  private void free(Pointer state) {
    stateOut.setPointer(0, state);
    call(stateFunction("Free"), stateOut);
  }

  private String stateFunction(String verb) {
    return verb + (model.version() == 2 ? "FMUstate" : "FMUState");
  }

  final void call(String function, Object... arguments) {
    check(function, invoke(function, arguments));
  }

  final Status invoke(String function, Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = handle;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    return Status.of(fmu.function(function).invokeInt(all));
  }

  final void check(String function, Status status) {
    List<String> messages;
    if (status == Status.OK) {
      messages = log.take();
    } else {
      String report = fmu.prefix() + function + " returned " + fmu.prefix() + status.word;
      if (status != Status.WARNING) {
        mayTerminate &= status == Status.DISCARD;
        mayFree = status != Status.PENDING;
        if (status == Status.FATAL) {
          fmu.abandon();
        }
        throw failure(report);
      }
      messages = List.of(explained(report));
    }
    messages.forEach(warnings);
  }

  final BridgeException failure(String what) {
    return new BridgeException(explained(what));
  }

  private String explained(String what) {
    List<String> messages = log.take();
    return messages.isEmpty() ? what : what + ": " + String.join("; ", messages);
  }

  final Memory allocate(int bytes) {
    var memory = new Memory(bytes);
    memory.clear();
    kept.add(memory);
    return memory;
  }

  final Pointer string(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    Memory memory = allocate(bytes.length + 1);
    memory.write(0, bytes, 0, bytes.length);
    return memory;
  }

  final Pointer pointers(@Nullable Pointer... items) {
    Memory memory = allocate(items.length * Native.POINTER_SIZE);
    memory.write(0, items, 0, items.length);
    return memory;
  }

  /** Terminates and frees the instance, as far as its last status allows. */
  final void close() {
    if (handle == null || fmu.isAbandoned()) {
      return;
    }
    try {
      if (mayTerminate) {
        states.values().forEach(this::free);
        call("Terminate");
      }
    } finally {
      if (mayFree && !fmu.isAbandoned()) {
        fmu.function("FreeInstance").invokeVoid(new Object[] {handle});
        kept.forEach(Memory::close);
      }
      handle = null;
      log.take().forEach(warnings);
    }
  }
}
