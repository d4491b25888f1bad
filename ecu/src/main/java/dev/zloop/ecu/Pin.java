package dev.zloop.ecu;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.peripherals.internal.pim.PimFactory;
import java.util.List;

/** One pin of an {@link Ecu}, seen from outside the chip. */
public final class Pin {
  /** A change of level, at a time in picoseconds. */
  public record Edge(long time, boolean high) {}

  private final Chip chip;
  private final Pins.Pad pad;
  private final History<Edge> edges;

  Pin(Chip chip, Pins.Pad pad, History<Edge> edges) {
    this.chip = chip;
    this.pad = pad;
    this.edges = edges;
    pad.level().watch(high -> edges.add(new Edge(chip.now(), high)));
  }

  /** Holds the pin high or low from now on. */
  public void drive(boolean high) {
    chip.powerOn();
    pad.drive().set(Drive.of(high));
  }

  /**
   * Holds an analog pad such as PAD0 at this voltage from now on.
   *
   * @throws InputException if the pin has no analog function
   */
  public void driveVolts(double volts) {
    Wire<Double> input =
        chip.pins()
            .voltage(pad.drive())
            .orElseThrow(() -> new InputException(pad.name() + " has no analog function"));
    chip.powerOn();
    input.set(volts);
    pad.drive().set(Drive.FLOATING);
  }

  /** Leaves the pin to the chip and its pull device. */
  public void release() {
    chip.powerOn();
    chip.pins().voltage(pad.drive()).ifPresent(volts -> volts.set(PimFactory.NO_VOLTAGE));
    pad.drive().set(Drive.FLOATING);
  }

  public boolean isHigh() {
    chip.powerOn();
    return pad.level().get();
  }

  /** The changes since {@link Ecu#pin} first gave out this pin. */
  public List<Edge> edges() {
    return edges.entries();
  }
}
