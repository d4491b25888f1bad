package dev.zloop.bench.internal.check.bound;

import dev.zloop.bench.internal.check.learn.Learner;
import dev.zloop.bench.internal.check.learn.Masks;
import dev.zloop.bench.internal.check.learn.Source;
import dev.zloop.bench.internal.interrupts.measure.Controller;
import dev.zloop.bus.PortType;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.diagnosis.Diagnosis;
import dev.zloop.ecu.internal.stack.StackDemand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The stack that every path of the main program needs, with the deepest nesting of handlers on top
 * that their levels and their own masks allow. The levels are those that the run has set.
 */
public final class StackBound {
  /** Some code on the deepest stack: the main program, or a vector's handler with its frame. */
  public record Layer(int vector, int bytes, List<Integer> path) {}

  private record Handler(Layer layer, int level, boolean unmasks) {}

  private final Chip chip;
  private final StackDemand demand;
  private final Map<Integer, Integer> table = new TreeMap<>();
  private final List<Integer> reEntering = new ArrayList<>();
  private final List<Layer> layers = new ArrayList<>();

  public StackBound(Chip chip, Learner learned) {
    this.chip = chip;
    readTable();
    demand =
        new StackDemand(
            chip.images()::byteAt,
            vector -> table.getOrDefault(vector, -1),
            address -> learned.indirectTargets().getOrDefault(address, Set.of()));
    List<StackDemand.Summary> programs = learned.starts().stream().map(demand::of).toList();
    StackDemand.Demand main =
        programs.stream()
            .map(StackDemand.Summary::deepest)
            .max(Comparator.comparingInt(StackDemand.Demand::bytes))
            .orElse(new StackDemand.Demand(0, true, List.of()));
    List<Handler> handlers = handlers(learned);
    List<Layer> nest = deepest(handlers);
    boolean sleeps = programs.stream().anyMatch(StackDemand.Summary::sleeps);
    // WAI stacks the frame that a handler then uses.
    int frame = nest.isEmpty() && sleeps ? ActiveHandlers.FRAME_BYTES : 0;
    layers.add(new Layer(Masks.MAIN, main.bytes() + frame, main.path()));
    layers.addAll(nest);
    // No level keeps these two out.
    handlers.stream()
        .filter(handler -> handler.level() == Masks.XIRQ_LEVEL)
        .map(Handler::layer)
        .max(Comparator.comparingInt(Layer::bytes))
        .ifPresent(layers::add);
    Integer fault = table.get(Vectors.MACHINE_EXCEPTION);
    if (fault != null && demand.of(fault).own().bytes() > 0) {
      StackDemand.Demand own = demand.of(fault).own();
      layers.add(new Layer(Vectors.MACHINE_EXCEPTION, own.bytes(), own.path()));
    }
  }

  private void readTable() {
    int base = chip.board().input("CPU.vectorBase").as(PortType.INTEGER).get();
    for (int vector : chip.part().vectors().values()) {
      int handler = chip.board().space().peek(Vectors.slot(base, vector) + 1, Register.PC.size());
      if (vector != Vectors.RESET
          && handler != Diagnosis.ERASED
          && chip.images().byteAt(handler) >= 0) {
        table.put(vector, handler);
      }
    }
  }

  private List<Handler> handlers(Learner learned) {
    Map<Integer, Source> sources = new TreeMap<>();
    learned.sources().forEach(source -> sources.put(source.vector(), source));
    Set<Integer> vectors = new TreeSet<>(table.keySet());
    vectors.addAll(sources.keySet());
    vectors.removeIf(
        vector ->
            vector < Vectors.SPURIOUS
                || (vector == Vectors.XIRQ && !learned.wasOpenTo(Masks.XIRQ_LEVEL)));
    List<Handler> handlers = new ArrayList<>();
    for (int vector : vectors) {
      Source source = sources.get(vector);
      Set<Integer> entries = new TreeSet<>(source == null ? Set.of() : source.handlers());
      Set<Integer> levels = new TreeSet<>(source == null ? Set.of() : source.levels());
      if (table.containsKey(vector)) {
        entries.add(table.get(vector));
      }
      levels.add(
          switch (vector) {
            case Vectors.XIRQ -> Masks.XIRQ_LEVEL;
            case Vectors.SPURIOUS -> Masks.XIRQ_LEVEL - 1;
            default -> Controller.level(chip, vector).orElse(1);
          });
      if (source != null && source.opensTo(source.level())) {
        reEntering.add(vector);
      }
      for (int entry : entries) {
        StackDemand.Summary code = demand.of(entry);
        int frames = code.sleeps() ? 2 : 1;
        var layer =
            new Layer(
                vector,
                frames * ActiveHandlers.FRAME_BYTES + code.deepest().bytes(),
                code.deepest().path());
        boolean unmasks =
            code.unmasks() || (source != null && source.opensTo(Masks.XIRQ_LEVEL - 1));
        levels.forEach(level -> handlers.add(new Handler(layer, level, unmasks)));
      }
    }
    return handlers;
  }

  /** The deepest chain of maskable handlers of rising levels. */
  private static List<Layer> deepest(List<Handler> handlers) {
    List<Layer> best = List.of();
    for (int level = Masks.XIRQ_LEVEL - 1; level > 0; level--) {
      List<Layer> higher = best;
      for (Handler handler : handlers) {
        if (handler.level() == level) {
          List<Layer> chain = new ArrayList<>(List.of(handler.layer()));
          chain.addAll(handler.unmasks() ? higher : List.of());
          best = bytes(chain) > bytes(best) ? chain : best;
        }
      }
    }
    return best;
  }

  private static int bytes(List<Layer> chain) {
    return chain.stream().mapToInt(Layer::bytes).sum();
  }

  public int bytes() {
    return bytes(layers);
  }

  /** Outermost first. */
  public List<Layer> layers() {
    return layers;
  }

  /** Where the analysis could not go on. Calls through pointers count with what the run called. */
  public Set<StackDemand.Gap> gaps() {
    return demand.gaps();
  }

  /** The vectors whose handlers let their own level in. */
  public List<Integer> reEntering() {
    return reEntering;
  }

  public boolean isComplete() {
    return gaps().isEmpty() && reEntering.isEmpty();
  }

  /** By vector, the handlers that the vector table names at the end of the run. */
  public Map<Integer, Integer> table() {
    return table;
  }

  /** The addresses of the instructions that it has followed. */
  public BitSet reached() {
    return demand.reached();
  }
}
