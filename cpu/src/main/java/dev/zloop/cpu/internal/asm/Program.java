package dev.zloop.cpu.internal.asm;

import java.util.List;
import java.util.Map;

/**
 * What the assembler makes of a source file.
 *
 * @param segments in order of address, neither overlapping nor touching
 * @param labels the address of each label in order of definition, without numeric and .L labels
 * @param constants the last value of each symbol given one by the source or from outside
 * @param lines where each instruction comes from, in the order of the source
 * @param sizes for a name in RAM, the bytes of the line of data that follows it
 */
public record Program(
    List<Segment> segments,
    Map<String, Integer> labels,
    Map<String, Long> constants,
    List<Line> lines,
    Map<String, Integer> sizes) {
  /** The instructions of one line. Those of a macro belong to the line that calls it. */
  public record Line(int start, int end, String file, int number) {}
}
