package dev.zloop.peripherals.internal.pmsm;

/** The mechanical state, and the torques on the shaft. */
final class Rotor {
  private static final double TURN = 2 * Math.PI;

  /** Radians a second that count as none. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Up to this angle the series in {@link #turn} is exact to 1e-13. */
  private static final double SMALL_ANGLE = 0.02;

  private final Machine machine;
  private final double inverseInertia;
  private final double ratePerSpeed;
  private final double maxSpeed;

  private double load;
  private boolean locked;

  /** Of the shaft, in radians a second. */
  double speed;

  /** Electrical, from 0 to a turn. */
  double angle;

  double cos = 1;
  double sin;
  private long turns;

  Rotor(Machine machine) {
    this.machine = machine;
    inverseInertia = 1 / machine.inertia();
    ratePerSpeed = machine.polePairs() + 2 * machine.quadratic() * inverseInertia;
    maxSpeed = Machine.MAX_SPEED / machine.polePairs();
  }

  void copyFrom(Rotor other) {
    load = other.load;
    locked = other.locked;
    speed = other.speed;
    angle = other.angle;
    cos = other.cos;
    sin = other.sin;
    turns = other.turns;
  }

  void start(double startSpeed, double startAngle) {
    speed = startSpeed;
    angle = startAngle;
    turns = 0;
    wrap();
  }

  void setLoad(double torque, boolean lock) {
    load = torque;
    locked = lock;
    speed = lock ? 0 : speed;
  }

  double electricalSpeed() {
    return machine.polePairs() * speed;
  }

  /** The inverse of the time constants that come with speed. */
  double rate() {
    return Math.abs(speed) * ratePerSpeed;
  }

  /** {@code at} is a speed within the step that starts from the present one. */
  double acceleration(double torque, double at) {
    double net = torque - load - at * (machine.viscous() + machine.quadratic() * Math.abs(at));
    if (locked || (speed == 0 && Math.abs(net) <= machine.friction())) {
      return 0;
    }
    double direction = speed == 0 ? net : speed;
    return (net - (direction < 0 ? -machine.friction() : machine.friction())) * inverseInertia;
  }

  /** Friction stops the shaft on its way through 0, and the next step sees if it breaks free. */
  double speedAfter(double change) {
    double next = speed + change;
    if ((next * speed < 0 && machine.friction() > 0)
        || (Math.abs(next) < NEGLIGIBLE && Math.abs(next) < Math.abs(speed))) {
      return 0;
    }
    return Math.abs(next) > maxSpeed ? Math.copySign(maxSpeed, next) : next;
  }

  /** By an electrical angle. */
  void turn(double by) {
    angle += by;
    if (angle < 0 || angle >= TURN || Math.abs(by) > SMALL_ANGLE) {
      wrap();
      return;
    }
    double square = by * by;
    double byCos = 1 - square * (1.0 / 2 - square * (1.0 / 24));
    double bySin = by * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
    double before = cos;
    cos = cos * byCos - sin * bySin;
    sin = sin * byCos + before * bySin;
  }

  private void wrap() {
    double whole = Math.floor(angle / TURN);
    turns += (long) whole;
    angle = Math.max(0, Math.min(angle - whole * TURN, Math.nextDown(TURN)));
    cos = StrictMath.cos(angle);
    sin = StrictMath.sin(angle);
  }

  /** A bound on the electrical speed for so many seconds, given one on the motor's torque. */
  double speedBound(double seconds, double torque) {
    double gain = locked ? 0 : seconds * (torque + Math.abs(load)) * inverseInertia;
    return machine.polePairs() * (Math.abs(speed) + gain);
  }

  boolean isOverspeed() {
    return Math.abs(speed) == maxSpeed;
  }

  /** The shaft's angle, counted on through every turn. */
  double position() {
    return (turns * TURN + angle) / machine.polePairs();
  }
}
