package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.core.StackFrame;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.datapath.Observers;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows the CPU into and out of handlers, also where the way out is not RTI: jumps, task switches
 * and machine exceptions. Messages, measurements and the debugger all ask this one tracker.
 */
public final class ActiveHandlers implements Snapshot.Custom {
  /** The size of an exception stack frame. */
  public static final int FRAME_BYTES = StackFrame.BYTES;

  /** Handlers that never return would pile up for ever, so at this depth all are given up. */
  private static final int MAX_DEPTH = 256;

  /** How far behind the faulting instruction a machine exception's handler may resume. */
  private static final int MAX_RESUME_BYTES = 64;

  /** Most handlers of machine exceptions loop for ever, which must not stay slow. */
  private static final int MAX_TRACED_INSTRUCTIONS = 10_000;

  /** Hears of handlers. Each one entered is left, innermost first, unless the run ends. */
  public interface Listener {
    /** The frame is stacked, and the handlers that this entry shows to be over have yet to end. */
    default void entering(ExceptionEntry entry) {}

    default void entered(ActiveHandler handler, ExceptionEntry entry) {}

    /**
     * The handler, which is still the innermost, has ended.
     *
     * @param time after a jump that only the next entry gives away, when that entry began
     * @param completed false if a reset, or a machine exception with no way back, ended it
     */
    default void left(ActiveHandler handler, long time, boolean completed) {}

    /** An RTI with no handler active, as starts a first task. */
    default void returnedWithoutHandler() {}

    /** The CPU has left reset, and all handlers have ended. */
    default void reset(int startAddress) {}
  }

  private final Cpu cpu;
  private final Scheduler scheduler;
  private final Places places;
  private final Observers<Listener> listeners = new Observers<>(new Listener[0]);
  private final transient InstructionTracer resumption = (instruction, time) -> lookForResumption();

  /** The first {@link #depth} are active, outermost first; the rest wait to be used again. */
  private final List<ActiveHandler> handlers = new ArrayList<>();

  private int depth;
  private int stackTop;
  private int instructionsToTrace;

  ActiveHandlers(Cpu cpu, Scheduler scheduler, Places places) {
    this.cpu = cpu;
    this.scheduler = scheduler;
    this.places = places;
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  public void removeListener(Listener listener) {
    listeners.remove(listener);
  }

  /** How many handlers have been entered and not yet been seen to end. */
  public int depth() {
    return depth;
  }

  /** The outermost has depth 1. */
  public ActiveHandler at(int wantedDepth) {
    return handlers.get(wantedDepth - 1);
  }

  /**
   * The handlers that the CPU is inside, innermost first, valid until it runs on. One that has
   * given up its frame is left out, even if nothing has ended it yet.
   */
  public List<ActiveHandler> current() {
    return current(cpu.pc(), cpu.get(Register.S));
  }

  List<ActiveHandler> current(int pc, int stackPointer) {
    var inside = new ArrayList<ActiveHandler>();
    for (int level = cpu.isInReset() ? 0 : depth; level > 0; level--) {
      if (!hasLeft(at(level), pc, stackPointer)) {
        inside.add(at(level));
      }
    }
    return inside;
  }

  boolean isInMachineException() {
    return depth > 0 && !at(depth).hasFrame();
  }

  /** S before the entry that has just been made. */
  int pointerBefore(ExceptionEntry entry) {
    return cpu.get(Register.S) + (entry.vector() == Vectors.MACHINE_EXCEPTION ? 0 : FRAME_BYTES);
  }

  @Override
  public Runnable save() {
    int saved = instructionsToTrace;
    return () -> traceFor(saved);
  }

  private static boolean hasLeft(ActiveHandler handler, int pc, int stackPointer) {
    if (handler.onOtherStack || stackPointer < handler.frame) {
      return false;
    }
    int fault = handler.returnAddress;
    boolean resumed =
        !handler.hasFrame()
            && pc >= fault
            && pc <= fault + MAX_RESUME_BYTES
            && (handler.address < fault || handler.address > pc);
    return resumed || stackPointer > handler.frame;
  }

  /** The jump out of a machine exception's handler changes nothing that an observer hears of. */
  private void lookForResumption() {
    if (isInMachineException() && hasLeft(at(depth), cpu.pc(), cpu.get(Register.S))) {
      endDownTo(depth - 1, scheduler.now());
    }
    if (--instructionsToTrace <= 0 || !isInMachineException()) {
      traceFor(0);
    }
  }

  private void traceFor(int instructions) {
    instructionsToTrace = instructions;
    cpu.removeTracer(resumption);
    if (instructions > 0) {
      cpu.addTracer(resumption);
    }
  }

  private void endUnwound(int pc, int stackPointer, long time) {
    while (depth > 0 && hasLeft(at(depth), pc, stackPointer)) {
      endDownTo(depth - 1, time);
    }
  }

  private void endDownTo(int remaining, long time) {
    while (depth > remaining) {
      ActiveHandler handler = at(depth);
      for (Listener listener : listeners.all()) {
        listener.left(handler, time, !handler.faulted);
      }
      depth--;
    }
  }

  private void markFaulted() {
    for (int level = 1; level <= depth; level++) {
      at(level).faulted = true;
    }
  }

  /**
   * Feeds the tracker. A subclass can look at each event first, at no cost of a second observer.
   */
  class Follower implements CpuObserver {
    @Override
    public void started(int startAddress) {
      markFaulted();
      endDownTo(0, scheduler.now());
      for (Listener listener : listeners.all()) {
        listener.reset(startAddress);
      }
    }

    @Override
    public void exceptionEntered(ExceptionEntry entry) {
      for (Listener listener : listeners.all()) {
        listener.entering(entry);
      }
      int pointer = pointerBefore(entry);
      stackTop = Math.max(stackTop, pointer);
      endUnwound(entry.returnAddress(), pointer, entry.startTime());
      if (depth == MAX_DEPTH) {
        markFaulted();
        endDownTo(0, entry.startTime());
      }
      boolean fault = entry.vector() == Vectors.MACHINE_EXCEPTION;
      ActiveHandler handler = push(entry, fault ? beginFault(entry) : entry.returnAddress());
      for (Listener listener : listeners.all()) {
        listener.entered(handler, entry);
      }
    }

    /**
     * Returns the faulting instruction. A fault in the handler of another takes that one's place.
     */
    private int beginFault(ExceptionEntry entry) {
      int cause = cpu.instructionAddress();
      markFaulted();
      if (isInMachineException()) {
        cause = at(depth).returnAddress;
        endDownTo(depth - 1, entry.startTime());
      }
      traceFor(MAX_TRACED_INSTRUCTIONS);
      return cause;
    }

    private ActiveHandler push(ExceptionEntry entry, int returnAddress) {
      if (depth == handlers.size()) {
        handlers.add(new ActiveHandler());
      }
      ActiveHandler handler = handlers.get(depth++);
      handler.vector = entry.vector();
      handler.ipl = entry.iplAfter();
      handler.depth = depth;
      handler.address = entry.handler();
      handler.returnAddress = returnAddress;
      handler.frame = cpu.get(Register.S);
      handler.began = entry.startTime();
      handler.entered = scheduler.now();
      handler.stackTop = stackTop;
      handler.onOtherStack = false;
      handler.faulted = false;
      return handler;
    }

    @Override
    public void handlerLeft(int returnAddress, int iplBefore, int iplAfter) {
      int pointer = cpu.get(Register.S);
      stackTop = Math.max(stackTop, pointer);
      if (depth == 0) {
        for (Listener listener : listeners.all()) {
          listener.returnedWithoutHandler();
        }
        return;
      }
      int owner = ownerOfFrameBelow(pointer);
      // The frame may be another task's, and then only handlers that its IPL covers can go on.
      int remaining = (owner > 0 ? owner : depth) - 1;
      while (owner == 0 && remaining > 0 && (iplAfter == 0 || at(remaining).ipl > iplAfter)) {
        remaining--;
      }
      at(owner > 0 ? owner : depth).faulted = false;
      endDownTo(remaining, scheduler.now());
    }

    /** The handler of a machine exception has to build its own frame. Returns 0 for no owner. */
    private int ownerOfFrameBelow(int pointer) {
      int owner = depth;
      while (owner > 0 && at(owner).frame + (at(owner).hasFrame() ? FRAME_BYTES : 0) != pointer) {
        owner--;
      }
      return owner;
    }

    @Override
    public void masksChanged(int before, int after, int address) {
      if (depth == 0 || (after & Ccw.I) != 0) {
        return;
      }
      int pointer = cpu.get(Register.S);
      // The usual case is the handler's own RTI, which needs no decoding.
      if (pointer - FRAME_BYTES == at(depth).frame && cpu.pc() == at(depth).returnAddress) {
        return;
      }
      // Code that drops every mask on another stack is a task.
      boolean task = (after & Ccw.IPL) == 0 && at(1).onOtherStack;
      if ((task || isInMachineException() || hasLeft(at(depth), cpu.pc(), pointer))
          && places.instructionAt(address).operation() != Operation.RTI) {
        endDownTo(task ? 0 : isInMachineException() ? depth - 1 : depth, scheduler.now());
        endUnwound(cpu.pc(), pointer, scheduler.now());
      }
    }

    @Override
    public void stackPointerLoaded(int before, int after, int address) {
      stackTop = after;
      for (int level = 1; level <= depth; level++) {
        ActiveHandler handler = at(level);
        if (!handler.onOtherStack) {
          handler.leftStackAt = Math.min(before, handler.frame);
        }
        handler.onOtherStack = after < handler.leftStackAt || after > handler.stackTop;
        if (!handler.onOtherStack) {
          stackTop = handler.stackTop;
        }
      }
    }
  }
}
