package dev.zloop.peripherals.internal.pmf;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The top output would be on all the time, and half periods end every 5 ticks. */
class PmfFaultTest extends PmfRig {
  @BeforeEach
  void run() {
    pmf.write(FQCA, 0xF0);
    pmf.write(FEN, 0x5F);
    pmf.write(FIE, 0x5F);
    pmf.write(DMP0, 0x0F);
    start(5, 0, 5, 0);
    pmf.run(1);
  }

  @Test
  void aDisabledOrUnmappedInputLeavesTheOutput() {
    pmf.write(FEN, 0x40);
    pmf.set("FAULT0", true);
    assertThat(pmf.read(FIF)).isZero();
    pmf.set("FAULT5", true);
    assertThat(pmf.read(FIF)).isEqualTo(0x40);
    assertThat(pmf.level("fault")).isTrue();
    assertThat(draw(2)).isEqualTo("TT");
  }

  @Test
  void automaticModeRecoversAtTheFirstHalfPeriodWithTheInputLow() {
    pmf.write(FMOD, 0x02);
    pmf.set("FAULT1", true);
    assertThat(draw(6)).isEqualTo("......");
    pmf.set("FAULT1", false);
    assertThat(draw(5)).isEqualTo("...TT");
    assertThat(pmf.read(FIF)).isEqualTo(2);
  }

  @Test
  void manualModeAlsoWaitsForTheFlagToBeCleared() {
    pmf.set("FAULT1", true);
    pmf.set("FAULT1", false);
    assertThat(draw(11)).doesNotContain("T");
    pmf.write(FIF, 2);
    assertThat(draw(5)).isEqualTo("...TT");
  }

  @ParameterizedTest
  @CsvSource({"0,0x55,..TT", "2,0x55,..TT", "1,0x55,....", "3,0x55,....", "0,0,...."})
  void onlyFilteredInputs0And2RecoverWhileStillHigh(int input, int qsmp, String expected) {
    pmf.write(QSMP1, qsmp);
    pmf.set("FAULT" + input, true);
    assertThat(draw(7)).doesNotContain("T");
    pmf.write(FIF, 0x0F);
    assertThat(draw(4)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"1,5", "2,10", "3,15"})
  void theFilterDelaysOnlyTheFlag(int qsmp, int samples) {
    pmf.write(QSMP1, qsmp);
    pmf.set("FAULT0", true);
    assertThat(draw(samples - 1)).doesNotContain("T");
    pmf.set("FAULT0", false);
    pmf.set("FAULT0", true);
    pmf.run(samples - 1);
    assertThat(pmf.read(FIF)).isZero();
    pmf.run(1);
    assertThat(pmf.read(FIF)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0x10,0x10,T", "0x20,0x20,.", "0x30,0x30,b"})
  void input4CanForceALevel(int top, int bottom, String expected) {
    pmf.write(DMP0, top);
    pmf.write(DMP0 + 1, bottom);
    pmf.write(OUTF, 2);
    pmf.set("FAULT4", true);
    assertThat(draw(1)).isEqualTo(expected);
  }

  @Test
  void aFaultOverridesSoftwareAndWithTheGeneratorOffRecoversAtOnce() {
    pmf.write(ENCA, 0);
    pmf.write(OUTB, 1);
    pmf.write(OUTC, 3);
    pmf.write(FMOD, 1);
    pmf.set("FAULT0", true);
    assertThat(draw(1)).isEqualTo(".");
    pmf.set("FAULT0", false);
    assertThat(draw(1)).isEqualTo("T");
  }
}
