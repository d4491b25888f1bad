package dev.zloop.ecu.internal.stack;

import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.debug.Local;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.place.MemoryAccess;
import dev.zloop.ecu.internal.place.Scope;
import dev.zloop.ecu.internal.place.Storage;
import dev.zloop.ecu.internal.place.Variable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One function on the call stack. It is valid until the CPU runs on. */
public final class Frame implements Scope {
  /**
   * The state of one function.
   *
   * @param afterCall whether {@code pc} follows an instruction that is still going on
   * @param registers where the function's own registers are
   */
  record State(int pc, int stackPointer, boolean afterCall, Function<Register, Storage> registers) {
    /** An address within the instruction that is going on. */
    int address() {
      return afterCall ? pc - 1 : pc;
    }
  }

  private final LoadedImages images;
  private final MemoryAccess memory;
  private final State state;
  private final @Nullable Activation activation;
  private final @Nullable Handler handler;

  Frame(
      LoadedImages images,
      MemoryAccess memory,
      State state,
      @Nullable Activation activation,
      @Nullable Handler handler) {
    this.images = images;
    this.memory = memory;
    this.state = state;
    this.activation = activation;
    this.handler = handler;
  }

  /** The next instruction: for a caller, the return address. */
  public int pc() {
    return state.pc;
  }

  /** An address within the instruction that is going on, which for a caller is the call. */
  public int address() {
    return state.address();
  }

  /** SP as this function sees it. */
  public int stackPointer() {
    return state.stackPointer;
  }

  /**
   * SP at the function's entry, where its return address or its interrupt frame is. It tells one
   * call of a function from another. Empty for the outermost, and where it is not known.
   */
  public OptionalInt entryStackPointer() {
    return activation == null
        ? OptionalInt.empty()
        : OptionalInt.of(state.stackPointer + activation.depth());
  }

  /** The handler of which this is the outermost function. The next frame is what it interrupted. */
  public Optional<Handler> handler() {
    return Optional.ofNullable(handler);
  }

  /** The function's name or, in assembly, the label that was called. */
  public Optional<String> name() {
    int entry = activation == null ? Activation.NO_ENTRY : activation.entry();
    return function()
        .map(Subprogram::name)
        .or(
            () ->
                images
                    .symbols()
                    .containing(entry)
                    .filter(each -> each.address() == entry)
                    .map(Symbol::name))
        .or(
            () ->
                images
                    .symbols()
                    .containing(state.address())
                    .filter(Frame::isCode)
                    .map(Symbol::name));
  }

  /** For a caller, the line of the call. */
  public Optional<SourceLine> line() {
    return images.debugInfo().lines().lineAt(state.address());
  }

  @Override
  public Optional<Subprogram> function() {
    return images.debugInfo().functionAt(state.address());
  }

  /** The parameters and automatic variables. One that cannot be trusted here is unavailable. */
  @Override
  public List<Variable> locals() {
    return function().map(Subprogram::locals).orElse(List.of()).stream()
        .map(local -> new Variable(memory, local.name(), local.type(), storage(local)))
        .toList();
  }

  private static boolean isCode(Symbol symbol) {
    return symbol.kind() != Symbol.Kind.OBJECT;
  }

  private Storage storage(Local local) {
    Local.Storage storage = local.storageAt(state.address()).orElse(null);
    if (storage == null) {
      return new Storage.Unavailable(local.ranges().isEmpty() ? "optimised out" : "not live here");
    }
    ControlFlow flow = activation == null ? null : activation.flow();
    if (activation == null || flow == null) {
      return new Storage.Unavailable("the function's frame is not known");
    }
    int here = activation.instruction();
    if (storage instanceof Local.InRegister in) {
      return flow.mayFollow(here, each -> Effects.changes(each, in.register()))
          ? new Storage.Unavailable("optimised out")
          : state.registers.apply(in.register());
    }
    int offset = ((Local.OnStack) storage).offset();
    if (activation.depth() + offset < 0) {
      return new Storage.Unavailable("not live here");
    }
    if (local.parameter()
        && offset < 0
        && !flow.mustFollow(
            here,
            each -> Effects.storesOnStack(each, flow.depth(each.address()).bytes() + offset))) {
      return new Storage.Unavailable("not stored yet");
    }
    return new Storage.Fixed(state.stackPointer + activation.depth() + offset);
  }
}
