package dev.zloop.peripherals.internal.pmsm;

import org.jspecify.annotations.Nullable;

/** Six FETs with their diodes, and the faults between them and the windings. */
final class Inverter {
  /** In a set of faults, bit n is an open phase n, and this bit is the short. */
  static final int SHORTED = 1 << Phases.COUNT;

  static final int GROUND = Phases.COUNT;
  static final int SUPPLY = Phases.COUNT + 1;

  private static final double DEFAULT_FET_RESISTANCE = 0.002;
  private static final double DEFAULT_SHORT_RESISTANCE = 0.001;
  private static final int FETS = 2 * Phases.COUNT;

  /** Where the short lies: from a phase's terminal to another's, or to a rail. */
  enum Short {
    A_B(0, 1),
    B_C(1, 2),
    C_A(2, 0),
    A_GROUND(0, GROUND),
    B_GROUND(1, GROUND),
    C_GROUND(2, GROUND),
    A_SUPPLY(0, SUPPLY),
    B_SUPPLY(1, SUPPLY),
    C_SUPPLY(2, SUPPLY);

    final int from;
    final int to;

    Short(int from, int to) {
      this.from = from;
      this.to = to;
    }
  }

  /** Of a FET that is on, and of a diode beyond its drop. */
  final double fetResistance;

  final double windingResistance;
  final double diodeDrop;
  final Short shortPlace;
  final double shortResistance;

  /** By faults, and then by the FETs and diodes that conduct. Each is solved on first use. */
  private final transient @Nullable Circuit[] @Nullable [] circuits = new Circuit[2 * SHORTED][];

  Inverter(SettingsReader reader, Machine machine) {
    double usual = Math.min(DEFAULT_FET_RESISTANCE, machine.resistance() / 5);
    fetResistance = reader.number("fet-resistance", 1e-6, 1e4, "ohm", usual);
    windingResistance = machine.resistance() - fetResistance;
    if (windingResistance <= 0) {
      throw reader.refusal("fet-resistance", "less than \"resistance\", which includes it");
    }
    diodeDrop = reader.number("diode-drop", 0, 5, "V", 0);
    shortPlace = reader.choice("short", Short.values());
    shortResistance = reader.number("short-resistance", 1e-6, 1e4, "ohm", DEFAULT_SHORT_RESISTANCE);
    Machine.requireTimeConstant(
        "\"short-resistance\", \"ld\" and \"lq\"", shortResistance / machine.minInductance());
  }

  /** {@code gates} and {@code diodes} are sets of FETs. */
  Circuit circuit(int faults, int gates, int diodes) {
    @Nullable Circuit[] known = circuits[faults];
    if (known == null) {
      known = new Circuit[1 << 2 * FETS];
      circuits[faults] = known;
    }
    Circuit circuit = known[diodes << FETS | gates];
    if (circuit == null) {
      circuit = new Circuit(this, faults, gates, diodes);
      known[diodes << FETS | gates] = circuit;
    }
    return circuit;
  }
}
