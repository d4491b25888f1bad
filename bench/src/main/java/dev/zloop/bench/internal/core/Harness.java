package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.wiring.Conversion;
import dev.zloop.bench.internal.wiring.Wires;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.DelayLine;
import dev.zloop.bus.internal.Plants;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;
import java.util.Map;

/** The wires between ECUs. Each delays what it carries, which lets the chips run in turns. */
public final class Harness {

  /** Less than a bit up to 200 kBd. */
  private static final long DEFAULT_LATENCY = Time.micros(5);

  private static final long MIN_LATENCY = Time.nanos(100);
  private static final long MAX_LATENCY = Time.seconds(1);

  /** Their senders expect an answer at the very time of the question. */
  private static final List<PortType<?>> UNDELAYABLE =
      List.of(
          PortType.SPI_FRAME,
          PortType.SPI_REPLY,
          PortType.I2C_COMMAND,
          PortType.I2C_REPLY,
          PortType.CLOCK,
          PortType.WAVEFORM,
          PortType.CAN_NODE,
          PortType.CAN_EVENT);

  private Harness() {}

  /** Connects the wires of the whole bench, and returns the least of their latencies. */
  public static long connect(Config config, List<EcuNode> ecus) {
    Plants.startTogether(ecus.stream().map(each -> each.chip().board().plants()).toList());
    long least = Time.NEVER;
    for (Wires.Line line : new Wires(config).lines()) {
      Map.Entry<EcuNode, String> from = line.from().as(text -> EcuSections.split(ecus, text));
      Map.Entry<EcuNode, String> to = line.to().as(text -> EcuSections.split(ecus, text));
      if (from.getKey() == to.getKey()) {
        throw line.node()
            .error(
                "both ends are on "
                    + from.getKey().name()
                    + ", so the wire goes under its own \"wires\"");
      }
      if (line.mode().isPresent()) {
        throw line.node().error("\"as\" is for a wire within one ECU");
      }
      long latency = Wires.LATENCY.in(line.node()).map(Harness::latency).orElse(DEFAULT_LATENCY);
      Chip source = from.getKey().chip();
      Chip target = to.getKey().chip();
      Conversion conversion = Conversion.read(line.node());
      Value.from(
          line.node().origin(),
          () -> {
            Wire<?> output = source.pins().output(from.getValue());
            return conversion.connect(
                delayed(output, source, target, latency),
                conversion.target(output, target.pins(), to.getValue()));
          });
      least = Math.min(least, latency);
    }
    return least;
  }

  private static long latency(YamlNode node) {
    long latency = node.as(Quantities::duration);
    if (latency < MIN_LATENCY || latency > MAX_LATENCY) {
      throw node.isNot("from 100ns to 1s");
    }
    return latency;
  }

  private static <T> Wire<T> delayed(Wire<T> output, Chip source, Chip target, long latency) {
    if (UNDELAYABLE.contains(output.type())) {
      throw new InputException(
          output.name()
              + " is a port of type "
              + output.type()
              + ", which cannot be wired to another ECU");
    }
    Wire<T> farEnd = output.follower();
    // A sample at the time of arrival has the value, whichever ECU had its turn first.
    Plants plants = target.board().plants();
    var delayLine =
        new DelayLine<T>(
            target.board().scheduler(), value -> plants.publishing(() -> farEnd.set(value)));
    output.onChange(
        value -> {
          // What a chip drives as power comes is there from the start, and makes no late edge.
          if (source.hasRun()) {
            delayLine.send(source.now() + latency, value);
          } else {
            farEnd.set(value);
          }
        });
    return farEnd;
  }
}
