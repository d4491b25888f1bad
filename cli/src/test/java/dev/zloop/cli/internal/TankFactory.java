package dev.zloop.cli.internal;

import dev.zloop.bus.Output;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;

/** A plant that integrates a flow. */
public final class TankFactory implements PlantFactory {
  @Override
  public String type() {
    return "test-tank";
  }

  @Override
  public Plant create(PlantContext context) {
    PlantInput<Double> flow = context.input("flow", PortType.number("l/s"));
    Output<Double> volume = context.output("volume", PortType.number("l"));
    return new Plant() {
      @Override
      public void reset(long time) {
        volume.set(0.0);
      }

      @Override
      public long step(long start, long end) {
        volume.set(volume.get() + flow.get() * (end - start) / Time.seconds(1));
        return end;
      }
    };
  }
}
