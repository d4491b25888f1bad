package dev.zloop.cli.internal;

import dev.zloop.bus.Output;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;

/**
 * A plant that shows what it was given. Its {@code clock} is 100 more than its time in
 * milliseconds, {@code seen} is the input of its last step, {@code first} that of its reset, and
 * {@code steps} a count.
 */
public final class ProbeFactory implements PlantFactory {
  @Override
  public String type() {
    return "test-probe";
  }

  @Override
  public Plant create(PlantContext context) {
    PortType<Double> number = PortType.number("");
    PlantInput<Double> u = context.input("u", number);
    Output<Double> clock = context.output("clock", number);
    Output<Double> seen = context.output("seen", number);
    Output<Double> first = context.output("first", number);
    Output<Integer> steps = context.output("steps", PortType.INTEGER);
    String fault = context.settings().has("fault") ? context.settings().text("fault") : "";
    if (context.settings().flag("early")) {
      context.returnEarly();
    }
    return new Plant() {
      @Override
      public void reset(long time) {
        clock.set(100.0);
        first.set(u.get());
      }

      @Override
      public long step(long start, long end) {
        clock.set(100 + (double) end / Time.millis(1));
        seen.set(fault.equals("nan") ? Double.NaN : u.get());
        steps.set(steps.get() + 1);
        if (fault.equals("throw")) {
          throw new IllegalStateException("it has melted");
        }
        if (fault.equals("warn")) {
          context.warn("it is hot");
        }
        return fault.equals("stall") ? start : end;
      }

      @Override
      public boolean canBeSaved() {
        return !fault.equals("unsaveable");
      }
    };
  }
}
