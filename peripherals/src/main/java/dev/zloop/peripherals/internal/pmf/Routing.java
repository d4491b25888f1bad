package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Waveform;
import dev.zloop.peripherals.internal.waveform.WaveformBuilder;
import dev.zloop.peripherals.internal.waveform.WaveformPlayer;
import java.util.ArrayList;
import java.util.List;

/** Sends each pair to the GDU or to its pins, as the PIM's MODRR1 says. */
final class Routing {
  private static final int PWMPRR = 8;

  private final Port<Integer> modrr1;
  private final Output<Waveform> gates;
  private final List<Output<Drive>> pins = new ArrayList<>();
  private final WaveformPlayer player;
  private final transient WaveformBuilder builder = new WaveformBuilder();
  private Waveform outputs = Waveform.LOW;

  Routing(PeripheralContext context, Runnable changed) {
    modrr1 = context.input("routing", PortType.INTEGER).onChange(bits -> changed.run());
    gates = context.output("gates", PortType.WAVEFORM);
    for (int n = 0; n < PmfRegisters.OUTPUTS; n++) {
      pins.add(context.output("pin" + n, PortType.DRIVE));
    }
    player = new WaveformPlayer(context, this::drivePins);
  }

  void send(Waveform next) {
    outputs = next;
    player.play(next, isProbed() ? PmfRegisters.ALL_OUTPUTS : diverted());
    // A pin may lead back to a fault input, after which `next` is out of date.
    gates.set(diverted() == 0 ? outputs : builder.masked(outputs, ~diverted(), 0));
  }

  /** The outputs that do not reach the GDU. */
  int diverted() {
    return isProbed() ? 0 : Pair.outputsOf(modrr1.get());
  }

  private boolean isProbed() {
    return (modrr1.get() & PWMPRR) != 0;
  }

  private void drivePins() {
    for (int n = 0; n < pins.size(); n++) {
      pins.get(n).set(player.isPlaying(n) ? Drive.of(player.isHigh(n)) : Drive.FLOATING);
    }
  }
}
