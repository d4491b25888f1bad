package dev.zloop.bus.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0|0 frames",
        "1|1 frame",
        "999|999 frames",
        "1000|1,000 frames",
        "123456789|123,456,789 frames",
        "-123|-123 frames"
      })
  void groupsThousandsAndAgreesInNumber(long count, String expected) {
    assertThat(Counts.of(count, "frame")).isEqualTo(expected);
  }
}
