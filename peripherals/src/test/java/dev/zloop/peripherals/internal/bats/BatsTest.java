package dev.zloop.peripherals.internal.bats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.peripherals.internal.SystemRig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatsTest {
  private static final int BATE = 0;
  private static final int BATSR = 1;
  private static final int BATIE = 2;
  private static final int BATIF = 3;
  private static final PortType<Double> VOLTS = PortType.number("V");

  private final SystemRig bats = new SystemRig("bats", 0, Map.of("sensePin", "true"), false);

  private int statusAt(double volts) {
    bats.input("VSUP", VOLTS).set(volts);
    return bats.read(BATSR);
  }

  @ParameterizedTest
  @CsvSource({"0,5.5", "1,6.75", "2,7.75", "3,9"})
  void lowLevelHasFourTenthsOfAVoltOfHysteresis(int bvls, double level) {
    bats.write(BATE, bvls << 4 | 4);
    assertThat(List.of(0.01, -0.01, 0.39, 0.41).stream().map(over -> statusAt(level + over)))
        .containsExactly(0, 1, 1, 0);
  }

  @ParameterizedTest
  @CsvSource({"0,16.5", "1,27.5"})
  void highLevelHasAVoltOfHysteresis(int bvhs, double level) {
    bats.write(BATE, bvhs << 6 | 4);
    assertThat(List.of(-0.01, 0.01, -0.99, -1.01).stream().map(over -> statusAt(level + over)))
        .containsExactly(0, 2, 2, 0);
  }

  @Test
  void eitherChangeOfAConditionSetsItsFlagWhileEnabled() {
    bats.write(BATIE, 1);
    assertThat(statusAt(3)).isZero();
    bats.write(BATE, 4);
    assertThat(bats.level("request")).isTrue();
    bats.write(BATIF, 1);
    assertThat(bats.level("request")).isFalse();
    statusAt(12);
    assertThat(bats.read(BATIF)).isEqualTo(1);
  }

  @Test
  void theAdcGetsANinthOfTheChosenPin() {
    bats.input("VSENSE", VOLTS).set(18.0);
    statusAt(13.5);
    List<Double> seen = new ArrayList<>();
    for (int bate : new int[] {0, 8, 10}) {
      bats.write(BATE, bate);
      seen.add(bats.output("divided", VOLTS).get());
    }
    assertThat(seen).containsExactly(0.0, 1.5, 2.0);
  }
}
