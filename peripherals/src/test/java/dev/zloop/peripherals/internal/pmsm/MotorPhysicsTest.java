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
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.zloop.bus.Time;
import dev.zloop.bus.Waveform;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The motor against closed forms. */
class MotorPhysicsTest {
  private static final double ROOT_3 = Math.sqrt(3);

  @ParameterizedTest
  @CsvSource({"0, 400e-6", "90, 700e-6"})
  void aLockedRotorsCurrentRisesWithTheInductanceOfTheAxisOnPhaseA(int angle, double inductance) {
    var motor = new MotorRig("initial-angle", angle);
    motor.set("locked", true);
    motor.gates(HIGH_A | LOW_B | LOW_C);
    for (int step = 1; step <= 50; step++) {
      motor.run(Time.micros(100));
      double expected = SUPPLY / (1.5 * R) * (1 - Math.exp(-step * 100e-6 * R / inductance));
      assertThat(motor.get("ia")).isCloseTo(expected, withinPercentage(0.002));
      assertThat(motor.get("ib")).isCloseTo(-expected / 2, withinPercentage(0.002));
      assertThat(motor.get("torque"))
          .isCloseTo(angle == 0 ? 0 : -1.5 * POLE_PAIRS * FLUX * expected, within(1e-4));
    }
    assertThat(motor.get("speed")).isZero();
  }

  @Test
  void twoPhasesInSeriesHaveTheInductanceOfTheirDirection() {
    // From A to B points 30 degrees behind phase A, so 45 behind this rotor's d axis.
    var motor = new MotorRig("initial-angle", 15, "inertia", HELD);
    motor.gates(HIGH_A | LOW_B);
    motor.run(Time.millis(1));
    double expected = SUPPLY / (2 * R) * (1 - Math.exp(-1e-3 * R / ((LD + LQ) / 2)));
    assertThat(motor.get("ia")).isCloseTo(expected, withinPercentage(0.002));
    assertThat(motor.get("ic")).isCloseTo(0, within(1e-9));
  }

  @Test
  void withNoLoadTheBackEmfRisesToTheVoltage() {
    var motor = new MotorRig("output-step", 50e-6);
    for (int period = 0; period < 4000; period++) {
      motor.modulate(0, 4, 0);
    }
    assertThat(motor.get("speed")).isCloseTo(4 / FLUX / POLE_PAIRS * RPM, withinPercentage(0.02));
  }

  @Test
  void sixStepsByTheHallSensorsTakeATrapezoidalMotorToTheSupply() {
    var motor = new MotorRig("back-emf", "Trapezoidal", "lq", LD);
    // Each Hall sensor is high while its phase's EMF is above that of the next phase.
    Map<String, Integer> table =
        Map.of(
            "100",
            HIGH_A | LOW_B,
            "110",
            HIGH_A | LOW_C,
            "010",
            HIGH_B | LOW_C,
            "011",
            HIGH_B | LOW_A,
            "001",
            HIGH_C | LOW_A,
            "101",
            HIGH_C | LOW_B);
    Runnable commutate = () -> motor.gates(table.get(halls(motor)));
    for (String hall : List.of("hallA", "hallB", "hallC")) {
      motor.board.output("motor." + hall).onChange(level -> commutate.run());
    }
    commutate.run();
    motor.run(Time.millis(200));
    assertThat(motor.get("speed"))
        .isCloseTo(SUPPLY / (2 * FLUX * POLE_PAIRS) * RPM, withinPercentage(0.01));
  }

  private static String halls(MotorRig motor) {
    var levels = new StringBuilder();
    for (String hall : List.of("hallA", "hallB", "hallC")) {
      levels.append(motor.board.output("motor." + hall).get().equals(true) ? '1' : '0');
    }
    return levels.toString();
  }

  @ParameterizedTest
  @CsvSource({"-1.5, 4, 600", "2, -3, -450", "0, 0, 3000"})
  void steadyCurrentsAndTorqueFollowTheDqEquations(double d, double q, double rpm) {
    var motor = new MotorRig("inertia", HELD, "initial-speed", rpm, "output-step", 50e-6);
    for (int period = 0; period < 600; period++) {
      motor.modulate(d, q, 0);
    }
    double w = rpm / RPM * POLE_PAIRS;
    double determinant = R * R + w * w * LD * LQ;
    double id = (R * d + w * LQ * (q - w * FLUX)) / determinant;
    double iq = (R * (q - w * FLUX) - w * LD * d) / determinant;
    assertThat(motor.get("id")).isCloseTo(id, within(0.002));
    assertThat(motor.get("iq")).isCloseTo(iq, within(0.002));
    assertThat(motor.get("torque"))
        .isCloseTo(1.5 * POLE_PAIRS * (FLUX + (LD - LQ) * id) * iq, withinPercentage(0.1));
    assertThat(motor.get("supplyCurrent"))
        .isCloseTo(1.5 * (d * id + q * iq) / SUPPLY, within(0.002));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sinusoidal", "trapezoidal"})
  void theSupplysEnergyGoesToHeatLoadMotionAndField(String shape) {
    double friction = 0.004;
    double viscous = 1e-4;
    double quadratic = 2e-6;
    double load = 0.01;
    var motor =
        new MotorRig(
            "back-emf",
            shape,
            "friction",
            friction,
            "viscous",
            viscous,
            "quadratic",
            quadratic,
            "output-step",
            250e-9);
    motor.set("load", load);
    double supplied = 0;
    double spent = 0;
    for (int period = 0; period < 400; period++) {
      // The last quarter coasts, so that the diodes return the field's energy.
      motor.gates(period < 300 ? motor.modulation(-1, 5, Time.micros(1)) : Waveform.LOW);
      for (int step = 0; step < 200; step++) {
        double before = power(motor, friction, viscous, quadratic, load);
        motor.run(Time.nanos(250));
        spent += 250e-9 * (before + power(motor, friction, viscous, quadratic, load)) / 2;
        supplied += 250e-9 * SUPPLY * motor.get("supplyCurrent");
      }
      double motion = INERTIA * Math.pow(motor.get("speed") / RPM, 2) / 2;
      double field = 0.75 * (LD * Math.pow(motor.get("id"), 2) + LQ * Math.pow(motor.get("iq"), 2));
      assertThat(spent + motion + field).isCloseTo(supplied, within(5e-6));
    }
    assertThat(supplied).isGreaterThan(0.2);
  }

  private static double power(
      MotorRig motor, double friction, double viscous, double quadratic, double load) {
    double w = motor.get("speed") / RPM;
    double heat = 0;
    for (String phase : List.of("ia", "ib", "ic")) {
      heat += R * Math.pow(motor.get(phase), 2);
    }
    return heat
        + Math.abs(w) * (friction + Math.abs(w) * (viscous + quadratic * Math.abs(w)))
        + load * w;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7})
  void deadTimeCostsItsShareOfTheSupplyAgainstTheCurrent(double diodeDrop) {
    var motor = new MotorRig("inertia", HELD, "diode-drop", diodeDrop, "output-step", 50e-6);
    for (int period = 0; period < 400; period++) {
      motor.modulate(3, 0, Time.micros(1));
    }
    double lostByEachLeg = (SUPPLY + 2 * diodeDrop) / 50;
    assertThat(motor.get("id")).isCloseTo((3 - lostByEachLeg * 4 / 3) / R, withinPercentage(0.1));
  }

  @Test
  void aCurrentDiesThroughTheDiodesAndStaysDead() {
    var motor = new MotorRig("inertia", HELD, "output-step", 1e-6);
    motor.gates(HIGH_A | LOW_B | LOW_C);
    motor.run(Time.millis(20));
    motor.gates(0);
    assertThat(motor.sample("phase0")).isCloseTo(0, within(0.04));
    assertThat(motor.sample("phase1")).isCloseTo(SUPPLY, within(0.04));
    // From its full value towards minus that, it takes ln 2 time constants to reach 0.
    motor.run(Time.micros((long) (LD / R * Math.log(2) * 1e6)));
    assertThat(motor.get("ia")).isBetween(1e-6, 0.02);
    assertThat(motor.get("supplyCurrent")).isNegative();
    motor.run(Time.micros(1));
    assertThat(motor.get("ia")).isZero();
    motor.run(Time.millis(1));
    assertThat(motor.get("peakCurrent")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0.99, false", "1.01, true"})
  void theDiodesRectifyOnceTheEmfBetweenPhasesPassesTheSupply(double part, boolean charges) {
    double rpm = part * SUPPLY / (ROOT_3 * FLUX * POLE_PAIRS) * RPM;
    var motor = new MotorRig("inertia", HELD, "initial-speed", rpm, "output-step", 0.02);
    motor.run(Time.millis(20));
    assertThat(Math.signum(motor.get("supplyCurrent"))).isEqualTo(charges ? -1 : 0);
  }

  @Test
  void floatingTerminalsShowTheBackEmfInTheOrderAbc() {
    var motor = new MotorRig("inertia", HELD, "initial-speed", 900);
    double w = 900 / RPM * POLE_PAIRS;
    for (int step = 1; step < 200; step++) {
      motor.run(Time.micros(97));
      double angle = w * step * 97e-6;
      assertThat(motor.sample("phase0") - motor.sample("phase1"))
          .isCloseTo(
              -FLUX * w * (Math.sin(angle) - Math.sin(angle - 2 * Math.PI / 3)), within(1e-6));
      assertThat(Math.min(motor.get("phase0"), Math.min(motor.get("phase1"), motor.get("phase2"))))
          .isZero();
    }
  }

  @Test
  void theIdlePhaseOfASixStepDriveCrossesHalfTheSupplyWithItsEmf() {
    var motor = new MotorRig("inertia", HELD, "initial-speed", 900, "initial-angle", 210, "lq", LD);
    motor.gates(HIGH_A | LOW_B);
    double w = 900 / RPM * POLE_PAIRS;
    for (int step = 1; step < 27; step++) {
      motor.run(Time.micros(100));
      double emf = -FLUX * w * Math.sin(Math.toRadians(210 - 240) + w * step * 100e-6);
      assertThat(motor.sample("phase2")).isCloseTo(SUPPLY / 2 + 1.5 * emf, within(1e-6));
    }
  }

  @Test
  void aCoastingShaftSlowsByItsLossesAndFrictionThenHoldsIt() {
    var motor = new MotorRig("initial-speed", -100 * RPM, "friction", 0.002, "viscous", 2e-5);
    motor.run(Time.millis(500));
    // w + 100 decays from 200 with a time constant of 1 s.
    assertThat(motor.get("speed") / RPM).isCloseTo(100 - 200 * Math.exp(-0.5), within(1e-4));
    motor.run(Time.millis(200));
    double travel = Math.toDegrees(100 * Math.log(2) - 100);
    assertThat(motor.get("position")).isCloseTo(travel, within(0.01));
    motor.set("load", 0.0019);
    motor.run(Time.millis(10));
    assertThat(motor.get("speed")).isZero();
    motor.set("load", 0.003);
    motor.run(Time.millis(10));
    assertThat(motor.get("speed") / RPM).isCloseTo(-50 * (1 - Math.exp(-0.01)), within(1e-6));
  }

  @Test
  void aQuadraticLoadSlowsTheShaftAlongAHyperbola() {
    var motor = new MotorRig("initial-speed", 100 * RPM, "quadratic", 2e-6);
    motor.run(Time.millis(300));
    assertThat(motor.get("speed") / RPM).isCloseTo(100 / (1 + 100 * 0.1 * 0.3), within(1e-4));
  }
}
