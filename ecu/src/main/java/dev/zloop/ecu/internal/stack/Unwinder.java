package dev.zloop.ecu.internal.stack;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.StackFrame;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.place.MemoryAccess;
import dev.zloop.ecu.internal.place.Storage;
import dev.zloop.ecu.internal.stack.Frame.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the call stack from the stack's contents and the code alone, so a run pays nothing for it.
 * A caller counts only if the instructions say where its return address is, and a call precedes
 * that address.
 */
public final class Unwinder {
  private static final int MAX_FRAMES = 1000;

  /** How far above SP the return address of code with no known entry is looked for. */
  private static final int MAX_SEARCH_BYTES = 1024;

  private static final Storage OVERWRITTEN = new Storage.Unavailable("its register is not saved");

  private final Cpu cpu;
  private final LoadedImages images;
  private final MemoryAccess memory;
  private final Code code;

  public Unwinder(Cpu cpu, AddressSpace space, LoadedImages images, MemoryAccess memory) {
    this.cpu = cpu;
    this.images = images;
    this.memory = memory;
    code = new Code(space, images);
  }

  public boolean isFor(LoadedImages loaded) {
    return images == loaded;
  }

  /** The stack before the instruction at {@code pc}, inside these handlers, innermost first. */
  public CallStack unwind(int pc, int stackPointer, List<Handler> handlers) {
    return unwind(pc, stackPointer, handlers, code::pointerAt);
  }

  /** The frames of an earlier moment. Their locals are gone. */
  public CallStack unwind(SavedStack saved) {
    return unwind(saved.pc, saved.stackPointer, saved.handlers, saved::pointerAt);
  }

  /** {@code stack} gives the address that is stored at an address, or a negative number. */
  private CallStack unwind(
      int pc, int stackPointer, List<Handler> handlers, IntUnaryOperator stack) {
    List<Frame> frames = new ArrayList<>();
    List<Integer> gaps = new ArrayList<>();
    Deque<Handler> waiting = new ArrayDeque<>(handlers);
    State state = new State(pc, stackPointer, false, each -> new Storage.InRegister(cpu, each));
    while (state != null) {
      Handler handler = waiting.peek();
      Activation activation = activation(state, handler, stack);
      int top = activation == null ? -1 : state.stackPointer() + activation.depth();
      boolean isHandler = handler != null && top == handler.frameAddress();
      State next =
          isHandler || activation == null
              ? null
              : caller(state, top, stack.applyAsInt(top), handler);
      if (next == null
          && !isHandler
          && (handler != null || (activation != null && code.isRam(top)))) {
        gaps.add(frames.size());
      }
      if (next == null && handler != null) {
        next = interrupted(waiting.remove());
      } else {
        handler = null;
      }
      frames.add(new Frame(images, memory, state, activation, handler));
      if (next != null && frames.size() == MAX_FRAMES) {
        gaps.add(MAX_FRAMES - 1);
        break;
      }
      state = next;
    }
    return new CallStack(List.copyOf(frames), List.copyOf(gaps));
  }

  private @Nullable State caller(State callee, int top, int address, @Nullable Handler handler) {
    boolean passesHandler =
        handler != null
            && callee.stackPointer() <= handler.frameAddress()
            && top > handler.frameAddress();

    return passesHandler || code.callsBefore(address).isEmpty()
        ? null
        : new State(address, top + Register.PC.size(), true, each -> OVERWRITTEN);
  }

  private State interrupted(Handler handler) {
    int frame = handler.frameAddress();
    if (handler.vector() == Vectors.MACHINE_EXCEPTION) {
      // The instruction that caused it has run to its end.
      int cause = handler.returnAddress();
      int pushed = code.byteAt(cause) < 0 ? 0 : Depth.pushedBy(Decoder.decode(code::byteAt, cause));
      return new State(cause, frame + pushed, false, each -> OVERWRITTEN);
    }
    return new State(
        handler.returnAddress(),
        frame + StackFrame.BYTES,
        handler.vector() == Vectors.SWI || handler.vector() == Vectors.SYS,
        each -> new Storage.Fixed(frame + StackFrame.offset(each)));
  }

  /** Null if the function has no caller, or nothing tells where its return address is. */
  private @Nullable Activation activation(
      State state, @Nullable Handler handler, IntUnaryOperator stack) {
    if (code.byteAt(state.pc()) < 0 && !state.afterCall()) {
      // After a call through a bad pointer, the return address is on top.
      return new Activation(0, Activation.NO_ENTRY, null, state.pc());
    }
    Optional<ControlFlow> function = code.function(state.address());
    if (function.isPresent() && instruction(function.get(), state).isPresent()) {
      return within(function.get(), state);
    }
    if (handler != null) {
      Activation entered = within(code.from(handler.address()), state);
      if (entered != null && state.stackPointer() + entered.depth() == handler.frameAddress()) {
        return entered;
      }
    }
    Activation called = called(state, stack);
    if (called != null) {
      return called;
    }
    // Start-up code may end in a return too, so here a missing caller is no gap.
    Activation rest = untilReturn(state);
    int top = rest == null ? -1 : state.stackPointer() + rest.depth();
    boolean isHandler = handler != null && top == handler.frameAddress();
    return isHandler || !code.callsBefore(stack.applyAsInt(top)).isEmpty() ? rest : null;
  }

  private static Optional<Instruction> instruction(ControlFlow flow, State state) {
    return state.afterCall() ? flow.before(state.pc()) : flow.at(state.pc());
  }

  private static @Nullable Activation within(ControlFlow flow, State state) {
    int address = instruction(flow, state).map(Instruction::address).orElse(-1);
    Depth depth = flow.depth(address);
    return depth.origin() == Depth.Origin.ENTRY && depth.bytes() >= 0
        ? new Activation(depth.bytes(), flow.entry(), flow, address)
        : null;
  }

  /** Looks for a call whose target leads here with just the depth at which it was found. */
  private @Nullable Activation called(State state, IntUnaryOperator stack) {
    for (int depth = 0; depth < MAX_SEARCH_BYTES; depth++) {
      int slot = state.stackPointer() + depth;
      // A stack that overflows runs into the registers.
      if (slot >= AddressSpace.REGISTER_SPACE && !code.isRam(slot)) {
        break;
      }
      for (Instruction call : code.callsBefore(stack.applyAsInt(slot))) {
        Activation activation = within(code.from(ControlFlow.target(call).orElse(-1)), state);
        if (activation != null && activation.depth() == depth) {
          return activation;
        }
      }
    }
    return null;
  }

  /** After a call through a pointer, only the way to the return tells the depth. */
  private @Nullable Activation untilReturn(State state) {
    ControlFlow rest = code.from(state.pc());
    List<Depth> depths =
        rest.instructions().stream()
            .filter(ControlFlow::isReturn)
            .map(each -> rest.depth(each.address()))
            .distinct()
            .toList();
    return depths.size() == 1
            && depths.get(0).origin() == Depth.Origin.ENTRY
            && depths.get(0).bytes() <= 0
        ? new Activation(-depths.get(0).bytes(), Activation.NO_ENTRY, null, state.pc())
        : null;
  }
}
