package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Translates regions. Only this class leads to the bytecode library, and so loads it. */
final class RegionCompiler {
  /** So that a region that is cut down to size usually fits at the next try. */
  private static final double MARGIN = 0.93;

  private final Datapath datapath;
  private final Context context;
  private final Interpreter interpreter;
  private final Tuning tuning;
  private final @Nullable Consumer<String> listings;

  RegionCompiler(
      Datapath datapath,
      Context context,
      Interpreter interpreter,
      Tuning tuning,
      @Nullable Consumer<String> listings) {
    this.listings = listings;
    this.datapath = datapath;
    this.context = context;
    this.interpreter = interpreter;
    this.tuning = tuning;
  }

  /**
   * Returns null if there is too little at this address to be worth a class.
   *
   * @param calm whether events are so far apart that it pays to test the time less often
   */
  @Nullable TranslatedCode compile(
      Tier tier, int address, Assumptions assumptions, RegionFinder.Borders borders, boolean calm) {
    // A baseline instruction takes half as much bytecode again.
    int largest = tier == Tier.OPTIMISED ? tuning.largest() : (2 * tuning.largest() + 2) / 3;
    Map<Integer, Effects> known = new HashMap<>();
    while (true) {
      List<Step> steps =
          new RegionFinder(tier, interpreter, assumptions, borders, largest, known)
              .from(address, calm && tier == Tier.OPTIMISED);
      int[] addresses = new int[steps.size()];
      boolean loops = false;
      int lowest = address;
      int highest = address;
      for (int i = 0; i < addresses.length; i++) {
        addresses[i] = steps.get(i).instruction.address();
        loops |= steps.get(i).startsLoop;
        lowest = Math.min(lowest, addresses[i]);
        highest = Math.max(highest, addresses[i]);
      }
      if (!loops && steps.size() < tuning.smallest()) {
        return null;
      }
      var type = new RegionClass(tier, steps, assumptions, calm, listings != null);
      if (type.excess() <= 1) {
        if (listings != null) {
          listings.accept(Objects.requireNonNull(type.listing()));
        }
        int span = highest - lowest + Instruction.MAX_LENGTH;
        return new TranslatedCode(
            tier, type.load(datapath, context), addresses, lowest, span, steps.get(0).startsLoop);
      }
      largest = (int) (Math.min(largest, steps.size()) * MARGIN / type.excess());
    }
  }
}
