package dev.zloop.bench.internal.wiring;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.ModelWarnings;
import dev.zloop.bus.internal.PlantPorts;
import dev.zloop.bus.internal.PlantStepper;
import dev.zloop.bus.internal.Slot;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A plant in this process. Its failure ends a run just as it would in another. */
final class LocalPlant implements Plant {
  private final Slot slot;
  private final Plant plant;
  private final PlantStepper stepper;
  private boolean failed;

  LocalPlant(Slot slot, Function<PlantContext, Plant> constructor, long step, Set<String> means) {
    this.slot = slot;
    var warnings = new ModelWarnings(slot, slot.name() + ": ");
    var ports = new PlantPorts(slot, step, warnings, cause -> fail(cause, null));
    try {
      plant = constructor.apply(ports);
    } catch (InputException e) {
      throw new InputException("model " + slot.name() + ": " + e.getMessage());
    } catch (RuntimeException e) {
      throw fail(e);
    }
    try {
      stepper = new PlantStepper(this, ports, means);
    } catch (RuntimeException e) {
      plant.close();
      throw e;
    }
  }

  String name() {
    return slot.name();
  }

  PlantStepper stepper() {
    return stepper;
  }

  @Override
  public void reset(long time) {
    try {
      plant.reset(time);
    } catch (RuntimeException e) {
      throw fail(e);
    }
  }

  @Override
  public long step(long start, long end) {
    try {
      return plant.step(start, end);
    } catch (RuntimeException e) {
      throw fail(e);
    }
  }

  @Override
  public boolean canBeSaved() {
    return plant.canBeSaved();
  }

  /** Brings the plant up to the present, unless it has failed. */
  void finish() {
    if (!failed) {
      stepper.finish();
    }
  }

  @Override
  public void close() {
    try {
      plant.close();
    } catch (RuntimeException e) {
      throw fail(e);
    }
  }

  private BridgeException fail(RuntimeException thrown) {
    return fail(BridgeException.explain(thrown), thrown);
  }

  private BridgeException fail(String cause, @Nullable Throwable origin) {
    failed = true;
    return new BridgeException(
        "model " + slot.name() + " failed at " + Time.format(slot.now()) + ": " + cause, origin);
  }
}
