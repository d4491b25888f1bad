package dev.zloop.bench.internal.inputs;

import java.util.Map;
import java.util.OptionalLong;

/**
 * How to read a table that was not written for zloop, such as an oscilloscope's.
 *
 * @param time the heading of the time column; empty for one that says so itself
 * @param timeUnit that of times with none; empty to take it from the table
 * @param columns ports by heading, with all other columns ignored; empty if headings are ports
 * @param start the time in the run of the first row; empty if times stand as they are
 */
public record TableLayout(
    String time, String timeUnit, Map<String, String> columns, OptionalLong start) {
  public static final TableLayout PLAIN = new TableLayout("", "", Map.of(), OptionalLong.empty());
}
