package dev.zloop.peripherals.internal.pmsm;

/** What the board measures: the shunts with their amplifiers, the FETs' voltages and the Halls. */
final class Sensors {
  /** The angle from one edge of the Hall sensors to the next. */
  private static final double SECTOR = Math.PI / 3;

  /**
   * By sector from 30 degrees, with A in bit 0. Each is high while its phase's EMF is above the
   * next's.
   */
  private static final int[] HALL_LEVELS = {0b110, 0b100, 0b101, 0b001, 0b011, 0b010};

  private static final double DEFAULT_GAIN = 0.02;
  private static final double DEFAULT_OFFSET = 2.5;

  enum Shunts {
    /** In the common return of the three legs. */
    SINGLE,
    /** Under the low sides of A and B. */
    DUAL,
    TRIPLE
  }

  private final Shunts shunts;
  private final double gain;
  private final double offset;
  private final double firstHallEdge;

  Sensors(SettingsReader reader) {
    shunts = reader.choice("shunts", Shunts.values());
    gain = reader.number("sense-gain", -1000, 1000, "V/A", DEFAULT_GAIN);
    if (gain == 0) {
      throw reader.refusal("sense-gain", "above or below 0");
    }
    offset = reader.number("sense-offset", 0, 5, "V", DEFAULT_OFFSET);
    firstHallEdge = Math.toRadians(30 + reader.number("hall-offset", -360, 360, "degrees", 0));
  }

  int shunts() {
    return shunts.ordinal() + 1;
  }

  /** An amplifier's output with no current. */
  double offset() {
    return offset;
  }

  /** An amplifier's output, which rises with a current that flows to ground. */
  double sense(Trajectory state, int shunt) {
    double current = state.stator.lowSideCurrent(shunt);
    if (shunts == Shunts.SINGLE) {
      current += state.stator.lowSideCurrent(1) + state.stator.lowSideCurrent(2);
    }
    return offset + gain * current;
  }

  double senseBound(double current) {
    return offset + Math.abs(gain) * current;
  }

  int halls(Trajectory state) {
    return HALL_LEVELS[Math.floorMod((int) Math.floor(sectors(state)), HALL_LEVELS.length)];
  }

  /** The angle to the next edge of a Hall sensor; to the nearest if the rotor may turn back. */
  double toHallEdge(Trajectory state, boolean mayReverse) {
    double sectors = sectors(state);
    double behind = sectors - Math.floor(sectors);
    if (mayReverse) {
      return SECTOR * Math.min(behind, 1 - behind);
    }
    return SECTOR * (state.rotor.speed > 0 ? 1 - behind : behind);
  }

  private double sectors(Trajectory state) {
    return (state.rotor.angle - firstHallEdge) * (1 / SECTOR);
  }
}
