package dev.zloop.bench.internal.interrupts.finding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FindingsTest {
  @Test
  void aPatternThatFirstMatchesPastTheLimitIsNotCalledUnused() {
    var findings = new Findings(finding -> {});
    List.of("early*", "late", "absent").forEach(findings::suppress);
    for (int number = 0; number < 500; number++) {
      findings.add(Finding.Kind.WARNING, "early" + number, 0, () -> "");
    }
    findings.add(Finding.Kind.WARNING, "late", 0, () -> "");

    assertThat(findings.suppressed()).hasSize(500);
    assertThat(findings.unusedSuppressions()).containsExactly("absent");
  }
}
