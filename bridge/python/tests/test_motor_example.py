"""examples/motor-drive, against what the constants of its motor and pump say."""

import csv
import json
import math
import shutil
import sys

import pytest
from support import PACKAGE, ROOT, run, run_bench

EXAMPLE = ROOT / "examples/motor-drive"
TORQUE_PER_AMPERE = 2 * 4 * 0.0035  # two phases conduct
FRICTION, INERTIA = 0.004, 1e-4
SET_POINT = 2500 * math.pi / 30


def run_example(root, *flags):
    """In a copy, so that the table does not land in the checkout."""
    folder = shutil.copytree(EXAMPLE, root / "examples/motor-drive")
    (root / "bridge").symlink_to(PACKAGE.parent)
    return run_bench(folder / "bench.yaml", *flags, PYTHONPATH=""), folder / "run.csv"


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    result, table = run_example(tmp_path_factory.mktemp("example"))
    assert result.returncode == 0 and "warning" not in result.stderr, result.stderr
    return table


def at(table, millis, column):
    with table.open() as stream:
        return float(list(csv.DictReader(stream))[millis][column])


def test_it_starts_as_fast_as_its_current_limit_allows(table):
    gained = (at(table, 30, "motor.speed") - at(table, 5, "motor.speed")) * math.pi / 30
    assert gained == pytest.approx(0.025 * (9 * TORQUE_PER_AMPERE - FRICTION) / INERTIA, rel=0.05)


@pytest.mark.parametrize("millis, opening", [(590, 0.4), (1200, 1)])
def test_the_flow_and_the_shunts_current_are_those_of_the_operating_point(table, millis, opening):
    flow = SET_POINT * math.sqrt(1.17 / (1e11 + 3e11 / opening**2))
    torque = SET_POINT * (1.17 * flow + 5e-7 * SET_POINT) + FRICTION
    assert at(table, millis, "pump.flow") == pytest.approx(flow * 60_000, rel=0.002)
    # The shunt misses the current of the phase that is being turned off.
    amperes = at(table, millis, "current_wanted") / 81.92
    assert amperes == pytest.approx(torque / TORQUE_PER_AMPERE, rel=0.05)


def test_the_committed_plot_is_that_of_the_run(table):
    drawn = run(sys.executable, EXAMPLE / "plot.py", table).stdout
    assert drawn == (EXAMPLE / "plot.svg").read_text(), "draw it again, as the README says"


@pytest.mark.parametrize("definition, expectation", [
    ("SPEED_KI=0", "it has settled by 0.4 s"),
    ("MAX_CURRENT=2000", "the GDU has seen no fault"),
])
def test_a_broken_controller_fails(tmp_path, definition, expectation):
    report = tmp_path / "report.json"
    result, _ = run_example(tmp_path, "-D", definition, "--for", "0.6s", "--report", report)
    assert result.returncode == 1
    judged = json.loads(report.read_text())["expectations"]
    assert expectation in [each["name"] for each in judged if not each["passed"]]
