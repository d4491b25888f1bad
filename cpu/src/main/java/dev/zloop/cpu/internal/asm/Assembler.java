package dev.zloop.cpu.internal.asm;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Assembles S12Z source, as docs/reference/assembler.md describes. One assembler can be used many
 * times.
 */
public final class Assembler {
  public static final int FILE_LIMIT_MEBIBYTES = Preprocessor.FILE_LIMIT_MEBIBYTES;

  /**
   * The part that a program is for.
   *
   * @param codeStart where .text starts
   * @param dataStart where .data starts, followed by .bss
   * @param symbols the part's register names, which the program's own definitions shadow
   * @param vectors the address of each vector's 4-byte slot, by name
   */
  public record Target(
      int codeStart, int dataStart, Map<String, Integer> symbols, Map<String, Integer> vectors) {}

  private final Target target;
  private final Map<String, Long> definitions;

  public Assembler(Target target) {
    this(target, Map.of());
  }

  /** An assembler with constants defined from outside, as by {@code -D NAME=VALUE}. */
  public Assembler(Target target, Map<String, Long> definitions) {
    this.target = target;
    this.definitions = Map.copyOf(definitions);
  }

  /**
   * Assembles a file.
   *
   * @throws InputException with a {@code file:line: cause} entry for each error
   */
  public Program assemble(Path file) {
    return assemble(file.toString(), InputFile.text(file, Preprocessor.FILE_LIMIT_MEBIBYTES));
  }

  /**
   * Assembles text as if it were in a file called {@code name}.
   *
   * @throws InputException with a {@code file:line: cause} entry for each error
   */
  public Program assemble(String name, String source) {
    return assemble(name, source, included -> {});
  }

  /** Assembles text, and tells {@code reads} of each place before it looks for a file there. */
  public Program assemble(String name, String source, Consumer<Path> reads) {
    var symbols = new Symbols(definitions, target.symbols());
    var vectors = new Vectors(target.vectors());
    var listing = new Listing();
    new Preprocessor(symbols, listing, vectors, reads).read(name, source);
    symbols.finishReading();
    new Layout(listing, target).settle();
    var segments = new Image(listing, symbols).segments(vectors);
    return new Program(
        segments, symbols.labels(), symbols.constants(), listing.lines(), listing.variables());
  }
}
