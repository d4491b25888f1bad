package dev.zloop.ecu.internal.coverage;

import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Counts what a chip executes from now on, and maps that to the source. Restoring a snapshot takes
 * no count back. It keeps no state itself, so a chip may have several.
 */
public final class CoverageRecorder {
  private record Counts(Instruction instruction, long executed, long taken) {}

  private final transient Chip chip;
  private final transient ExecutionCounts counts;

  public CoverageRecorder(Chip chip) {
    this.chip = chip;
    counts = chip.cpu().countExecutions();
  }

  /** Whether the firmware has any source lines to cover. */
  public boolean hasLines() {
    return !chip.images().debugInfo().lines().rows().isEmpty();
  }

  /** Forgets what has run so far. */
  public void clear() {
    counts.clear();
  }

  /** Runs something whose executions do not count. */
  public <T> T excluding(Supplier<T> run) {
    var before = new ExecutionCounts();
    before.add(counts);
    try {
      return run.get();
    } finally {
      counts.clear();
      counts.add(before);
    }
  }

  /** Adds what another chip with the same firmware has executed. */
  public void add(CoverageRecorder other) {
    counts.add(other.counts);
  }

  /** The counts so far, for every file of the firmware. Call it between runs. */
  public Coverage read() {
    NavigableMap<Integer, Counts> executed = executed();
    var coverage = new Coverage();
    for (Routine routine : Routine.allOf(chip.images())) {
      count(routine, executed).forEach((file, counted) -> coverage.add(pathOf(file), counted));
    }
    return coverage;
  }

  /** What has run of the images. Other code that was programmed in their place does not count. */
  private NavigableMap<Integer, Counts> executed() {
    LoadedImages images = chip.images();
    NavigableMap<Integer, Counts> executed = new TreeMap<>();
    for (List<ExecutionCounts.Counter> versions : counts.read().values()) {
      for (ExecutionCounts.Counter counter : versions) {
        Instruction instruction = counter.instruction();
        int address = instruction.address();
        // Code that start-up copies to RAM is not in the image at its own address.
        if (!images.isLoaded(address)
            || instruction.equals(Decoder.decode(images::byteAt, address))) {
          executed.merge(
              address,
              new Counts(instruction, counter.executed(), counter.taken()),
              (a, b) -> new Counts(instruction, a.executed + b.executed, a.taken + b.taken));
        }
      }
    }
    return executed;
  }

  /**
   * A line counts as often as its most executed instruction. Instructions whose line the optimiser
   * has lost count for none, but their branches must not go missing.
   */
  private Map<SourceFile, FileCoverage> count(
      Routine routine, NavigableMap<Integer, Counts> executed) {
    NavigableMap<Integer, Counts> code = new TreeMap<>();
    for (Instruction instruction : routine.instructions()) {
      code.put(instruction.address(), new Counts(instruction, 0, 0));
    }
    code.putAll(executed.subMap(routine.start(), routine.end()));
    Map<SourceFile, FileCoverage> files = new HashMap<>();
    for (LineTable.Row row : routine.rows()) {
      FileCoverage file = fileIn(files, row.line());
      int line = row.line().number();
      long own = row.start() == row.end() ? arrivals(row.start(), routine, code) : 0;
      if (!row.stray()) {
        file.lines.merge(line, own, Math::max);
      }
      for (Counts each : code.subMap(row.start(), row.end()).values()) {
        if (!row.stray()) {
          file.lines.merge(line, each.executed, Math::max);
        }
        if (each.instruction.operation().isConditionalBranch()) {
          file.lines.putIfAbsent(line, 0L);
          file.branches
              .computeIfAbsent(line, unused -> new ArrayList<>())
              .add(new FileCoverage.Branch(each.taken, each.executed - each.taken));
        }
      }
    }
    routine
        .opening()
        .ifPresent(
            line -> {
              FileCoverage file = fileIn(files, line);
              int last = file.lines.isEmpty() ? 0 : file.lines.lastKey();
              long calls = arrivals(routine.start(), routine, code);
              file.functions.put(
                  routine.name(),
                  new FileCoverage.Function(line.number(), Math.max(last, line.number()), calls));
            });
    return files;
  }

  /** A loop that begins at a function's first instruction does not call the function. */
  private static long arrivals(int address, Routine routine, NavigableMap<Integer, Counts> code) {
    Counts first = code.get(address);
    long count = first == null ? 0 : first.executed;
    if (address == routine.start() && count > 0) {
      for (Counts each : code.values()) {
        Instruction instruction = each.instruction;
        if (!ControlFlow.isCall(instruction)
            && ControlFlow.target(instruction).orElse(-1) == address) {
          count -= instruction.operation().isConditionalBranch() ? each.taken : each.executed;
        }
      }
      // A run that ended just after the jump back has counted the jump and not its target.
      count = Math.max(count, 1);
    }
    return count;
  }

  private FileCoverage fileIn(Map<SourceFile, FileCoverage> files, SourceLine line) {
    return files.computeIfAbsent(
        line.file(), file -> new FileCoverage(chip.sources().find(file).isPresent()));
  }

  private String pathOf(SourceFile file) {
    return chip.sources()
        .find(file)
        .map(path -> path.toString().replace('\\', '/'))
        .orElse(file.path());
  }
}
