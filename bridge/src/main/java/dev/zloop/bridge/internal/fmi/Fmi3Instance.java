package dev.zloop.bridge.internal.fmi;

import com.sun.jna.Callback;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.io.File;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls of FMI 3.0, sections 2.3 and 4.2. */
final class Fmi3Instance extends Instance {
  private static final int MAX_ITERATIONS = 1000;

  private final Logger logger = new Logger(log);
  private final boolean usesEventMode = model.usesEventMode();
  private final Memory eventNeeded = allocate(1);
  private final Memory terminate = allocate(1);
  private final Memory early = allocate(1);
  private final Memory updateAgain = allocate(1);
  private final Memory nominalsChanged = allocate(1);
  private final Memory statesChanged = allocate(1);
  private final Memory nextEventDefined = allocate(1);
  private final Memory seconds = allocate(Double.BYTES);

  Fmi3Instance(Fmu fmu, Consumer<String> warnings) {
    super(fmu, warnings);
  }

  @Override
  @Nullable Pointer instantiate(String name) {
    return fmu.function("InstantiateCoSimulation")
        .invokePointer(
            new @Nullable Object[] {
              string(name),
              string(model.token()),
              string(fmu.resources() + File.separator),
              flag(false), // visible
              flag(false), // loggingOn
              flag(usesEventMode),
              flag(model.returnsEarly()),
              null, // requiredIntermediateVariables
              0L,
              null, // instanceEnvironment
              logger,
              null // intermediateUpdate
            });
  }

  @Override
  void enterInitialization(double time, double tolerance) {
    call("EnterInitializationMode", flag(tolerance > 0), tolerance, time, flag(false), 0.0);
  }

  @Override
  void prepareToStep() {
    if (!usesEventMode) {
      return;
    }
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      call(
          "UpdateDiscreteStates",
          updateAgain,
          terminate,
          nominalsChanged,
          statesChanged,
          nextEventDefined,
          seconds);
      nextEvent = take(nextEventDefined) ? seconds.getDouble(0) : Double.POSITIVE_INFINITY;
      hasEnded |= take(terminate);
      if (hasEnded) {
        return;
      }
      if (!take(updateAgain)) {
        call("EnterStepMode");
        return;
      }
    }
    throw failure("an event did not settle in " + MAX_ITERATIONS + " iterations");
  }

  @Override
  void atEvent(Runnable changes) {
    if (usesEventMode) {
      call("EnterEventMode");
    }
    changes.run();
    prepareToStep();
  }

  @Override
  Outcome step(double time, double size) {
    seconds.setDouble(0, time + size);
    call("DoStep", time, size, neverGoesBack(), eventNeeded, terminate, early, seconds);
    hasEnded |= take(terminate);
    boolean isShort = take(early) || hasEnded;
    return new Outcome(
        isShort ? OptionalDouble.of(seconds.getDouble(0)) : OptionalDouble.empty(),
        take(eventNeeded));
  }

  /** Clears the flag, for FMUs that only ever set it. */
  private static boolean take(Memory flag) {
    boolean isSet = flag.getByte(0) != 0;
    flag.clear();
    return isSet;
  }

  @Override
  Object flag(boolean value) {
    return (byte) (value ? 1 : 0);
  }

  @Override
  void transfer(String function, Pointer reference, Pointer values, long count) {
    call(function, reference, 1L, values, count);
  }

  static final class Logger implements Callback {
    private final Log log;

    Logger(Log log) {
      this.log = log;
    }

    public void callback(
        @Nullable Pointer environment,
        int status,
        @Nullable Pointer category,
        @Nullable Pointer message) {
      log.add(Status.of(status), Log.text(message));
    }
  }
}
