package dev.zloop.peripherals.internal.pmsm;

import static dev.zloop.peripherals.internal.pmsm.MotorRig.FLUX;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.HELD;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.HIGH_A;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.HIGH_B;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.HIGH_C;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.INERTIA;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LD;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LOW_A;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LOW_B;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LOW_C;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LQ;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.POLE_PAIRS;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.R;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.RPM;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.SUPPLY;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.waveform;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults of the motor and its bridge, and settings and inputs that cannot be. */
class MotorFaultsTest {
  private static final double FET = 0.002;
  private static final double SHORT = 0.02;

  private static MotorRig shorted(String place, Object rpm) {
    var motor =
        new MotorRig(
            "inertia",
            HELD,
            "lq",
            LD,
            "short",
            place,
            "short-resistance",
            SHORT,
            "initial-speed",
            rpm);
    motor.set("short", true);
    return motor;
  }

  @Test
  void aLockStopsTheShaftUntilItIsReleased() {
    var motor = new MotorRig("initial-speed", 500);
    motor.set("load", -0.01);
    motor.set("locked", true);
    motor.run(Time.millis(10));
    assertThat(motor.get("position")).isZero();
    motor.set("locked", false);
    motor.run(Time.millis(10));
    assertThat(motor.get("speed") / RPM).isCloseTo(0.01 / INERTIA * 0.01, within(1e-6));
  }

  @Test
  void anOpenPhaseLosesItsCurrentAndLeavesTheOthersInSeries() {
    var motor = new MotorRig("inertia", HELD);
    motor.gates(HIGH_A | LOW_B | LOW_C);
    motor.run(Time.millis(5));
    motor.set("openB", true);
    motor.run(Time.micros(100));
    assertThat(motor.get("ib")).isCloseTo(0, within(1e-9));
    motor.run(Time.millis(20));
    assertThat(motor.get("ia")).isCloseTo(SUPPLY / (2 * R), within(1e-6));
    motor.set("openA", true);
    motor.run(Time.micros(100));
    assertThat(motor.get("ic")).isZero();
    assertThat(motor.sample("phase0")).isCloseTo(SUPPLY, within(1e-9));
  }

  @Test
  void aShortBetweenPhasesTakesItsCurrentThroughTwoFetsAndTheShunt() {
    MotorRig motor = shorted("a-b", 0);
    motor.gates(HIGH_A | LOW_B);
    double current = SUPPLY / (SHORT + 2 * FET);
    assertThat(motor.sample("sense0")).isCloseTo(2.5 + 0.02 * current, within(1e-6));
    assertThat(motor.sample("drop0")).isCloseTo(FET * current, within(1e-6));
    assertThat(motor.sample("drop1")).isCloseTo(FET * current, within(1e-6));
    motor.run(Time.millis(20));
    double parallel = 1 / (1 / SHORT + 1 / (2 * (R - FET)));
    assertThat(motor.get("supplyCurrent")).isCloseTo(SUPPLY / (parallel + 2 * FET), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"c-ground, 16, 1, 0", "c-supply, 32, 1, 1", "c-ground, 32, 0, 0"})
  void aShortToGroundBypassesTheShuntAndOneToTheSupplyDoesNot(
      String place, int fets, int drawn, int sensed) {
    MotorRig motor = shorted(place, 0);
    motor.gates(fets);
    motor.run(Time.micros(100));
    double current = SUPPLY / (SHORT + FET);
    assertThat(motor.get("supplyCurrent")).isCloseTo(drawn * current, within(1e-6));
    assertThat(motor.sample("sense0")).isCloseTo(2.5 + sensed * 0.02 * current, within(1e-6));
  }

  @Test
  void aShortBrakesACoastingMotorWithACurrentThatCirclesThroughIt() {
    MotorRig motor = shorted("b-c", 600);
    motor.run(Time.millis(20));
    double peak = 0;
    for (int step = 0; step < 250; step++) {
      motor.run(Time.micros(100));
      peak = Math.max(peak, motor.get("peakCurrent"));
      assertThat(motor.get("ia")).isCloseTo(0, within(1e-9));
      assertThat(motor.get("supplyCurrent")).isZero();
    }
    double w = 600 / RPM * POLE_PAIRS;
    double impedance = Math.hypot(2 * (R - FET) + SHORT, 2 * w * LD);
    assertThat(peak).isCloseTo(Math.sqrt(3) * FLUX * w / impedance, withinPercentage(0.002));
  }

  @Test
  void aDesaturatedFetIsShownAtTheEdgeThatTurnsItOn() {
    MotorRig motor = shorted("a-ground", 0);
    List<Long> times = new ArrayList<>();
    motor.watch("drop0", volts -> times.add(motor.now()));
    motor.set("dropLimitHigh", 0.35);
    motor.gates(waveform(0, 0, 12_345, HIGH_A));
    motor.run(Time.micros(50));
    assertThat(times).containsExactly(Time.nanos(12_345));
  }

  @Test
  void whateverTheGatesAndFaultsNoEnergyAppearsAndTerminalsKeepToTheRails() {
    var random = new Random(7);
    for (Inverter.Short place : Inverter.Short.values()) {
      var motor =
          new MotorRig(
              "short",
              place.name().replace('_', '-'),
              "short-resistance",
              random.nextBoolean() ? 0.01 : 5,
              "diode-drop",
              0.6,
              "initial-speed",
              2500,
              "output-step",
              1e-5,
              "back-emf",
              random.nextBoolean() ? "sinusoidal" : "trapezoidal");
      double stored = stored(motor);
      for (int round = 0; round < 1500; round++) {
        int fets = random.nextInt(64) & random.nextInt(64);
        motor.gates(fets & ~(fets << 1 & (LOW_A | LOW_B | LOW_C)));
        if (round % 20 == 0) {
          motor.set("short", random.nextInt(3) > 0);
          List.of("openA", "openB", "openC")
              .forEach(open -> motor.set(open, random.nextInt(6) == 0));
        }
        for (int step = random.nextInt(10); step >= 0; step--) {
          motor.run(Time.micros(10));
          double supplied = 1e-5 * SUPPLY * motor.get("supplyCurrent");
          // Cutting a salient motor's phase can leave the others with more than the three had.
          if (round % 20 != 0) {
            assertThat(stored(motor)).isLessThan(stored + supplied + 1e-7);
          }
          stored = stored(motor);
          for (String terminal : List.of("phase0", "phase1", "phase2")) {
            assertThat(motor.sample(terminal)).isBetween(-0.7, SUPPLY + 0.7);
          }
        }
      }
    }
  }

  private static double stored(MotorRig motor) {
    return INERTIA * Math.pow(motor.get("speed") / RPM, 2) / 2
        + 0.75 * (LD * Math.pow(motor.get("id"), 2) + LQ * Math.pow(motor.get("iq"), 2));
  }

  @Test
  void shootThroughIsReportedOnceAtItsEdgeCountedAndDrawsItsCurrent() {
    var motor = new MotorRig();
    List<Long> times = new ArrayList<>();
    motor.watch("shootThroughs", count -> times.add(motor.now()));
    motor.gates(
        waveform(
            0, LOW_B, 20_000, LOW_B | HIGH_B, 21_000, HIGH_B, 70_000, LOW_B | HIGH_B, 71_000, 0));
    motor.run(Time.micros(100));
    assertThat(times).containsExactly(Time.micros(20), Time.micros(70));
    assertThat(motor.warnings)
        .containsExactly("shoot-through in phase B of motor: both of its FETs are on");
    assertThat(motor.get("supplyCurrent")).isCloseTo(SUPPLY / (2 * FET) * 2 / 100, within(1e-6));
  }

  @Test
  void anOverlapThatIsWithdrawnInTimeIsNotReported() {
    var motor = new MotorRig();
    motor.gates(waveform(0, LOW_B, 20_000, LOW_B | HIGH_B));
    motor.run(Time.micros(19));
    motor.gates(LOW_B);
    motor.run(Time.micros(100));
    assertThat(motor.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "49, 1", "50, 0"})
  void tooShortADeadTimeIsShootThroughWhereverTheWaveformIsReplaced(int nanos, int count) {
    Waveform gates =
        nanos == 0
            ? waveform(0, LOW_C, 1000, HIGH_C)
            : waveform(0, LOW_C, 1000, 0, 1010, HIGH_A, 1000 + nanos, HIGH_A | HIGH_C);
    for (int replaced : new int[] {500, 1000, 1005, 1020, 1000 + nanos, 2000}) {
      var motor = new MotorRig();
      motor.gates(gates);
      motor.run(Time.nanos(replaced));
      long[] times = new long[gates.size() + 1];
      int[] bits = new int[times.length];
      for (int step = 0; step < gates.size(); step++) {
        times[step] = gates.time(step);
        bits[step] = gates.bits(step);
      }
      times[gates.size()] = Time.micros(5);
      motor.gates(Waveform.of(times, bits, times.length));
      motor.run(Time.micros(10));
      assertThat(motor.get("shootThroughs")).as("replaced at %d ns", replaced).isEqualTo(count);
      assertThat(motor.warnings)
          .hasSize(count)
          .allMatch(
              text -> text.contains("phase C") && text.contains("min-dead-time is 50.000 ns"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      pole-pairs       | 0       | "pole-pairs" must be from 1 to 100, not 0
      pole-pairs       | 2.5     | "pole-pairs" must be a whole number
      resistance       | -0.01   | "resistance" must be from 0.00001 to 10000 ohm, not -0.01
      ld               | 0       | "ld" must be from 1e-8 to 10 H, not 0
      lq               | 32.5    | "lq" must be from 1e-8 to 10 H, not 32.5
      lq               | 1e-7    | "lq" and "resistance" give a time constant of 2e-7 s
      flux             | ''      | "flux" is missing
      flux             | NaN     | "flux" must be a number
      inertia          | 0       | "inertia" must be from
      inertia          | 1e-12   | "inertia" and "flux" give a time constant
      viscous          | 100     | "inertia" and "viscous" give a time constant
      friction         | -1      | "friction" must be from 0
      supply           | -12     | "supply" must be from 0 to 1000 V
      shunts           | 4       | "shunts" must be one of single, dual, triple, not 4
      back-emf         | square  | "back-emf" must be one of sinusoidal, trapezoidal
      sense-gain       | 0       | "sense-gain" must be above or below 0
      fet-resistance   | 0.5     | "fet-resistance" must be less than "resistance"
      short            | a-a     | "short" must be one of a-b,
      short-resistance | 1000    | "short-resistance", "ld" and "lq" give a time constant
      output-step      | 0       | "output-step" must be from
      initial-speed    | 1e6     | "initial-speed" must be from
      fricton          | 1       | did you mean "friction"?
      """)
  void anImpossibleSettingIsRefusedByName(String key, String value, String message) {
    assertThatThrownBy(() -> new MotorRig(key, value, "flux", key.equals("flux") ? value : 0.02))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void inputsOutOfRangeAreHeldAtTheLimitWithAWarning() {
    var motor = new MotorRig();
    motor.set("supply", -12);
    motor.set("load", -1e300);
    motor.run(Time.millis(1));
    assertThat(motor.get("supply")).isZero();
    assertThat(motor.get("speed")).isCloseTo(1e5 / POLE_PAIRS * RPM, within(1e-6));
    assertThat(motor.warnings)
        .satisfiesExactly(
            text -> assertThat(text).startsWith("motor.supply is -12.0 V").endsWith("as 0 V"),
            text -> assertThat(text).startsWith("motor.load is "),
            text -> assertThat(text).contains("highest speed"));
  }
}
