package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The part for firmware that does not show one, by how the start of a run goes on each. */
final class PartGuess {
  private static final String DURATION = "100ms";

  /** Both outweigh any number of unknown registers. */
  private static final long CRASHED = AddressSpace.REGISTER_SPACE;

  private static final long REFUSED = Long.MAX_VALUE;

  private PartGuess() {}

  /** The default part, unless others do better; then those that do best. */
  static List<String> best(Config config, Cancellation cancellation) {
    Config brief =
        config
            .with(Limits.FOR, DURATION)
            .without(Limits.UNTIL::equals)
            .withDefault(EcuNode.CRYSTAL, CrystalGuess.TRIAL_MEGAHERTZ + "MHz");
    long ofDefault = faults(brief, Parts.DEFAULT, cancellation);
    if (ofDefault == 0) {
      return List.of(Parts.DEFAULT);
    }
    List<String> best =
        Ranking.best(
            candidates(),
            part -> part.equals(Parts.DEFAULT) ? ofDefault : faults(brief, part, cancellation));
    return best.contains(Parts.DEFAULT) ? List.of(Parts.DEFAULT) : best;
  }

  /** Of the parts with the same modules only the largest, which runs whatever the others do. */
  private static List<String> candidates() {
    Comparator<Part> bySize =
        Comparator.comparingInt((Part part) -> part.memory(Region.P_FLASH).orElseThrow().size())
            .thenComparing(Part::evidence, Comparator.reverseOrder());
    Map<List<String>, Part> largest = new LinkedHashMap<>();
    for (Part part : Parts.all()) {
      List<String> kind = new ArrayList<>(List.of(part.family()));
      part.modules().forEach(module -> kind.add(module.name()));
      largest.merge(kind, part, BinaryOperator.maxBy(bySize));
    }
    return Stream.concat(Stream.of(Parts.DEFAULT), largest.values().stream().map(Part::name))
        .distinct()
        .toList();
  }

  private static long faults(Config config, String part, Cancellation cancellation) {
    try {
      return Trial.run(
          config.with(EcuNode.PART, part),
          cancellation,
          trial -> {
            boolean crashed =
                trial.stop().reason() == Stop.Reason.FAULT
                    || trial
                        .chip()
                        .diagnosis()
                        .incidents()
                        .counts()
                        .containsKey(Diagnostic.Kind.MACHINE_EXCEPTION);
            return trial.registers().unknown() + (crashed ? CRASHED : 0);
          });
    } catch (InputException e) {
      // If every part refuses the firmware, the run on the default one says why.
      return REFUSED;
    }
  }
}
