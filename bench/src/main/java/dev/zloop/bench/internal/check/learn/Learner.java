package dev.zloop.bench.internal.check.learn;

import dev.zloop.bench.internal.inject.RaisedRequest;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Watches every instruction of an undisturbed run. Once that is over, any thread may ask it. */
public final class Learner {
  private final Chip chip;
  private final Cpu cpu;
  private final ActiveHandlers handlers;
  private final Measurements measured;
  private final Watcher watcher = new Watcher();

  private final Map<Integer, Source> sources = new TreeMap<>();
  private final Sites sites = new Sites();
  private final Loops loops = new Loops();
  private final Blocking blocking = new Blocking();
  private final BitSet executed = new BitSet();
  private final BitSet variables = new BitSet();
  private final Map<Integer, Set<Integer>> indirectTargets = new HashMap<>();
  private final Set<Integer> starts = new TreeSet<>();
  private List<Episode> episodes = List.of();
  private int everOpen;
  private int sourcesAtDeepest;
  private int deepest = Integer.MAX_VALUE;
  private long deepestArrival = Time.NEVER;

  /** Starts to watch a chip that has not run yet. */
  public Learner(Chip chip) {
    this.chip = chip;
    cpu = chip.cpu();
    handlers = chip.diagnosis().handlers();
    InterruptMonitor monitor = InterruptMonitor.of(chip);
    measured = monitor.measurements();
    monitor.addListener(watcher);
    chip.board()
        .output("CPU.acknowledge")
        .as(PortType.EVENT)
        .watch(vector -> watcher.vectorFetch = chip.now());
    cpu.addTracer(watcher);
    cpu.addAccessObserver(watcher);
  }

  /** Stops watching, and chooses the episodes. */
  public void conclude() {
    cpu.removeTracer(watcher);
    cpu.removeAccessObserver(watcher);
    watcher.isOver = true;
    episodes = List.copyOf(sites.episodes(sources, loops));
  }

  /** In order of vector. */
  public Collection<Source> sources() {
    return sources.values();
  }

  public List<Episode> episodes() {
    return episodes;
  }

  public Blocking blocking() {
    return blocking;
  }

  public boolean hasExecuted(int pc) {
    return executed.get(pc);
  }

  /** Whether the firmware has written this byte of RAM, other than as stack or at start-up. */
  public boolean isVariable(int address) {
    return variables.get(address);
  }

  /** By the address of a JSR or JMP through a pointer, where it has led. */
  public Map<Integer, Set<Integer>> indirectTargets() {
    return indirectTargets;
  }

  /** Where resets have led. */
  public Set<Integer> starts() {
    return starts;
  }

  /** Whether the masks have ever let this level in. */
  public boolean wasOpenTo(int level) {
    return (everOpen >> level & 1) != 0;
  }

  /** An arrival that finds the main program at its deepest, or {@link Time#NEVER}. */
  public long deepestArrival() {
    return deepestArrival;
  }

  /** Whether this instruction's accesses were all made before the source's first real event. */
  public boolean isStartUp(int pc, Source source) {
    return sites.lastExecution(pc) < source.firstEvent;
  }

  public boolean isFirstWriter(int pc, int address) {
    return sites.firstWriter(address) == pc;
  }

  /** The limit on pairs of an instruction and an address, if the run has passed it; else 0. */
  public int exceededSites() {
    return sites.hasOverflowed() ? Sites.MAX_SITES : 0;
  }

  private static long[] filled(int length, long value) {
    long[] array = new long[length];
    Arrays.fill(array, value);
    return array;
  }

  private final class Watcher implements InstructionTracer, AccessObserver, TimelineListener {
    private final Masks masks = new Masks();
    private final List<Long> instructionsAtEntry = new ArrayList<>();
    private Moment.Gates gates =
        new Moment.Gates(
            filled(Masks.XIRQ_LEVEL + 1, Time.NEVER),
            filled(Requests.VECTORS, Time.NEVER),
            filled(Requests.VECTORS, Time.NEVER),
            0,
            0);
    private @Nullable Source running;
    private @Nullable Instruction previous;
    private @Nullable Moment moment;
    private int open;
    private int stackPointer;
    private long time;
    private long arrival;
    private long nextArrival;
    private long vectorFetch;
    private boolean hasJustEntered;
    private boolean contextHasChanged;
    private boolean enablesMayHaveChanged = true;
    private boolean isOver;

    @Override
    public void executing(Instruction instruction, long startTime) {
      int pc = instruction.address();
      int nowOpen = masks.open(cpu.ccw(), instruction.operation());
      stackPointer = cpu.get(Register.S);
      if (nowOpen != open || contextHasChanged) {
        masksChanged(nowOpen, hasJustEntered ? vectorFetch : time);
      }
      if (enablesMayHaveChanged) {
        readEnables();
      }
      if (running == null) {
        inMain(pc, startTime);
      } else if (handlers.depth() > 0) {
        int used = handlers.at(handlers.depth()).frameAddress() - stackPointer;
        if (used > running.mostStack) {
          running.mostStack = used;
          running.hungriestEvent = running.lastEvent;
        }
      }
      if (previous != null && previous.next() != pc) {
        noteIndirectTarget(previous, pc);
      }
      if (previous != null && open != 0 && !isSleep(previous)) {
        blocking.executed(startTime - time);
      }
      executed.set(pc);
      previous = instruction;
      moment = null;
      time = startTime;
      arrival = nextArrival;
      nextArrival = startTime + 1;
    }

    private static boolean isSleep(Instruction instruction) {
      return instruction.operation() == Operation.WAI || instruction.operation() == Operation.STOP;
    }

    private void inMain(int pc, long now) {
      int top = measured.stacks().currentTop();
      if (top != gates.stackTop()) {
        gates =
            new Moment.Gates(
                gates.closedAt(), gates.disabledAt(), gates.lastEvent(), top, gates.resets());
      }
      if (previous != null
          && pc <= previous.address()
          && !ControlFlow.isCall(previous)
          && !ControlFlow.isReturn(previous)) {
        loops.jumped(previous.address(), pc, stackPointer, top, gates.resets(), now);
      }
      // A later moment is better than an equal one at which some sources were still off.
      boolean isDeeper =
          stackPointer < deepest || (stackPointer == deepest && sources.size() > sourcesAtDeepest);
      if ((open & 1 << Masks.XIRQ_LEVEL - 1) != 0 && isDeeper && previous != null) {
        sourcesAtDeepest = sources.size();
        deepest = stackPointer;
        deepestArrival = nextArrival;
      }
    }

    private void noteIndirectTarget(Instruction jump, int target) {
      if ((jump.operation() == Operation.JSR || jump.operation() == Operation.JMP)
          && ControlFlow.target(jump).isEmpty()) {
        indirectTargets.computeIfAbsent(jump.address(), at -> new TreeSet<>()).add(target);
      }
    }

    /** {@code arrival} is still that of the instruction before, and a handler has its own. */
    private void masksChanged(int nowOpen, long since) {
      long[] closedAt = gates.closedAt().clone();
      for (int level = 1; level <= Masks.XIRQ_LEVEL; level++) {
        if ((nowOpen >> level & 1) != 0) {
          closedAt[level] = Moment.OPEN;
        } else if (closedAt[level] == Moment.OPEN) {
          closedAt[level] = contextHasChanged ? nextArrival : arrival;
        }
      }
      gates =
          new Moment.Gates(
              closedAt, gates.disabledAt(), gates.lastEvent(), gates.stackTop(), gates.resets());
      blocking.changed(since, nowOpen, running == null ? 0 : running.level);
      open = nowOpen;
      everOpen |= nowOpen;
      if (running != null) {
        running.opensTo |= nowOpen;
        if (running.opensTo(running.level) && running.firstOpenToItself == Time.NEVER) {
          running.firstOpenToItself = nextArrival;
        }
      }
      contextHasChanged = false;
      hasJustEntered = false;
    }

    private void readEnables() {
      enablesMayHaveChanged = false;
      for (int vector : measured.requests().vectors()) {
        DeclaredSource source = measured.requests().source(vector);
        boolean isEnabled = source == null || source.isEnabled();
        if (isEnabled != (gates.disabledAt()[vector] == Moment.OPEN)) {
          long[] disabledAt = gates.disabledAt().clone();
          disabledAt[vector] = isEnabled ? Moment.OPEN : arrival;
          gates =
              new Moment.Gates(
                  gates.closedAt(),
                  disabledAt,
                  gates.lastEvent(),
                  gates.stackTop(),
                  gates.resets());
        }
      }
    }

    @Override
    public void accessed(Kind kind, int address, int size, int value, int pc) {
      boolean isWrite = kind == Kind.WRITE;
      if ((!isWrite && kind != Kind.READ)
          || address >= Footprint.SHARED_END
          || (address >= Math.min(stackPointer, cpu.get(Register.S))
              && address < measured.stacks().currentTop())) {
        return;
      }
      boolean isRegister = address < AddressSpace.REGISTER_SPACE;
      enablesMayHaveChanged |= isWrite && isRegister;
      if (isWrite && !isRegister && everOpen != 0 && !variables.get(address)) {
        variables.set(address, address + size);
      }
      if (moment == null) {
        moment = new Moment(time, arrival, gates);
      }
      sites.accessed(
          running == null ? Masks.MAIN : running.vector(), pc, address, size, isWrite, moment);
      if (running != null) {
        running.footprint.add(address, size, isWrite);
        int changed = isWrite && !isRegister ? value ^ chip.board().space().peek(address, size) : 0;
        for (int i = 0; i < size; i++) {
          boolean isChanged = (changed >>> (size - 1 - i) * Byte.SIZE & 0xFF) != 0;
          int what = (pc * 31 + (isChanged ? i + 1 : 0)) * 0x9E3779B9 >>> 27;
          sites.handlerAccessed(running, address + i, isWrite, what);
        }
      }
    }

    @Override
    public void entered(long now, Activation handler) {
      if (previous != null) {
        noteIndirectTarget(previous, handlers.at(handlers.depth()).returnAddress());
      }
      previous = null;
      if (isOver || !handler.isAsynchronous()) {
        return;
      }
      ActiveHandler active = handlers.at(handlers.depth());
      Source source = sources.computeIfAbsent(handler.vector(), Source::new);
      source.level = Masks.level(active);
      source.levels.add(source.level);
      source.handlers.add(handler.address());
      source.happened(
          handler.requested(),
          RaisedRequest.pending(
              chip, handler.vector(), measured.requests().source(handler.vector())));
      long[] lastEvent = gates.lastEvent().clone();
      lastEvent[handler.vector()] = handler.requested();
      gates =
          new Moment.Gates(
              gates.closedAt(), gates.disabledAt(), lastEvent, gates.stackTop(), gates.resets());
      instructionsAtEntry.add(cpu.instructions());
      running = source;
      contextHasChanged = true;
      hasJustEntered = true;
      nextArrival = Math.max(nextArrival, handler.began() - 1);
    }

    @Override
    public void left(long now, Activation handler, boolean completed) {
      previous = null;
      Source source = sources.get(handler.vector());
      if (isOver || source == null || instructionsAtEntry.isEmpty()) {
        return;
      }
      long began = instructionsAtEntry.remove(instructionsAtEntry.size() - 1);
      source.longestRun = Math.max(source.longestRun, cpu.instructions() - began);
      sites.handlerEnded(source, now);
      running = sources.get(Masks.context(handlers, handlers.depth() - 1));
      contextHasChanged = true;
    }

    @Override
    public void reset(long now) {
      starts.add(cpu.pc());
      previous = null;
      open = 0;
      blocking.reset();
      enablesMayHaveChanged = true;
      gates =
          new Moment.Gates(
              filled(Masks.XIRQ_LEVEL + 1, Time.NEVER),
              filled(Requests.VECTORS, Time.NEVER),
              filled(Requests.VECTORS, Time.NEVER),
              0,
              gates.resets() + 1);
    }
  }
}
