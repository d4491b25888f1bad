package dev.zloop.peripherals.internal.gdu;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Waveform;
import dev.zloop.peripherals.internal.waveform.WaveformPlayer;
import java.util.ArrayList;
import java.util.List;

/** The six gate outputs: always as a waveform, and as levels once someone looks at those. */
final class Drivers {
  static final int HIGH_SIDES = 0x15;
  static final int LOW_SIDES = 0x2A;
  static final int ALL = HIGH_SIDES | LOW_SIDES;

  private final Output<Waveform> gates;
  private final List<Output<Boolean>> levels = new ArrayList<>();
  private final WaveformPlayer player;
  private transient int observed;

  Drivers(PeripheralContext context) {
    gates = context.output("gates", PortType.WAVEFORM);
    player = new WaveformPlayer(context, this::driveLevels);
    for (int gate = 0; gate < 2 * PowerStage.PHASES; gate++) {
      levels.add(context.output((gate % 2 == 0 ? "HG" : "LG") + gate / 2, PortType.LEVEL));
    }
    for (int gate = 0; gate < levels.size(); gate++) {
      int mask = 1 << gate;
      levels
          .get(gate)
          .whenObserved(
              () -> {
                observed |= mask;
                player.play(gates.get(), observed);
              });
    }
  }

  void drive(Waveform next) {
    gates.set(next);
    player.play(gates.get(), observed);
  }

  /** Gates turn off first, so that a reader sees no overlap where there is none. */
  private void driveLevels() {
    for (int gate = 0; gate < levels.size(); gate++) {
      if (!player.isHigh(gate)) {
        levels.get(gate).set(false);
      }
    }
    for (int gate = 0; gate < levels.size(); gate++) {
      levels.get(gate).set(player.isHigh(gate));
    }
  }
}
