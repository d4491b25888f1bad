package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.waits.WaitSkipper;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Executes bursts with translations where code is hot, and with the interpreter elsewhere. It holds
 * only caches, and no state to save.
 */
public final class Translator {

  /** After so many reviews code is optimised even if it is in no tight loop. */
  private static final int MAX_REVIEWS = 512;

  private final Datapath datapath;
  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final AddressSpace space;
  private final Interpreter interpreter;
  private final Tuning tuning;
  private final WaitSkipper waits;
  private final Context context;
  private final TranslationCache cache;
  private @Nullable Assumptions assumptions;
  private @Nullable Consumer<String> listings;
  private long warmUpLeft;

  /** Of the latest bursts, in ticks. */
  private long meanBurst;

  private long translations;
  private long translatedInstructions;

  /**
   * What the translator has done so far.
   *
   * @param cached the translations that are in use now
   * @param translated the instructions executed by translations
   * @param skipped the instructions of waiting loops that were counted without being executed
   */
  public record Statistics(long translations, int cached, long translated, long skipped) {}

  public Translator(Datapath datapath, AddressSpace space, Interpreter interpreter, Tuning tuning) {
    this.datapath = datapath;
    this.space = space;
    this.interpreter = interpreter;
    this.tuning = tuning;
    registers = datapath.registers();
    time = datapath.time();
    bus = datapath.bus();
    context = new Context(datapath, space);
    waits = new WaitSkipper(datapath, space, interpreter);
    cache = new TranslationCache(tuning.capacity());
    warmUpLeft = tuning.warmUp();
    interpreter.onPageDropped(cache::dropPage);
  }

  public Statistics statistics() {
    return new Statistics(translations, cache.size(), translatedInstructions, waits.skipped());
  }

  /** Gives {@code sink} the text of each translation that is made from now on. */
  public void listTo(Consumer<String> sink) {
    listings = sink;
  }

  /** The time before which the CPU is known to do nothing but wait in a loop; otherwise past. */
  public long waitsUntil() {
    return waits.waitsUntil();
  }

  /** Call this when anything but the CPU and its events may have changed the chip. */
  public void forgetWait() {
    waits.forgetWait();
  }

  /** Has the same effect as {@link Interpreter#runBurst}, in a burst that has not yet ended. */
  public void runBurst() {
    long planned = Math.min(time.limit() - time.ticks(), 4L * tuning.calmBurst());
    meanBurst += planned - meanBurst >> 1;
    interpreter.leaveBreakpoint();
    while (time.burstContinues()) {
      long nextProbe = waits.nextProbe();
      if (time.ticks() >= nextProbe) {
        waits.probe();
      } else if (warmUpLeft > 0) {
        long before = registers.instructions;
        interpreter.runUntil(nextProbe);
        warmUpLeft -= registers.instructions - before;
      } else {
        runUntil(nextProbe);
      }
    }
  }

  private void runUntil(long tick) {
    // A burst can start and end anywhere in an optimised region, and that is no reason for another
    // copy of it.
    boolean resuming = true;
    boolean ending = false;
    do {
      CacheEntry cached = cache.at(registers.pc);
      TranslatedCode code = ending ? null : cached.optimised;
      if (code == null) {
        cached =
            arrive(cached, ending || (resuming && (cached.copies > 0 || cached.baseline != null)));
        code = ending || cached.optimised == null ? cached.baseline : cached.optimised;
      }
      resuming = false;
      if (code != null && isUsable(code)) {
        ending |= run(code, code == cached.baseline ? cached.step : 0, tick);
      } else if (ending) {
        interpreter.runUntil(tick);
      } else if (cached.declined) {
        interpreter.step();
      } else {
        interpreter.runBlock();
      }
    } while (time.burstContinues() && time.ticks() < tick);
  }

  /** Counts an arrival, translates if that is due, and returns the entry as it is then. */
  private CacheEntry arrive(CacheEntry cached, boolean byChance) {
    boolean needless = byChance && (cached.baseline != null || !cached.inLongRegion);
    if (cached.declined || needless || !isDue(cached)) {
      return cached;
    }
    review(cached, byChance);
    return cache.at(registers.pc);
  }

  /** Returns whether the region has left the end of the burst to code that can stop anywhere. */
  private boolean run(TranslatedCode code, int step, long tick) {
    long before = registers.instructions;
    long budget = Math.min(tick, time.limit()) - time.ticks();
    Exit.Reason reason = code.translation().run(step, (int) Math.min(budget, Progress.MAX_BUDGET));
    translatedInstructions += registers.instructions - before;
    if (reason == Exit.Reason.HANDOVER) {
      interpreter.step();
    } else if (reason == Exit.Reason.HANDOVER_FROM_MEMORY) {
      int address = registers.pc;
      interpreter.step();
      if (bus.profile().reachesRegister(address)) {
        cache.drop(code);
      }
    }
    return reason == Exit.Reason.OUT_OF_TIME;
  }

  private boolean isUsable(TranslatedCode code) {
    Assumptions assumed = Objects.requireNonNull(assumptions);
    if (assumed.version() != bus.version()) {
      cache.clear();
      return false;
    }
    return !bus.hasGuards()
        || !(assumed.ram().isGuarded() || space.isGuarded(code.lowest(), code.span()));
  }

  /** Counts an arrival, and returns whether the address is due for a review. */
  private boolean isDue(CacheEntry arrival) {
    if (arrival.heat == 0) {
      arrival.heatedFrom = registers.instructions;
    }
    return arrival.heat++ >= (long) tuning.threshold() << cache.doublingsAt(registers.pc);
  }

  private void review(CacheEntry arrival, boolean byChance) {
    boolean tight =
        registers.instructions - arrival.heatedFrom < (long) arrival.heat * tuning.lap();
    arrival.heat = 0;
    if (!byChance && (tight || ++arrival.reviews >= MAX_REVIEWS)) {
      translate(Tier.OPTIMISED);
    } else if (arrival.baseline == null) {
      translate(Tier.BASELINE);
    }
  }

  private void translate(Tier tier) {
    int address = registers.pc;
    // The PC's instruction may not have been decoded yet.
    Assumptions assumed = interpreter.nextInstruction() == null ? null : currentAssumptions();
    CacheEntry cached = cache.at(address);
    // From inside a region it is enough to reach the next entry.
    boolean inside = cached.copies > 0;
    RegionFinder.Borders borders =
        tier == Tier.OPTIMISED
            ? (at, inCall) -> inside && endsOptimised(cache.at(at).optimised, inCall)
            : (at, inCall) ->
                !inCall
                    && ((at != address && cache.at(at).optimised != null)
                        || cache.at(at).baseline != null);
    TranslatedCode code =
        assumed == null
            ? null
            : new RegionCompiler(datapath, context, interpreter, tuning, listings)
                .compile(tier, address, assumed, borders, meanBurst >= tuning.calmBurst());
    if (code == null) {
      cached.declined = true;
    } else {
      cache.add(code);
      translations++;
    }
  }

  /**
   * A subroutine is copied in, but a loop in it runs long enough to be worth a change of region.
   */
  private static boolean endsOptimised(@Nullable TranslatedCode other, boolean inCall) {
    return other != null && (!inCall || other.startsWithLoop());
  }

  /** Null on a board without RAM. */
  private @Nullable Assumptions currentAssumptions() {
    if (assumptions == null || assumptions.version() != bus.version()) {
      cache.clear();
      assumptions = Assumptions.of(datapath, space);
    }
    return assumptions;
  }
}
