package dev.zloop.peripherals.internal.ssg;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.peripherals.internal.IoBench;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundGeneratorTest {
  private static final int CR = 0;
  private static final int ADC = 1;
  private static final int TONE = 4;
  private static final int IE = 0xD;
  private static final int IF = 0xE;
  private static final int AMPB = 0x10;

  private final IoBench ssg = new IoBench(new SoundGeneratorFactory(), "SSG0", Map.of());

  /** A PWM period of 10 ticks, 4 of them high, in a tone of 40 ticks that lasts 3 periods. */
  @BeforeEach
  void prepareANote() {
    ssg.writeWord(2, 9);
    ssg.writeWord(TONE, 1);
    ssg.writeWord(6, 4);
    ssg.write(0xC, 2);
  }

  @Test
  void theToneIsMixedWithTheVolume() {
    List<String> edges = ssg.log("SGT");
    ssg.write(CR, 0x82);
    ssg.run(41);
    assertThat(edges).containsExactly("0:true", "4:false", "10:true", "14:false", "40:true");
    assertThat(ssg.output("frequency", PortType.number("Hz")).get()).isEqualTo(25_000);
    assertThat(ssg.output("volume", PortType.number("")).get()).isEqualTo(0.4);
  }

  @Test
  void theNextNoteStartsWhenThisOneEnds() {
    ssg.write(IE, 1);
    ssg.write(CR, 0x82);
    assertThat(ssg.read(CR)).isEqualTo(0x80);
    ssg.write(IF, 1);
    List<String> requests = ssg.log("request");
    List<String> tones = ssg.log("frequency");
    ssg.writeWord(TONE, 4);
    ssg.write(CR, 0x82);
    ssg.run(1000);
    ssg.write(CR, 0x81);
    assertThat(tones).containsExactly("120:10000.0", "1000:0.0");
    assertThat(requests).containsExactly("120:true");
  }

  @ParameterizedTest
  @CsvSource({
    "0x80, 9, 7 9 9",
    "0x81, 0, 1 0 0",
    "0x84, 15, 9 15 15",
    "0x85, 1, 2 1 1",
    "0x82, 6, 5 6 6"
  })
  void attackAndDecayRunToTheThreshold(int mode, int threshold, String amplitudes) {
    ssg.write(ADC, mode);
    ssg.writeWord(8, 3);
    ssg.writeWord(0xA, threshold);
    ssg.write(CR, 0x82);
    for (String expected : amplitudes.split(" ", -1)) {
      ssg.run(120);
      assertThat(ssg.readWord(AMPB)).isEqualTo(Integer.parseInt(expected));
    }
  }
}
