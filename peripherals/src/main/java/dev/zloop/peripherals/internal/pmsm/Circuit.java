package dev.zloop.peripherals.internal.pmsm;

import java.util.Arrays;

/**
 * The inverter while one set of FETs and diodes conducts. It is then a network of resistors, solved
 * here once for any supply and any current in the windings.
 */
final class Circuit {
  private static final int ALL_PHASES = 0b111;

  private final Linear[] terminals = new Linear[Phases.COUNT];
  private final Linear[] lowSides = new Linear[Phases.COUNT];
  private final Linear[] highSides = new Linear[Phases.COUNT];

  final int diodes;

  /** The phases whose terminal has no path to a rail, a bit each. */
  final int floating;

  /** The phases that can carry no current. */
  final int blocked;

  /** With a phase blocked, the direction left to the current; of length 0 if there is none. */
  final double pathAlpha;

  final double pathBeta;

  /** The voltage at the terminals less that across the windings' resistance. */
  final Linear voltsAlpha;

  final Linear voltsBeta;
  final Linear supplyCurrent;

  /** A bound on the resistance that a phase's current meets. */
  final double maxResistance;

  /** The forward current of each diode that conducts. */
  final Linear[] diodeCurrents;

  Circuit(Inverter inverter, int faults, int gates, int diodes) {
    this.diodes = diodes;
    boolean shorted = (faults & Inverter.SHORTED) != 0;
    int from = inverter.shortPlace.from;
    int to = inverter.shortPlace.to;
    double fet = 1 / inverter.fetResistance;
    double leak = shorted ? 1 / inverter.shortResistance : 0;

    // Each terminal as a current source with a conductance to the rails.
    double[] conductances = new double[Phases.COUNT];
    Linear[] sources = new Linear[Phases.COUNT];
    Linear[] tops = new Linear[Phases.COUNT];
    Linear[] bottoms = new Linear[Phases.COUNT];
    int unconnected = 0;
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      double drop = (diodes & Phases.leg(phase)) != 0 ? inverter.diodeDrop : 0;
      tops[phase] = Linear.SUPPLY.plus(Linear.of(drop));
      bottoms[phase] = Linear.of(-drop);
      double up = ((gates | diodes) & Phases.high(phase)) != 0 ? fet : 0;
      double down = ((gates | diodes) & Phases.low(phase)) != 0 ? fet : 0;
      double toRail = phase == from && to >= Inverter.GROUND ? leak : 0;
      conductances[phase] = up + down + toRail;
      sources[phase] =
          tops[phase]
              .times(up)
              .plus(bottoms[phase].times(down))
              .plus(Linear.SUPPLY.times(to == Inverter.SUPPLY ? toRail : 0))
              .minus(Linear.current(phase));
      unconnected |= conductances[phase] == 0 ? 1 << phase : 0;
      terminals[phase] =
          sources[phase].times(conductances[phase] == 0 ? 0 : 1 / conductances[phase]);
    }

    int cut = unconnected;
    if (shorted && to < Inverter.GROUND) {
      int pair = 1 << from | 1 << to;
      cut &= ~pair;
      if ((unconnected & pair) == pair) {
        // A current can circle through the short, but none can leave for the third phase.
        cut |= ALL_PHASES & ~pair;
        terminals[to] = Linear.current(from).times(inverter.shortResistance);
      } else {
        unconnected &= ~pair;
        join(from, to, leak, conductances, sources);
      }
    }
    floating = unconnected;
    cut |= faults & ALL_PHASES;
    blocked = Integer.bitCount(cut) > 1 ? ALL_PHASES : cut;
    int across = Integer.numberOfTrailingZeros(blocked);
    pathAlpha = Integer.bitCount(blocked) == 1 ? -Phases.project(across, 0, 1) : 0;
    pathBeta = Integer.bitCount(blocked) == 1 ? Phases.project(across, 1, 0) : 0;

    Linear drawn = Linear.SUPPLY.minus(terminals[from]).times(to == Inverter.SUPPLY ? leak : 0);
    Linear alpha = new Linear(0, 0, -inverter.windingResistance, 0);
    Linear beta = new Linear(0, 0, 0, -inverter.windingResistance);
    Linear[] forward = new Linear[Phases.COUNT];
    int conducting = 0;
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      Linear terminal = terminals[phase];
      highSides[phase] =
          tops[phase].minus(terminal).times(((gates | diodes) & Phases.high(phase)) != 0 ? fet : 0);
      lowSides[phase] =
          terminal
              .minus(bottoms[phase])
              .times(((gates | diodes) & Phases.low(phase)) != 0 ? fet : 0);
      drawn = drawn.plus(highSides[phase]);
      alpha = alpha.plus(terminal.times(Phases.project(phase, 2.0 / 3, 0)));
      beta = beta.plus(terminal.times(Phases.project(phase, 0, 2.0 / 3)));
      if ((diodes & Phases.leg(phase)) != 0) {
        forward[conducting++] = highSides[phase].plus(lowSides[phase]).times(-1);
      }
    }
    supplyCurrent = drawn;
    voltsAlpha = alpha;
    voltsBeta = beta;
    diodeCurrents = Arrays.copyOf(forward, conducting);
    maxResistance =
        inverter.windingResistance
            + inverter.fetResistance
            + (shorted ? inverter.shortResistance : 0);
  }

  /** Solves two terminals that the conductance {@code link} joins. */
  private void join(int a, int b, double link, double[] conductances, Linear[] sources) {
    double determinant =
        conductances[a] * conductances[b] + link * (conductances[a] + conductances[b]);
    Linear shared = sources[a].plus(sources[b]).times(link);
    terminals[a] = shared.plus(sources[a].times(conductances[b])).times(1 / determinant);
    terminals[b] = shared.plus(sources[b].times(conductances[a])).times(1 / determinant);
  }

  /** The voltage to ground of a terminal that is not {@link #floating}. */
  Linear terminal(int phase) {
    return terminals[phase];
  }

  /** The current from a terminal down to ground, through its FET or diode. */
  Linear lowSide(int phase) {
    return lowSides[phase];
  }
}
