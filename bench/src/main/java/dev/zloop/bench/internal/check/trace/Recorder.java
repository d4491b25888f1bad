package dev.zloop.bench.internal.check.trace;

import dev.zloop.bench.internal.check.learn.Footprint;
import dev.zloop.bench.internal.check.learn.MainLoop;
import dev.zloop.bench.internal.check.learn.Masks;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.LoopDetector;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Trace} of one run, and says when that has gone far enough. */
public final class Recorder implements AutoCloseable {
  /** The first may be the rest of a pass, and the last show whether a difference lasts. */
  public static final int PASSES = 5;

  /**
   * What to follow.
   *
   * @param interrupted a vector, or {@link Masks#MAIN}
   * @param start when to begin
   * @param arrival when the event comes, or {@code Time.NEVER}
   * @param limit in instructions
   */
  public record Subject(
      int vector,
      int level,
      int interrupted,
      MainLoop loop,
      Footprint footprint,
      long start,
      long arrival,
      long limit) {}

  /** Hears of the run. */
  public interface Listener {
    /** The instruction is about to execute. */
    void executing(Trace.Position position);

    /** The trace is complete. */
    void stop();
  }

  /** A handler's run, or the code outside them. */
  private static final class Context {
    final Trace.Role role;
    final DataFlow.@Nullable Value[] registers;
    final boolean isInterrupt;
    final int returnAddress;
    Frame frame;

    Context(
        Trace.Role role,
        DataFlow.@Nullable Value[] registers,
        boolean isInterrupt,
        int returnAddress,
        Frame frame) {
      this.role = role;
      this.registers = registers;
      this.isInterrupt = isInterrupt;
      this.returnAddress = returnAddress;
      this.frame = frame;
    }
  }

  private static final int UNKNOWN = -1;

  private final Chip chip;
  private final Cpu cpu;
  private final AddressSpace space;
  private final ActiveHandlers handlers;
  private final Measurements measured;
  private final @Nullable DeclaredSource source;
  private final Subject subject;
  private final Listener listener;
  private final Trace trace = new Trace();
  private final DataFlow flow = new DataFlow(trace);
  private final Masks masks = new Masks();
  private final LoopDetector loops;
  private final Watcher watcher = new Watcher();
  private final Deque<Context> suspended = new ArrayDeque<>();
  private byte[] known = {};
  private @Nullable Context context;
  private @Nullable Executing executing;
  private @Nullable Access registerWrite;
  private int count;
  private int step;
  private int accesses;
  private int decisions;
  private boolean hasMetInterrupted;
  private boolean hasInterruptedEnded;
  private boolean isOver;

  /** Starts to watch. */
  public Recorder(Chip chip, Subject subject, Listener listener) {
    this.chip = chip;
    this.subject = subject;
    this.listener = listener;
    cpu = chip.cpu();
    space = chip.board().space();
    handlers = chip.diagnosis().handlers();
    measured = InterruptMonitor.of(chip).measurements();
    source = measured.requests().source(subject.vector());
    loops = new LoopDetector(cpu);
    cpu.addTracer(watcher);
    cpu.addAccessObserver(watcher);
    cpu.addObserver(watcher);
  }

  /** Call this once, when the run has stopped. */
  public Trace trace() {
    trace.numberEffects();
    return trace;
  }

  /** Ends the trace for a reason that the bench has found. */
  public void crashed(String what) {
    if (!isOver || trace.end == Trace.End.CRASH) {
      trace.crash = what;
      end(Trace.End.CRASH);
    }
  }

  @Override
  public void close() {
    trace.endTime = isOver ? trace.endTime : chip.now();
    cpu.removeTracer(watcher);
    cpu.removeAccessObserver(watcher);
    cpu.removeObserver(watcher);
  }

  private void copyRam() {
    for (Memory memory : space.memories()) {
      if (memory.region() == Region.RAM && memory.end() <= Footprint.SHARED_END) {
        known = Arrays.copyOf(known, Math.max(known.length, memory.end()));
        System.arraycopy(memory.bytes(), 0, known, memory.start(), memory.end() - memory.start());
      }
    }
    trace.ram = subject.arrival() == Time.NEVER ? known.clone() : trace.ram;
  }

  private void end(Trace.End why) {
    trace.end = why;
    trace.endTime = chip.now();
    isOver = true;
    listener.stop();
  }

  /** The context that was running before anything was recorded, with handlers up to this depth. */
  private Context found(int depth) {
    int vector = Masks.context(handlers, depth);
    boolean isInterrupted = vector == subject.interrupted() && !hasMetInterrupted;
    hasMetInterrupted |= isInterrupted;
    return new Context(
        isInterrupted ? Trace.Role.INTERRUPTED : Trace.Role.OTHER,
        DataFlow.newRegisters(),
        vector != Masks.MAIN,
        UNKNOWN,
        new Frame(null, 0, cpu.get(Register.S), 0));
  }

  private static boolean isDecision(Instruction instruction) {
    return instruction.operation().isConditionalBranch()
        && ControlFlow.target(instruction).orElse(0) > instruction.address();
  }

  private boolean isEventOver() {
    return trace.handlerEnded || subject.arrival() == Time.NEVER;
  }

  /** An instruction that has begun. */
  private final class Executing implements DataFlow.Step {
    final Instruction instruction;
    final Trace.Position position;
    final Context owner;
    final int stackPointer = cpu.get(Register.S);
    int next;

    Executing(Instruction instruction, Trace.Position position, Context owner) {
      this.instruction = instruction;
      this.position = position;
      this.owner = owner;
    }

    @Override
    public Instruction instruction() {
      return instruction;
    }

    @Override
    public Trace.Position position() {
      return position;
    }

    @Override
    public DataFlow.@Nullable Value[] registers() {
      return owner.registers;
    }

    @Override
    public int valueOf(Register register) {
      return register == Register.PC ? next : cpu.get(register);
    }

    @Override
    public boolean hasJumped() {
      return next != instruction.next();
    }
  }

  /** Completes the instruction in progress, which has led to {@code next}. */
  private boolean complete(int next, int stackPointer) {
    Executing done = executing;
    executing = null;
    if (registerWrite != null) {
      registerWrite.readBack = space.peek(registerWrite.address(), registerWrite.size());
      registerWrite = null;
    }
    if (done == null) {
      return false;
    }
    done.next = next;
    flow.executed(done);
    Context owner = done.owner;
    Frame frame = owner.frame;
    if (ControlFlow.isCall(done.instruction)) {
      owner.frame = new Frame(frame, frame.depth + 1, stackPointer, done.instruction.next());
    } else if (done.instruction.operation() == Operation.RTS) {
      frame.endStep = done.position.step();
      frame.returnAddress = next;
      frame.base = done.stackPointer;
      owner.frame =
          frame.caller == null ? new Frame(null, frame.depth - 1, stackPointer, 0) : frame.caller;
    } else {
      return next <= done.instruction.address();
    }
    return false;
  }

  private final class Watcher implements InstructionTracer, AccessObserver, CpuObserver {
    @Override
    public void executing(Instruction instruction, long time) {
      if (isOver || time < subject.start()) {
        return;
      }
      if (count == 0) {
        copyRam();
      }
      int pc = instruction.address();
      boolean hasLooped = complete(pc, cpu.get(Register.S));
      context = context == null ? found(handlers.depth()) : context;
      boolean isInterrupted = context.role == Trace.Role.INTERRUPTED;
      if (isInterrupted
          && step > 0
          && pc == subject.loop().head()
          && cpu.get(Register.S) == subject.loop().stackPointer()) {
        trace.passes++;
        trace.passEnds.add(time);
      }
      boolean isOpen =
          (masks.open(cpu.ccw(), instruction.operation()) >> subject.level() & 1) != 0
              && (source == null || source.isEnabled());
      var position =
          new Trace.Position(
              context.role,
              count++,
              step,
              trace.passes,
              decisions,
              time,
              pc,
              context.frame,
              !isOpen);
      boolean sleeps =
          isInterrupted
              && (instruction.operation() == Operation.WAI
                  || instruction.operation() == Operation.STOP);
      if (sleeps && trace.sleep == null) {
        trace.sleep = position;
      }
      if (context.role == Trace.Role.HANDLER) {
        trace.handlerLastPc = pc;
      }
      boolean hasArrived = isEventOver() || time > subject.arrival();
      if (sleeps && isEventOver()) {
        end(Trace.End.ASLEEP);
      } else if (hasLooped && hasArrived && hasMetInterrupted && loops.repeats(pc)) {
        end(Trace.End.IDLE);
      } else if (trace.passes == PASSES
          || (hasInterruptedEnded && context.role == Trace.Role.OTHER && isEventOver())) {
        end(Trace.End.DONE);
      } else if (count > subject.limit()) {
        end(Trace.End.LIMIT);
      } else {
        step += isInterrupted ? 1 : 0;
        decisions += isInterrupted && isDecision(instruction) ? 1 : 0;
        executing = new Executing(instruction, position, context);
        listener.executing(position);
      }
    }

    @Override
    public void accessed(Kind kind, int address, int size, int value, int pc) {
      if (address >= Footprint.SHARED_END || isOver || count == 0) {
        return;
      }
      boolean isWrite = kind.isWrite();
      boolean isRegister = address < AddressSpace.REGISTER_SPACE;
      int previous = isWrite ? space.peek(address, size) : 0;
      boolean isExternal = !isRegister && remember(address, size, value, isWrite);
      loops.accessed(isWrite, address, size, value, previous);
      Executing now = executing;
      if (now == null || kind == Kind.FRAME_READ || kind == Kind.FRAME_WRITE) {
        return;
      }
      boolean isOnStack =
          (kind != Kind.READ && kind != Kind.WRITE)
              || (address >= Math.min(now.stackPointer, cpu.get(Register.S))
                  && address < measured.stacks().currentTop());
      Trace.Role role = now.position.role();
      boolean isKept =
          isWrite
              || isRegister
              || isExternal
              || role == Trace.Role.HANDLER
              || subject.footprint().touches(address, size);
      Access access = null;
      if (!isOnStack && isKept) {
        access = new Access(accesses++, now.position, address, size, isWrite, value, previous);
        access.isExternal = isExternal;
        registerWrite = isWrite && isRegister ? access : registerWrite;
        if (role != Trace.Role.OTHER) {
          (role == Trace.Role.HANDLER ? trace.handlerAccesses : trace.accesses).add(access);
          if (isWrite) {
            trace.writes.add(access);
          }
        }
      }
      flow.transferred(isWrite, address, size, value, access);
    }

    /** Returns whether a read finds something that the CPU has not put there. */
    private boolean remember(int address, int size, int value, boolean isWrite) {
      boolean differs = false;
      for (int i = 0; i < size && address + i < known.length; i++) {
        byte part = (byte) (value >>> (size - 1 - i) * Byte.SIZE);
        differs |= !isWrite && known[address + i] != part;
        known[address + i] = isWrite ? part : known[address + i];
      }
      return differs;
    }

    @Override
    public void exceptionEntered(ExceptionEntry entry) {
      if (isOver || chip.now() < subject.start()) {
        return;
      }
      int vector = entry.vector();
      complete(entry.returnAddress(), cpu.get(Register.S) + ActiveHandlers.FRAME_BYTES);
      if (vector == Vectors.MACHINE_EXCEPTION) {
        crashed("a machine exception");
        return;
      }
      Context outer = context == null ? found(handlers.depth() - 1) : context;
      suspended.push(outer);
      var frame = new Frame(null, 0, cpu.get(Register.S), 0);
      if (!Masks.isAsynchronous(vector)) {
        context =
            new Context(outer.role, outer.registers.clone(), false, entry.returnAddress(), frame);
        return;
      }
      Trace.Role role = Trace.Role.OTHER;
      if (vector == subject.vector()
          && trace.servedAt == Trace.NEVER
          && chip.now() > subject.arrival()) {
        role = Trace.Role.HANDLER;
        trace.servedAt = step;
        trace.servedPass = trace.passes;
        trace.servedTime = chip.now();
      } else if (vector == subject.interrupted() && !hasMetInterrupted) {
        role = Trace.Role.INTERRUPTED;
        hasMetInterrupted = true;
      }
      context = new Context(role, DataFlow.newRegisters(), true, entry.returnAddress(), frame);
      loops.forget();
    }

    @Override
    public void handlerLeft(int returnAddress, int iplBefore, int iplAfter) {
      if (isOver || context == null) {
        return;
      }
      complete(returnAddress, cpu.get(Register.S));
      Context over = Objects.requireNonNull(context);
      trace.handlerEnded |= over.isInterrupt && over.role == Trace.Role.HANDLER;
      hasInterruptedEnded |= over.isInterrupt && over.role == Trace.Role.INTERRUPTED;
      context = suspended.poll();
      loops.forget();
      if (over.returnAddress != UNKNOWN && over.returnAddress != returnAddress) {
        end(Trace.End.TASK_SWITCH);
      }
    }

    @Override
    public void started(int startAddress) {
      crashed("a reset");
    }

    @Override
    public void dividedByZero(Instruction instruction) {
      crashed("a division by zero");
    }
  }
}
