package dev.zloop.peripherals.internal.adc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.peripherals.internal.IoBench;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdcTest {
  private static final int CTL = 0;
  private static final int STS = 2;
  private static final int TIM = 3;
  private static final int FMT = 4;
  private static final int FLWCTL = 5;
  private static final int EIE = 6;
  private static final int IE = 7;
  private static final int EIF = 8;
  private static final int IF = 9;
  private static final int CONIE = 0x0A;
  private static final int CONIF = 0x0C;
  private static final int IMDRI = 0x0E;
  private static final int EOLRI = 0x10;
  private static final int CBP = 0x1D;
  private static final int RBP = 0x21;
  private static final int CROFF1 = 0x25;
  private static final int SEQA = 0x80;
  private static final int TRIG = 0x40;
  private static final int RSTA = 0x20;
  private static final int LDOK = 0x10;
  private static final int RESTART_MODE = 0x8C00;
  private static final int TRIGGER_MODE = 0x8D00;
  private static final int COMMANDS = 0x1000;
  private static final int RESULTS = 0x1400;
  private static final int AN0_THEN_END = 0xC0D0_0000;

  /** 19 ADC clocks of two bus clocks each. */
  private static final int CONVERSION = 38;

  private final IoBench adc = new IoBench(new AdcFactory(), "ADC0", Map.of("channels", 4));

  @BeforeEach
  void configure() {
    adc.board.space().addMemory(Region.RAM, COMMANDS, 0x800);
    adc.board.space().write(CBP, 3, COMMANDS);
    adc.board.space().write(RBP, 3, RESULTS);
    adc.write(TIM, 0);
    adc.write(FMT, 0x84);
    adc.write(CROFF1, 8);
    volts("AN0", 1.25);
    volts("AN1", 2.5);
  }

  private void volts(String input, double volts) {
    adc.set(input, PortType.number("V"), volts);
  }

  private void start(int control, int... commands) {
    for (int i = 0; i < commands.length; i++) {
      adc.board.space().write(COMMANDS + 4 * i, 4, commands[i]);
    }
    adc.writeWord(CTL, control);
    adc.write(FLWCTL, RSTA);
  }

  private int result(int index) {
    return adc.readWord(RESULTS + 2 * index);
  }

  @ParameterizedTest
  @CsvSource({
    "0x84, 1.0, 819, 19", "0x04, 1.0, 0x3330, 19", "0x82, 1.0, 205, 18", "0x02, 1.0, 0x3340, 18",
    "0x80, 1.0, 51, 16", "0x00, 1.0, 0x3300, 16", "0x84, 6, 4095, 19", "0x84, -1, 0, 19"
  })
  void formatSetsTheResultAndTheTime(int format, double volts, int expected, int clocks) {
    adc.write(FMT, format);
    adc.writeWord(CONIE, 1);
    volts("AN0", volts);
    List<String> done = adc.log("done");
    start(TRIGGER_MODE, AN0_THEN_END);
    adc.run(100);
    assertThat(result(0)).isEqualTo(expected);
    assertThat(done).containsExactly(2 * clocks + ":true");
    assertThat(adc.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"20, 4095", "-1.5, 0"})
  void voltageThatNoPinCouldTakeIsClippedWithAWarning(double volts, int expected) {
    volts("AN0", volts);
    start(TRIGGER_MODE, AN0_THEN_END);
    adc.run(100);
    assertThat(result(0)).isEqualTo(expected);
    assertThat(adc.warnings).singleElement().asString().contains("ADC0.AN0 is at " + volts + " V");
  }

  @Test
  void inputIsTakenAsSamplingEnds() {
    adc.write(TIM, 2);
    start(TRIGGER_MODE, AN0_THEN_END | 6 << 11);
    adc.run(59);
    volts("AN0", 2.5);
    adc.run(1);
    volts("AN0", 5);
    adc.run(90);
    assertThat(result(0)).isEqualTo(2048);
  }

  @Test
  void referencesAndInternalChannels() {
    volts("VRH0", 2.5);
    start(TRIGGER_MODE, 0x0010_0000, 0x00C1_0000, 0x00C2_0000, 0xC0C9_0000);
    adc.run(4 * CONVERSION);
    assertThat(List.of(result(0), result(1), result(2))).containsExactly(2048, 4095, 2048);
    assertThat(adc.warnings).singleElement().asString().contains("channel 9", "ADC0.internal1");
  }

  @Test
  void restartModeNeedsATriggerForEachSequenceAndARestartForEachList() {
    start(RESTART_MODE, 0x43D0_0000, 0xC0D1_0000);
    adc.run(100);
    assertThat(result(0)).isZero();
    adc.set("trigger", true);
    adc.run(100);
    assertThat(adc.readWord(CONIF)).isEqualTo(0x08);
    adc.write(FLWCTL, TRIG);
    adc.run(100);
    assertThat(adc.readWord(CONIF)).isEqualTo(0x09);
    assertThat(List.of(result(0), result(1))).containsExactly(1024, 2048);
    adc.write(FLWCTL, TRIG);
    assertThat(adc.read(EIF)).isEqualTo(0x08);
  }

  @Test
  void resultListsAlternateAndAnUnservedFlagOverruns() {
    adc.write(IE, 0x40);
    start(TRIGGER_MODE | 0x40, AN0_THEN_END);
    adc.run(CONVERSION);
    assertThat(List.of(adc.read(EOLRI), adc.read(STS))).containsExactly(0, 0x48);
    assertThat(adc.level("error")).isFalse();
    volts("AN0", 2.5);
    adc.write(FLWCTL, TRIG);
    adc.run(CONVERSION);
    assertThat(List.of(result(0), result(8), adc.read(EOLRI))).containsExactly(1024, 2048, 0x40);
    assertThat(adc.level("error")).isTrue();
  }

  @Test
  void aConversionThatFindsItsEnabledFlagSetIsLost() {
    List<Long> lost = new ArrayList<>();
    adc.board
        .slot("ADC0")
        .interruptSources()
        .get(adc.board.output("ADC0.done"))
        .observe(
            new DeclaredSource.Observer() {
              @Override
              public void lost(long events) {
                lost.add(events);
              }

              @Override
              public void flagsRead(String register) {}

              @Override
              public void flagsCleared(String register, int bits) {}
            });
    adc.write(CONIE + 1, 1);
    start(TRIGGER_MODE, AN0_THEN_END);
    adc.run(CONVERSION);
    assertThat(lost).isEmpty();
    adc.write(FLWCTL, TRIG);
    adc.run(CONVERSION);
    assertThat(lost).containsExactly(1L);
  }

  @Test
  void loadOkSwapsCommandListsAndItsAbsenceIsFlagged() {
    adc.board.space().write(COMMANDS + 4 * 8, 4, 0xC0D1_0000);
    start(RESTART_MODE | 0x80, AN0_THEN_END);
    adc.write(FLWCTL, RSTA | LDOK);
    adc.write(FLWCTL, TRIG);
    adc.run(CONVERSION);
    assertThat(List.of(result(0), adc.read(EOLRI), adc.read(EIF))).containsExactly(2048, 0x80, 0);
    adc.write(FLWCTL, RSTA);
    assertThat(adc.read(EIF)).isEqualTo(0x02);
    adc.write(EIF, 0x02);
    assertThat(adc.read(EIF)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0x200, 2048, 1"})
  void abortEndsContinuousConversionAtTheNextResult(int store, int second, int index) {
    adc.write(IE, 0x80);
    start(TRIGGER_MODE | store, 0x00D0_0000, 0x80D1_0000);
    adc.run(3 * CONVERSION + 1);
    adc.writeWord(RESULTS + 2, 0);
    adc.write(FLWCTL, SEQA);
    assertThat(adc.read(FLWCTL)).isEqualTo(SEQA);
    List<String> aborted = adc.log("aborted");
    adc.run(200);
    assertThat(aborted).containsExactly(4 * CONVERSION + ":true");
    assertThat(List.of(result(1), adc.readWord(IMDRI))).containsExactly(second, index);
    assertThat(adc.hasEvents()).isFalse();
  }

  @Test
  void earlyRestartAbortsAndCarriesOn() {
    start(TRIGGER_MODE, AN0_THEN_END);
    adc.write(FLWCTL, RSTA);
    adc.run(2 * CONVERSION);
    assertThat(List.of(adc.read(EIF), adc.read(IF), result(0))).containsExactly(4, 0x80, 1024);
  }

  @ParameterizedTest
  @CsvSource({
    "0x5000, 0x1400, 0xC0D0, 0x80, cannot read", "0x1000, 0x0600, 0xC0D0, 0x80, cannot store",
    "0x1000, 0x1400, 0xC0D4, 0x40, CH_SEL", "0x1000, 0x1400, 0x00D0, 0x20, 64 commands"
  })
  void faultHaltsUntilASoftReset(int commands, int results, int command, int flag, String cause) {
    adc.board.space().write(CBP, 3, commands);
    adc.board.space().write(RBP, 3, results);
    adc.write(EIE, 0xFF);
    start(TRIGGER_MODE, command << 16);
    adc.run(70 * CONVERSION);
    adc.write(EIF, 0xFF);
    adc.write(FLWCTL, RSTA);
    assertThat(adc.read(EIF)).isEqualTo(flag);
    assertThat(adc.level("error")).isTrue();
    assertThat(adc.hasEvents()).isFalse();
    assertThat(adc.warnings).singleElement().asString().contains(cause);
    adc.writeWord(CTL, TRIGGER_MODE | 0x4000);
    assertThat(adc.level("error")).isFalse();
    assertThat(adc.readWord(CTL)).isEqualTo(TRIGGER_MODE);
  }

  @ParameterizedTest
  @CsvSource({
    "stopped, 0, 0, 0",
    "stopped, 0x10, 0, 1024",
    "waiting, 0x1010, 0, 1024",
    "waiting, 0, 1024, 1024"
  })
  void lowPowerAbortsAndCanRestart(String mode, int control, int during, int after) {
    start(TRIGGER_MODE | control, AN0_THEN_END);
    adc.set(mode, true);
    adc.run(100);
    assertThat(result(0)).isEqualTo(during);
    adc.set(mode, false);
    adc.run(100);
    assertThat(result(0)).isEqualTo(after);
  }

  @Test
  void ignoredWritesWarn() {
    start(0x8500, AN0_THEN_END);
    adc.write(FMT, 0);
    assertThat(adc.read(FMT)).isEqualTo(0x84);
    assertThat(adc.hasEvents()).isFalse();
    assertThat(adc.warnings)
        .containsExactly(
            "ADC0FLWCTL ignores writes unless ACC_CFG is 2 or 3",
            "ADC0FMT ignores writes while ADC_EN is set");
  }
}
