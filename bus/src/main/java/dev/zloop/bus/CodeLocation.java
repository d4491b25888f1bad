package dev.zloop.bus;

import dev.zloop.bus.internal.api.Internal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Where in the firmware a {@link Diagnostic} arose. Each {@code with} gives a copy. */
public final class CodeLocation {
  private static final int MAX_HANDLERS_SHOWN = 7;

  private final int address;
  private @Nullable String symbol;
  private @Nullable String instruction;
  private OptionalInt ipl = OptionalInt.empty();
  private List<String> handlers = List.of();
  private @Nullable String file;
  private OptionalInt line = OptionalInt.empty();
  private List<CallFrame> callStack = List.of();

  private CodeLocation(int address) {
    this.address = address;
  }

  @Internal
  public static CodeLocation of(int address) {
    return new CodeLocation(address);
  }

  @Internal
  public CodeLocation withSymbol(String name) {
    CodeLocation copy = copy();
    copy.symbol = name;
    return copy;
  }

  @Internal
  public CodeLocation withInstruction(String disassembly) {
    CodeLocation copy = copy();
    copy.instruction = disassembly;
    return copy;
  }

  @Internal
  public CodeLocation withIpl(int level) {
    CodeLocation copy = copy();
    copy.ipl = OptionalInt.of(level);
    return copy;
  }

  @Internal
  public CodeLocation withHandlers(List<String> vectors) {
    CodeLocation copy = copy();
    copy.handlers = List.copyOf(vectors);
    return copy;
  }

  @Internal
  public CodeLocation withLine(String sourceFile, int number) {
    CodeLocation copy = copy();
    copy.file = sourceFile;
    copy.line = OptionalInt.of(number);
    return copy;
  }

  @Internal
  public CodeLocation withCallStack(List<CallFrame> frames) {
    CodeLocation copy = copy();
    copy.callStack = List.copyOf(frames);
    return copy;
  }

  public int address() {
    return address;
  }

  /** Such as {@code save_config+0x1C}. */
  public Optional<String> symbol() {
    return Optional.ofNullable(symbol);
  }

  /** The instruction here in GNU syntax, if it is the cause. */
  public Optional<String> instruction() {
    return Optional.ofNullable(instruction);
  }

  /** The source file's path on the computer that built the firmware, with forward slashes. */
  public Optional<String> file() {
    return Optional.ofNullable(file);
  }

  public OptionalInt line() {
    return line;
  }

  /** Innermost first, through the frames of handlers. Empty if the moment has passed. */
  public List<CallFrame> callStack() {
    return callStack;
  }

  public OptionalInt ipl() {
    return ipl;
  }

  /** The names of the active handlers' vectors, innermost first. */
  public List<String> handlers() {
    return handlers;
  }

  /** Such as {@code 0xFF83A2 (save_config+0x1C), IPL 2, inside tim0ch0}. */
  @Override
  public String toString() {
    var text = new StringBuilder(place());
    ipl.ifPresent(level -> text.append(", IPL ").append(level));
    handlers.stream()
        .limit(MAX_HANDLERS_SHOWN)
        .forEach(vector -> text.append(", inside ").append(vector));
    return handlers.size() > MAX_HANDLERS_SHOWN ? text + ", ..." : text.toString();
  }

  /** The call stack or, failing that, the line: indented lines, each after a line feed. */
  public String callStackText() {
    return CallFrame.lines(
        callStack.isEmpty() && file != null
            ? List.of(new CallFrame(address, "", file, line.orElse(0), "", false))
            : callStack);
  }

  String place() {
    return "0x%06X".formatted(address) + (symbol == null ? "" : " (" + symbol + ")");
  }

  private CodeLocation copy() {
    var copy = new CodeLocation(address);
    copy.symbol = symbol;
    copy.instruction = instruction;
    copy.ipl = ipl;
    copy.handlers = handlers;
    copy.file = file;
    copy.line = line;
    copy.callStack = callStack;
    return copy;
  }
}
