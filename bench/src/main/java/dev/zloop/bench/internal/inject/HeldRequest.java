package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.interrupts.measure.Controller;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Optional;

/** A request line that is kept low, so that its events are served later or not at all. */
public final class HeldRequest implements Fault {
  private final Chip chip;
  private final int vector;
  private final long duration;
  private final Wire<Boolean> line;
  private final Overrides overrides;
  private final Timer end;
  private long since = Time.NEVER;
  private boolean isInForce;

  /** {@code duration} may be {@link Time#NEVER}. */
  public HeldRequest(Chip chip, int vector, long duration) {
    this.chip = chip;
    this.vector = vector;
    this.duration = duration;
    line = Controller.line(chip, vector);
    overrides = Overrides.of(chip);
    end = chip.board().scheduler().timer(this::release);
  }

  public int vector() {
    return vector;
  }

  /** When it began. */
  public long since() {
    return since;
  }

  /** Whether a request is waiting behind it. */
  public boolean isKeepingBack() {
    return isInForce && line.driven();
  }

  @Override
  public String description() {
    return "a hold on " + chip.diagnosis().places().vector(vector);
  }

  @Override
  public Optional<String> inject() {
    since = chip.now();
    isInForce = true;
    overrides.hold(this, new Overrides.Value<>(line, false));
    end.after(duration);
    return Optional.empty();
  }

  public void release() {
    if (isInForce) {
      isInForce = false;
      overrides.release(this, line);
    }
  }
}
