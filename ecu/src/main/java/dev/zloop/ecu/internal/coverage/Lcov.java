package dev.zloop.ecu.internal.coverage;

import java.util.List;
import java.util.Map;

/** The tracefile that {@code genhtml} reads. */
final class Lcov {
  private final StringBuilder text = new StringBuilder();

  private Lcov() {}

  static String text(Map<String, FileCoverage> files) {
    var writer = new Lcov();
    files.forEach(writer::write);
    return writer.text.toString();
  }

  private void write(String path, FileCoverage file) {
    record("TN", "");
    record("SF", path.replaceAll("\\p{Cntrl}", "?"));
    file.functions.forEach((name, function) -> record("FN", function.line() + "," + field(name)));
    file.functions.forEach(
        (name, function) -> record("FNDA", function.calls() + "," + field(name)));
    totals("FN", file.functionShare());
    file.branches.forEach(this::branches);
    totals("BR", file.branchShare());
    file.lines.forEach((line, count) -> record("DA", line + "," + count));
    totals("L", file.lineShare());
    text.append("end_of_record\n");
  }

  /** A dash stands for a branch that was never reached. */
  private void branches(int line, List<FileCoverage.Branch> branches) {
    for (int block = 0; block < branches.size(); block++) {
      FileCoverage.Branch branch = branches.get(block);
      boolean reached = branch.waysCovered() > 0;
      record("BRDA", line + "," + block + ",0," + (reached ? branch.taken() : "-"));
      record("BRDA", line + "," + block + ",1," + (reached ? branch.notTaken() : "-"));
    }
  }

  private void totals(String prefix, Share share) {
    record(prefix + "F", Long.toString(share.total()));
    record(prefix + "H", Long.toString(share.covered()));
  }

  private void record(String type, String fields) {
    text.append(type).append(':').append(fields).append('\n');
  }

  /** The format has no way to quote. */
  private static String field(String name) {
    return name.replaceAll("[,\\p{Cntrl}]", "_");
  }
}
