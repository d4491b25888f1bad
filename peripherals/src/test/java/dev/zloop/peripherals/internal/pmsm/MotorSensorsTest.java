package dev.zloop.peripherals.internal.pmsm;

import static dev.zloop.peripherals.internal.pmsm.MotorRig.HELD;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.HIGH_A;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.HIGH_B;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LD;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LOW_A;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LOW_B;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.LOW_C;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.PERIOD;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.POLE_PAIRS;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.R;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.SUPPLY;
import static dev.zloop.peripherals.internal.pmsm.MotorRig.waveform;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Waveform;
import dev.zloop.bus.internal.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the ADC, the comparators and the Hall inputs get, and when. */
class MotorSensorsTest {
  private static final double GAIN = 0.1;

  /** The current in phase A at this time after the supply is put across it and B with C. */
  private static double rise(double seconds) {
    return SUPPLY / (1.5 * R) * (1 - Math.exp(-seconds * R / LD));
  }

  private static MotorRig held(String shunts) {
    return new MotorRig("inertia", HELD, "shunts", shunts, "sense-gain", GAIN);
  }

  @Test
  void aSingleShuntShowsTheBridgesCurrentUpToThePicosecondOfAnEdge() {
    MotorRig motor = held("single");
    assertThat(motor.get("sense0")).isEqualTo(2.5);
    motor.gates(waveform(0, HIGH_A | LOW_B | LOW_C, 333_000, LOW_B | LOW_C, 334_000, 0));
    motor.run(Time.micros(333) - 1);
    assertThat(motor.sample("sense0")).isCloseTo(2.5 + GAIN * rise(333e-6), within(1e-5));
    motor.run(1);
    assertThat(motor.sample("sense0")).isCloseTo(2.5, within(1e-9));
    motor.run(Time.micros(1));
    assertThat(motor.sample("sense0")).isCloseTo(2.5 - GAIN * rise(333e-6), within(1e-3));
  }

  @Test
  void aLegsShuntShowsItsPhaseOnlyWhileItsLowSideOrThatDiodeConducts() {
    MotorRig motor = held("triple");
    motor.gates(HIGH_A | LOW_B | LOW_C);
    motor.run(Time.micros(500));
    double volts = GAIN * rise(500e-6);
    assertThat(motor.sample("sense0")).isEqualTo(2.5);
    assertThat(motor.sample("sense1")).isCloseTo(2.5 + volts / 2, within(1e-5));
    assertThat(motor.sample("sense2")).isCloseTo(2.5 + volts / 2, within(1e-5));
    motor.gates(0);
    assertThat(motor.sample("sense0")).isCloseTo(2.5 - volts, within(1e-5));
    assertThat(motor.sample("sense1")).isEqualTo(2.5);
  }

  @Test
  void aBoardHasAnAmplifierForEachShuntOnly() {
    assertThat(held("dual").board.slot("motor").outputs())
        .containsKey("sense1")
        .doesNotContainKey("sense2");
  }

  @Test
  void theSenseIsSetAsItPassesTheComparatorsLimitAndTheDriverMayAnswerAtOnce() {
    MotorRig motor = held("single");
    List<Long> trips = new ArrayList<>();
    motor
        .board
        .output("motor.sense0")
        .as(PortType.number("V"))
        .onChange(
            volts -> {
              if (volts > 3.5) {
                trips.add(motor.now());
                motor.gates(0);
              }
            });
    motor.set("senseLimit0", 3.5);
    motor.gates(HIGH_A | LOW_B | LOW_C);
    motor.run(Time.millis(5));
    double expected = -LD / R * Math.log(1 - 10 / rise(1));
    assertThat(trips).hasSize(1);
    assertThat(trips.get(0) * 1e-12).isCloseTo(expected, withinPercentage(0.002));
  }

  @Test
  void aCurrentThatPassesTheLimitJustBeforeAnEdgeIsNotMissed() {
    MotorRig motor = held("single");
    List<Object> seen = new ArrayList<>();
    motor.watch("sense0", seen::add);
    double limit = 2.5 + GAIN * rise(30e-6 - 5e-9);
    motor.set("senseLimit0", limit);
    motor.gates(waveform(0, HIGH_A | LOW_B | LOW_C, 30_000, LOW_B | LOW_C));
    motor.run(Time.micros(99));
    assertThat(seen).filteredOn(volts -> (double) volts > limit).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"1000, 0", "-1000, 0", "1000, 12.5"})
  void hallSensorsSwitchAtTheirAngles(double rpm, double offset) {
    var motor = new MotorRig("inertia", HELD, "initial-speed", rpm, "hall-offset", offset);
    Map<String, Integer> highFrom = Map.of("hallA", 150, "hallB", 270, "hallC", 30);
    List<Double> errors = new ArrayList<>();
    highFrom.forEach(
        (hall, from) ->
            motor.watch(
                hall,
                high -> {
                  double angle = rpm * 6 * POLE_PAIRS * motor.now() * 1e-12;
                  double expected = from + offset + (high.equals(rpm > 0) ? 0 : 180);
                  errors.add(Math.abs(Math.IEEEremainder(angle - expected, 360)));
                }));
    motor.run(Time.millis(30));
    assertThat(errors).hasSize(12).allMatch(degrees -> degrees < 1e-6);
  }

  @Test
  void aReadingIsTheSameWhetherItIsWatchedOrWorkedOutWhenRead() {
    MotorRig watched = new MotorRig();
    MotorRig lazy = new MotorRig();
    List<String> readings =
        List.of(
            "speed",
            "angle",
            "position",
            "torque",
            "ia",
            "ib",
            "ic",
            "id",
            "iq",
            "peakCurrent",
            "supplyCurrent");
    Map<String, Object> heard = new HashMap<>();
    readings.forEach(name -> watched.watch(name, value -> heard.put(name, value)));
    for (MotorRig motor : List.of(watched, lazy)) {
      motor.gates(HIGH_B | LOW_A | LOW_C);
      motor.run(Time.micros(1234));
    }
    assertThat(heard).containsOnlyKeys(readings);
    // Asking the board for a port would observe it.
    heard.forEach(
        (name, value) ->
            assertThat(lazy.board.slot("motor").outputs().get(name).get())
                .as(name)
                .isEqualTo(value));
  }

  @Test
  void peakCurrentKeepsWhatLiesBetweenTwoOutputSteps() {
    MotorRig motor = held("single");
    motor.gates(waveform(0, HIGH_A | LOW_B | LOW_C, 30_000, 0));
    motor.run(Time.micros(100));
    assertThat(motor.get("ia")).isZero();
    assertThat(motor.get("peakCurrent")).isCloseTo(rise(30e-6), withinPercentage(0.002));
  }

  @Test
  void sixLevelsCanStandInForTheWaveform() {
    MotorRig motor = held("single");
    List.of("highA", "lowB", "lowC").forEach(gate -> motor.set(gate, true));
    motor.run(Time.millis(1));
    assertThat(motor.get("ia")).isCloseTo(rise(1e-3), withinPercentage(0.002));
  }

  @Test
  void aMotorAtRestSetsNoTimerAndWakesAtAnEdgeThatWasAnnounced() {
    MotorRig motor = held("single");
    motor.run(Time.millis(1));
    assertThat(motor.board.scheduler().nextEventTime()).isEqualTo(Time.NEVER);
    motor.gates(waveform(0, 0, 3_600_000_030_000L, HIGH_A | LOW_B | LOW_C));
    motor.board.scheduler().advanceTo(Time.seconds(3600) + Time.micros(100));
    assertThat(motor.get("ia")).isCloseTo(rise(70e-6), withinPercentage(0.002));
  }

  @Test
  void samplesAndTheOutputStepChangeNothing() {
    var left = new MotorRig();
    var sampled = new MotorRig("output-step", 1e-6);
    sampled.set("senseLimit0", 2.52);
    var random = new Random(1);
    for (int period = 0; period < 400; period++) {
      Waveform gates = left.modulation(0, 4, Time.micros(1));
      left.gates(gates);
      sampled.gates(gates);
      left.run(PERIOD);
      while (sampled.now() < left.now()) {
        sampled.sample("sense0");
        sampled.run(Math.min(random.nextLong(Time.micros(9)), left.now() - sampled.now()));
      }
    }
    assertThat(left.get("speed")).isGreaterThan(500).isEqualTo(sampled.get("speed"));
    assertThat(left.get("ia")).isEqualTo(sampled.get("ia"));
  }

  @Test
  void aRestoredMotorRunsAsItDidWhateverHappenedSince() {
    var motor = new MotorRig();
    spin(motor);
    motor.gates(motor.modulation(0, 4, Time.micros(1)));
    motor.run(Time.micros(17));
    Snapshot saved = Snapshot.of(motor.board);
    List<Double> first = spin(motor);
    motor.set("short", true);
    motor.set("openC", true);
    motor.gates(HIGH_A | LOW_A);
    spin(motor);
    saved.restore();
    assertThat(spin(motor)).isEqualTo(first);
  }

  private static List<Double> spin(MotorRig motor) {
    List<Double> seen = new ArrayList<>();
    for (int period = 0; period < 100; period++) {
      seen.add(motor.sample("sense0"));
      motor.modulate(0, 4, Time.micros(1));
      List.of("speed", "ia", "supplyCurrent", "peakCurrent", "shootThroughs")
          .forEach(output -> seen.add(motor.get(output)));
    }
    return seen;
  }
}
