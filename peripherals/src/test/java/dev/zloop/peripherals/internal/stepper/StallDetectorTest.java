package dev.zloop.peripherals.internal.stepper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Drive;
import dev.zloop.bus.PortType;
import dev.zloop.peripherals.internal.IoBench;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StallDetectorTest {
  private static final int RTZCTL = 0;
  private static final int MDCCTL = 1;
  private static final int SSDCTL = 2;
  private static final int SSDFLG = 3;
  private static final int MDCCNT = 4;
  private static final int ITGACC = 6;

  private final IoBench ssd = new IoBench(new StallDetectorFactory(), "SSD0", Map.of());

  private void integrate(double emf, int control) {
    ssd.set("emf", PortType.number(""), emf);
    ssd.write(SSDCTL, 0xC0);
    ssd.write(RTZCTL, control);
  }

  @Test
  void oneCountDownEndsInARequest() {
    List<String> requests = ssd.log("request");
    ssd.write(MDCCTL, 0x84);
    ssd.writeWord(MDCCNT, 10);
    ssd.run(64 * 4);
    assertThat(ssd.readWord(MDCCNT)).isEqualTo(6);
    ssd.run(1000);
    assertThat(requests).containsExactly("640:true");
    assertThat(ssd.readWord(MDCCNT)).isZero();
    assertThat(ssd.hasEvents()).isFalse();
  }

  @Test
  void modulusModeReloads() {
    ssd.write(MDCCTL, 0xD4);
    ssd.writeWord(MDCCNT, 2);
    ssd.write(MDCCTL, 0xDC);
    List<String> requests = ssd.log("request");
    ssd.run(1100);
    ssd.write(SSDFLG, 0x80);
    ssd.run(1000);
    assertThat(requests).containsExactly("1024:true", "1100:false", "2048:true");
  }

  @ParameterizedTest
  @CsvSource({"0.25, 0x80, 250", "0.25, 0x90, -250", "-7, 0x80, -1000", "0.25, 0, 0"})
  void theSumFollowsTheInducedVoltage(double emf, int control, int sum) {
    integrate(emf, control);
    ssd.run(8 * 1000);
    assertThat((short) ssd.readWord(ITGACC)).isEqualTo((short) sum);
    assertThat(ssd.warnings).isEmpty();
  }

  @Test
  void theSumSticksAtItsLimit() {
    ssd.write(MDCCTL, 0x01);
    List<String> requests = ssd.log("request");
    integrate(1, 0x80);
    ssd.run(8 * 40_000);
    ssd.set("emf", PortType.number(""), -1.0);
    ssd.run(800);
    assertThat(ssd.readWord(ITGACC)).isEqualTo(0x7FFF);
    assertThat(requests).containsExactly(8 * 32_768 + ":true");
  }

  @Test
  void aMissingMotorIsMentioned() {
    integrate(0, 0x80);
    assertThat(ssd.warnings).singleElement().asString().contains("SSD0.emf");
  }

  @ParameterizedTest
  @CsvSource({
    "0, cosPlus, cosMinus",
    "1, sinPlus, sinMinus",
    "2, cosMinus, cosPlus",
    "3, sinMinus, sinPlus"
  })
  void eachStepDrivesOneCoil(int step, String high, String low) {
    integrate(0.5, 0x40 | step);
    for (String pin : List.of("cosMinus", "cosPlus", "sinMinus", "sinPlus")) {
      assertThat(ssd.output(pin, PortType.DRIVE).get())
          .isEqualTo(pin.equals(high) ? Drive.HIGH : pin.equals(low) ? Drive.LOW : Drive.FLOATING);
    }
  }
}
