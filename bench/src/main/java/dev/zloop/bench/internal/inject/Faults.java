package dev.zloop.bench.internal.inject;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.BitFlip;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.List;
import java.util.Optional;

/** The faults that are no request of a peripheral. */
final class Faults {
  private Faults() {}

  /** A request that is withdrawn between its recognition and the vector fetch. */
  static final class Spurious implements Fault {
    private final Cpu cpu;
    private boolean waiting;
    private boolean taken;

    Spurious(Chip chip) {
      cpu = chip.cpu();
      chip.board().output("CPU.acknowledge").as(PortType.EVENT).onChange(this::vectorFetched);
    }

    private void vectorFetched(int vector) {
      taken |= waiting && vector == Vectors.SPURIOUS;
      waiting &= vector != Vectors.RESET;
    }

    @Override
    public String description() {
      return "a spurious interrupt";
    }

    @Override
    public Optional<String> inject() {
      waiting = true;
      cpu.requestSpurious();
      return Optional.empty();
    }

    @Override
    public Optional<String> outstanding() {
      return taken ? Optional.empty() : Optional.of("the CPU's masks never let it in");
    }
  }

  /** Tells the MMC of a refused load, so that its error registers read as after a real one. */
  record MachineException(Chip chip, int address) implements Fault {
    @Override
    public String description() {
      return "a machine exception";
    }

    @Override
    public Optional<String> inject() {
      Cpu cpu = chip.cpu();
      chip.board()
          .output("BUS.illegalAccess")
          .as(PortType.ILLEGAL_ACCESS)
          .set(
              new IllegalAccess(
                  IllegalAccess.Kind.LOAD,
                  address,
                  1,
                  Region.UNMAPPED,
                  cpu.pc(),
                  cpu.ccw(),
                  IllegalAccess.Cause.FORBIDDEN));
      return Optional.empty();
    }
  }

  /** Inverts bits of a byte, as the firmware sees it. */
  record Flip(Chip chip, int address, int mask) implements Fault {
    @Override
    public String description() {
      return "a flip of bits 0x%02X at %s".formatted(mask, Hex.address(address));
    }

    @Override
    public Optional<String> inject() {
      chip.poke(address, 1, chip.board().space().peek(address, 1) ^ mask);
      return Optional.empty();
    }
  }

  /** Inverts cells, for the ECC logic to find. */
  record EccError(String place, List<BitFlip> flips) implements Fault {
    @Override
    public String description() {
      return "an ECC error in " + place;
    }

    @Override
    public Optional<String> inject() {
      flips.forEach(BitFlip::apply);
      return Optional.empty();
    }
  }

  /** A pin or a port that stays at one value, for its model and for all that is wired to it. */
  static final class Stuck implements Fault {
    private final Overrides overrides;
    private final String description;
    private final List<Overrides.Value<?>> values;
    private final long duration;
    private final Timer end;

    Stuck(Chip chip, String description, List<Overrides.Value<?>> values, long duration) {
      overrides = Overrides.of(chip);
      this.description = description;
      this.values = values;
      this.duration = duration;
      end = chip.board().scheduler().timer(this::free);
    }

    @Override
    public String description() {
      return description;
    }

    @Override
    public Optional<String> inject() {
      values.forEach(value -> overrides.hold(this, value));
      end.after(duration);
      return Optional.empty();
    }

    private void free() {
      for (int i = values.size() - 1; i >= 0; i--) {
        overrides.release(this, values.get(i).wire());
      }
    }
  }
}
