package dev.zloop.peripherals.internal.stepper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.peripherals.internal.IoBench;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotorControllerTest {
  private static final int MCCTL0 = 0;
  private static final int MCCTL1 = 1;
  private static final int MCPER = 2;
  private static final int MCCC0 = 0x10;
  private static final int MCDC0 = 0x20;
  private static final int MCDC1 = 0x22;

  private final IoBench mc = new IoBench(new MotorControllerFactory(), "MC", Map.of("channels", 4));

  /** The pin at each of the next ticks: 1, 0, or z. */
  private String trace(String pin, int ticks) {
    var text = new StringBuilder();
    for (int i = 0; i < ticks; i++) {
      text.append("z01".charAt(mc.output(pin, PortType.DRIVE).get().ordinal()));
      mc.run(1);
    }
    return text.toString();
  }

  private double duty(int channel) {
    return mc.output("duty" + channel, PortType.number("")).get();
  }

  @ParameterizedTest
  @CsvSource({
    "left, 0, 0, 0x90, 3, minus0, 0001111100011111",
    "the other pin, 0, 0, 0x90, 3, plus0, 1111111111111111",
    "negative, 0, 0, 0x90, 0x8003, plus0, 0001111100011111",
    "recirculating low, 0, 0x80, 0x90, 3, plus0, 1110000011100000",
    "right, 0, 0, 0xA0, 3, minus0, 1111100011111000",
    "centre, 0, 0, 0xB0, 3, minus0, 0001111111111000",
    "delayed, 0, 0, 0xA2, 3, minus0, 1111111000111110",
    "full duty, 0, 0, 0x90, 9, minus0, 0000000000000000",
    "dither, 4, 0, 0x90, 3, minus0, 0111001101110011",
    "prescaled, 0x20, 0, 0x90, 3, minus0, 0000001111111111",
    "half bridge, 0, 0, 0x50, 0x8003, plus0, 0001111100011111",
    "its free pin, 0, 0, 0x50, 3, minus0, zzzzzzzzzzzzzzzz"
  })
  void pinsFollowTheMode(
      String name, int control0, int control1, int channel, int duty, String pin, String expected) {
    mc.write(MCCTL0, control0);
    mc.write(MCCTL1, control1);
    mc.write(MCCC0, channel);
    mc.writeWord(MCDC0, duty);
    mc.writeWord(MCPER, 8);
    assertThat(trace(pin, 16)).as(name).isEqualTo(expected);
  }

  @Test
  void aDualBridgeTakesBothDutiesAtTheOverflowAfterTheOddOne() {
    mc.writeWord(MCCC0, 0xD0D0);
    mc.writeWord(MCPER, 100);
    mc.writeWord(MCDC0, 25);
    mc.run(250);
    mc.writeWord(MCDC1, 0x8000 | 50);
    mc.run(49);
    assertThat(List.of(duty(0), duty(1))).containsExactly(0.0, 0.0);
    assertThat(mc.readWord(MCDC0)).isEqualTo(25);
    mc.run(1);
    assertThat(List.of(duty(0), duty(1))).containsExactly(0.25, -0.5);
  }

  @Test
  void fastModeTakesSignAndDutyInOneByte() {
    mc.write(MCCTL0, 0x08);
    mc.write(MCCC0, 0x90);
    mc.write(MCDC0, 0x80 | 5);
    mc.writeWord(MCPER, 80);
    assertThat(duty(0)).isEqualTo(-0.25);
    assertThat(mc.read(MCDC0)).isEqualTo(0x85);
  }

  @Test
  void overflowsKeepTheirPhaseWhileNobodyListens() {
    mc.writeWord(MCPER, 100);
    mc.run(1030);
    assertThat(mc.hasEvents()).isFalse();
    mc.write(MCCTL0, 1);
    mc.write(MCCTL1, 1);
    List<String> requests = mc.log("request");
    mc.run(100);
    assertThat(requests).containsExactly("1100:true");
  }

  @Test
  void waitModeCanStopTheCounterAndFreeThePins() {
    mc.write(MCCTL0, 0x10);
    mc.write(MCCC0, 0x90);
    mc.writeWord(MCDC0, 3);
    mc.writeWord(MCPER, 8);
    mc.run(1);
    mc.set("waiting", true);
    assertThat(trace("minus0", 5)).isEqualTo("zzzzz");
    mc.set("waiting", false);
    assertThat(trace("minus0", 8)).isEqualTo("00111110");
  }
}
