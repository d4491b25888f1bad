package dev.zloop.bridge.internal.fmi;

import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls of FMI 2.0, section 4.2. */
final class Fmi2Instance extends Instance {
  private static final int CO_SIMULATION = 1;
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  private final Fmi2Logger logger = new Fmi2Logger(log, model);
  private final Memory result = allocate(Double.BYTES);

  Fmi2Instance(Fmu fmu, Consumer<String> warnings) {
    super(fmu, warnings);
  }

  @Override
  @Nullable Pointer instantiate(String name) {
    NativeLibrary c = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
    // With no stepFinished, a step may not run asynchronously.
    Pointer callbacks =
        pointers(
            CallbackReference.getFunctionPointer(logger),
            c.getFunction("calloc"),
            c.getFunction("free"),
            null,
            null);
    String location = fmu.resources().toUri().toASCIIString().replaceFirst("/$", "");
    return fmu.function("Instantiate")
        .invokePointer(
            new Object[] {
              string(name),
              CO_SIMULATION,
              string(model.token()),
              string(location),
              callbacks,
              flag(false),
              flag(false)
            });
  }

  @Override
  void enterInitialization(double time, double tolerance) {
    call("SetupExperiment", flag(tolerance > 0), tolerance, time, flag(false), 0.0);
    call("EnterInitializationMode");
  }

  @Override
  Outcome step(double time, double size) {
    Status status = invoke("DoStep", time, size, neverGoesBack());
    if (status == Status.DISCARD
        && hasStatus("GetBooleanStatus", TERMINATED)
        && result.getInt(0) != 0) {
      hasEnded = true;
      double reached =
          hasStatus("GetRealStatus", LAST_SUCCESSFUL_TIME) ? result.getDouble(0) : time;
      return new Outcome(OptionalDouble.of(reached), false);
    }
    check("DoStep", status);
    return new Outcome(OptionalDouble.empty(), false);
  }

  private boolean hasStatus(String function, int kind) {
    Status status = invoke(function, kind, result);
    if (status == Status.DISCARD) {
      return false;
    }
    if (status != Status.OK) {
      check(function, status);
    }
    return true;
  }

  @Override
  Object flag(boolean value) {
    return value ? 1 : 0;
  }

  @Override
  void transfer(String function, Pointer reference, Pointer values, long count) {
    call(function, reference, 1L, values);
  }
}
