package dev.zloop.bench.internal.output;

import dev.zloop.bench.internal.config.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The files of one run. No output replaces an input, and each appears whole or not at all. */
public final class RunFiles implements AutoCloseable {
  private static final List<String> INPUT_ENDINGS =
      List.of(
          ".elf", ".abs", ".sx", ".s19", ".srec", ".hex", ".s", ".asm", ".inc", ".yaml", ".yml",
          ".fmu", ".py");

  private record Claim(String option, Path file, List<String> protectedEndings) {}

  // Standard input may be redirected from a file, which an output must not replace either.
  private final List<Path> inputs = new ArrayList<>(List.of(Path.of("/dev/stdin")));
  private final List<Claim> outputs = new ArrayList<>();
  private final List<OutputFile> opened = new ArrayList<>();
  private final List<Path> inPlace = new ArrayList<>();
  private final List<EarlierFile> earlier = new ArrayList<>();

  /** Declares an input, during the check. */
  public Path reads(Path file) {
    inputs.add(file);
    return file;
  }

  /** The inputs that have been declared, without standard input. */
  public List<Path> inputs() {
    return List.copyOf(inputs.subList(1, inputs.size()));
  }

  /** Declares an output, during the check. {@code option} is what messages call it. */
  public Path writes(String option, Path file) {
    outputs.add(new Claim(option, file, INPUT_ENDINGS));
    return file;
  }

  /** Declares an output that grows under its own name, so that a killed run leaves it. */
  public Path writesInPlace(String option, Path file) {
    inPlace.add(file);
    return writes(option, file);
  }

  public Path writes(Value name) {
    return writes(name.option(), name.path());
  }

  /** Declares a file that is read and then replaced, by a caller that checks what it holds. */
  public Path updates(Value name) {
    outputs.add(new Claim(name.option(), name.path(), List.of()));
    return name.path();
  }

  /** Opens a declared output, which is put in its place when the run has finished. */
  public OutputFile open(Path name) {
    var file = new OutputFile(name);
    opened.add(file);
    return file;
  }

  public void refuseClashes() {
    var paths = new OutputPaths(inputs);
    outputs.forEach(
        output -> paths.claim(output.option(), output.file(), output.protectedEndings()));
  }

  public void commit() {
    opened.forEach(OutputFile::finish);
    opened.forEach(OutputFile::commit);
    earlier.forEach(EarlierFile::discard);
    earlier.clear();
  }

  /** Refuses any output that cannot be written, and then makes way for those written in place. */
  public void prepare() {
    outputs.forEach(output -> OutputFile.requireWritable(output.file()));
    inPlace.forEach(file -> EarlierFile.setAside(file).ifPresent(earlier::add));
  }

  /** After a run that did not get to its end, puts each earlier file back or says where it is. */
  public void restoreEarlier(Consumer<String> user) {
    for (EarlierFile file : earlier) {
      if (!file.restore()) {
        user.accept(file.place() + " is unfinished; the earlier file is now " + file.aside());
      }
    }
    earlier.clear();
  }

  @Override
  public void close() {
    opened.forEach(OutputFile::close);
  }
}
