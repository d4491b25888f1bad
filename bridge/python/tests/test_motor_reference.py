"""The pmsm plant against SciPy, on one switched waveform with dead time.

The reference shares no method with the plant. It works in phase variables with the whole matrix of
inductances, takes an idle leg as a steep resistor that the diodes clip, and leaves the steps and
the diodes' switching to a stiff solver.
"""

import csv
import math
import os

import pytest
from support import run_bench

if os.environ.get("CI") != "true":
    pytest.importorskip("scipy", reason="this Python has no SciPy; install python3-scipy")

import numpy as np  # noqa: E402
from scipy.integrate import solve_ivp  # noqa: E402

MOTOR = {
    "pole-pairs": 5, "resistance": 0.2, "ld": 60e-6, "lq": 110e-6, "flux": 0.004, "inertia": 4e-7,
    "viscous": 2e-6, "quadratic": 1e-8, "supply": 12, "diode-drop": 0.7,
    "initial-speed": 1500, "initial-angle": 40,
}
GATES = ["highA", "lowA", "highB", "lowB", "highC", "lowC"]
PERIOD, DEAD_TIME, PERIODS, END = 50_000, 2_000, 16, 1_000_000  # ns
SHIFTS = np.array([0, 2, 4]) * math.pi / 3
IDLE_LEG = 1e6  # ohm
THREE_FROM_TWO = np.array([[1, 0], [0, 1], [-1, -1]])

# Amperes, of currents that pass 1.5 A; rpm; electrical degrees.
TOLERANCES = np.array([5e-5, 5e-5, 0.005, 1e-4])


def waveform(dead_time=DEAD_TIME):
    """Rows of a time and six gates: a turning voltage, and at last every FET off."""
    edges = []
    for period in range(PERIODS):
        for phase, shift in enumerate(SHIFTS):
            duty = 0.5 + 0.4 * math.cos(2.4 + 0.05 * period - shift)
            rise = period * PERIOD + round((1 - duty) * PERIOD / 2)
            fall = period * PERIOD + round((1 + duty) * PERIOD / 2)
            high, low = 2 * phase, 2 * phase + 1
            edges += [(rise, low, 0), (rise + dead_time, high, 1)]
            edges += [(fall, high, 0), (fall + dead_time, low, 1)]
    edges += [(PERIODS * PERIOD, gate, 0) for gate in range(6)]
    gates = [0, 1, 0, 1, 0, 1]
    rows = {0: list(gates)}
    for time, gate, on in sorted(edges):
        gates[gate] = on
        rows[time] = list(gates)
    return rows


def slopes(_, state, gates, shape):
    currents, speed, angle = THREE_FROM_TWO @ state[:2], state[2], state[3]
    pairs, supply, drop = MOTOR["pole-pairs"], MOTOR["supply"], MOTOR["diode-drop"]
    mean, saliency = (MOTOR["ld"] + MOTOR["lq"]) / 3, (MOTOR["ld"] - MOTOR["lq"]) / 3
    doubled = 2 * angle - SHIFTS[:, None] - SHIFTS
    inductances = mean * np.cos(SHIFTS[:, None] - SHIFTS) + saliency * np.cos(doubled)
    turning = -2 * saliency * np.sin(doubled)
    wave = np.sin(angle - SHIFTS)
    if shape == "trapezoidal":
        wave = np.clip(np.arcsin(wave) * 6 / math.pi, -1, 1)
    magnet = -MOTOR["flux"] * wave
    idle = np.clip(supply / 2 - IDLE_LEG * currents, -drop, supply + drop)
    terminals = np.where(gates[0::2], supply, np.where(gates[1::2], 0, idle))
    net = terminals - MOTOR["resistance"] * currents - pairs * speed * (turning @ currents + magnet)
    # Taking phase C's equation from the others removes the star point.
    rates = np.linalg.solve(THREE_FROM_TWO.T @ inductances @ THREE_FROM_TWO, THREE_FROM_TWO.T @ net)
    torque = pairs * (currents @ turning @ currents / 2 + magnet @ currents)
    losses = speed * (MOTOR["viscous"] + MOTOR["quadratic"] * abs(speed))
    return [*rates, (torque - losses) / MOTOR["inertia"], pairs * speed]


def reference(shape, rows):
    """ia, ib, rpm and degrees at every 10 us."""
    state = [0, 0, MOTOR["initial-speed"] * math.pi / 30, math.radians(MOTOR["initial-angle"])]
    marks = range(0, END + 1, 10_000)
    times = sorted({*rows, *marks})
    found = [state]
    for start, end in zip(times, times[1:]):
        gates = np.array(rows[max(time for time in rows if time <= start)])
        state = solve_ivp(slopes, (0, (end - start) * 1e-9), state, "LSODA",
                          args=(gates, shape), rtol=1e-8, atol=1e-9).y[:, -1]
        if end in marks:
            found.append(state)
    return np.array(found) * [1, 1, 30 / math.pi, 180 / math.pi]


@pytest.fixture(scope="module", params=["sinusoidal", "trapezoidal"])
def simulated(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("motor")
    lines = [",".join(["time_ns", *(f"motor.{gate}" for gate in GATES)])]
    lines += [",".join(map(str, [time, *gates])) for time, gates in waveform().items()]
    (folder / "gates.csv").write_text("\n".join(lines))
    (folder / "idle.s").write_text("reset: bra reset\n")
    settings = {**MOTOR, "back-emf": request.param, "output-step": 1e-5}
    (folder / "bench.yaml").write_text(f"""
version: 1
part: zvc64
firmware: idle.s
models: {{motor: {{type: pmsm, settings: {settings}}}}}
inputs: gates.csv
stop: {{for: {END}ns}}
outputs:
  signals: {{file: run.csv, columns: [motor.ia, motor.ib, motor.speed, motor.angle], every: 10us}}
""")
    result = run_bench(folder / "bench.yaml")
    assert result.returncode == 0, result.stderr
    with (folder / "run.csv").open() as table:
        return request.param, np.array(list(csv.reader(table))[1:], dtype=float)[:, 1:]


def test_the_plant_agrees_with_scipy(simulated):
    shape, table = simulated
    differences = np.abs(table - reference(shape, waveform())).max(axis=0)
    assert (differences < TOLERANCES).all()
    assert np.abs(table[:, :2]).max() > 1.5 and not table[-1, :2].any()


def test_the_tolerances_notice_a_nanosecond_of_dead_time(simulated):
    shape, table = simulated
    differences = np.abs(table - reference(shape, waveform(DEAD_TIME + 1))).max(axis=0)
    assert (differences > TOLERANCES).any()
