package dev.zloop.bench.internal.output;

import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** The files of one run. No output replaces an input, and each appears whole or not at all. */
public final class RunFiles implements AutoCloseable {
  private static final List<String> INPUT_ENDINGS =
      List.of(
          ".elf", ".abs", ".sx", ".s19", ".srec", ".hex", ".s", ".asm", ".inc", ".yaml", ".yml",
          ".fmu", ".py");

  /** {@code streams} is false for an output that is written whole at the end. */
  private record Output(String option, Path file, List<String> protectedEndings, boolean streams) {}

  // Standard input may be redirected from a file, which an output must not replace either.
  private final List<Path> inputs = new ArrayList<>(List.of(Path.of("/dev/stdin")));
  private final List<Output> outputs = new ArrayList<>();
  private final List<OutputFile> opened = new ArrayList<>();
  private final List<OutputFile> reports = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private final List<Path> inPlace = new ArrayList<>();
  private final List<Path> mutedInRepeats = new ArrayList<>();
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
    outputs.add(new Output(option, file, INPUT_ENDINGS, true));
    return file;
  }

  /** Declares an output that grows under its own name, so that a killed run leaves it. */
  public Path writesInPlace(String option, Path file) {
    inPlace.add(file);
    return writes(option, file);
  }

  /** As {@link #writesInPlace}, for a writer that leaves out what a run repeats. */
  public Path writesUnlessRepeating(String option, Path file) {
    mutedInRepeats.add(file);
    return writesInPlace(option, file);
  }

  public Path writes(Value name) {
    return writes(name.option(), name.path());
  }

  /** Declares an output that is written whole at the end, so that a run with it can be rewound. */
  public Path writesAtEnd(Value name) {
    outputs.add(new Output(name.option(), name.path(), INPUT_ENDINGS, false));
    return name.path();
  }

  /** Declares a file that is read and then replaced, by a caller that checks what it holds. */
  public Path updates(Value name) {
    outputs.add(new Output(name.option(), name.path(), List.of(), false));
    return name.path();
  }

  /** Opens a declared output, which is put in its place when the run has finished. */
  public OutputFile open(Path name) {
    var file = new OutputFile(name);
    opened.add(file);
    return file;
  }

  /**
   * Opens a declared output that tells of the others, and so needs a {@link #commit} of its own.
   */
  public OutputFile openReport(Path name) {
    var file = new OutputFile(name);
    reports.add(file);
    return file;
  }

  /** Refuses an output that is written as the run goes, since it cannot go back in time. */
  public void requireRewindable(boolean onlyToRepeat) {
    for (Output output : outputs) {
      if (output.streams() && !(onlyToRepeat && mutedInRepeats.contains(output.file()))) {
        throw new InputException(
            "cannot save the bench: "
                + output.option()
                + " writes "
                + output.file()
                + " as the run goes, which a restore cannot undo; leave that output out");
      }
    }
  }

  /** Whether {@link #requireRewindable} accepts a client that only repeats. */
  public boolean isRewindable() {
    return outputs.stream()
        .allMatch(output -> !output.streams() || mutedInRepeats.contains(output.file()));
  }

  public void refuseClashes() {
    var paths = new OutputPaths(inputs);
    outputs.forEach(
        output -> paths.claim(output.option(), output.file(), output.protectedEndings()));
  }

  /** Puts all but the reports in their places. One that fails does not hold up the others. */
  public void commitAll() {
    opened.forEach(this::commit);
    earlier.forEach(file -> attempt(file::discard));
    earlier.clear();
  }

  public void commit(OutputFile file) {
    attempt(file::commit);
  }

  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      failures.add(String.valueOf(e.getMessage()));
    }
  }

  /** A message for each output that could not be put in its place. */
  public List<String> failures() {
    return Collections.unmodifiableList(failures);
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
    reports.forEach(OutputFile::close);
  }
}
