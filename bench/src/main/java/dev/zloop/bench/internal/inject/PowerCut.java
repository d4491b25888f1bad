package dev.zloop.bench.internal.inject;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Memory;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Optional;

/** The supply fails, and comes back. What is off the chip keeps running. */
final class PowerCut implements SweptFault {
  private final Chip chip;
  private final long duration;
  private final Overrides overrides;
  private final Wire<Boolean> unpowered;

  // A cut can come within a register access, which must end before its model is reset.
  private final Timer failing;
  private final Timer returning;

  PowerCut(Chip chip, long duration) {
    this.chip = chip;
    this.duration = duration;
    overrides = Overrides.of(chip);
    unpowered = chip.board().input("CPMU.unpowered").as(PortType.LEVEL);
    failing = chip.board().scheduler().timer(this::fail);
    returning = chip.board().scheduler().timer(this::comeBack);
  }

  @Override
  public int vector() {
    return Vectors.RESET;
  }

  @Override
  public Wire<Boolean> line() {
    return unpowered;
  }

  @Override
  public String description() {
    return "a power cut";
  }

  @Override
  public Optional<String> inject() {
    failing.after(0);
    return Optional.empty();
  }

  private void fail() {
    overrides.hold(this, new Overrides.Value<>(unpowered, true));
    chip.reset(ResetCause.POWER_ON);
    returning.after(duration);
  }

  /** The second reset forgets what the pins did meanwhile. */
  private void comeBack() {
    overrides.release(this, unpowered);
    for (Memory memory : chip.board().space().memories()) {
      if (memory.region() == Region.RAM) {
        int size = memory.end() - memory.start();
        memory.load(memory.start(), new byte[size], 0, size);
      }
    }
    chip.reset(ResetCause.POWER_ON);
  }
}
