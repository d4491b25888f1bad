"""examples/thermal-plant, against a calculation of the same loop that uses nothing of zloop's."""

import csv
import json
import math
import shutil
import sys

import pytest
from support import PACKAGE, ROOT, run, run_bench

import zloop

EXAMPLE = ROOT / "examples/thermal-plant"

# Kelvin. The calculation leaves out the firmware's start-up time, so a reading near a boundary of
# the ADC may come out one count different. That moves the block by 0.02 K before the next sample.
TOLERANCE = 0.03


def calculated(kp=120, ki=6):
    """The temperature at every 50 ms, by the exact response over each 1 ms period of the PWM."""
    temperature, integral, duty, next_duty = 20.0, 0, 0, 0
    trajectory = []
    for millis in range(20_001):
        if millis % 50 == 0:
            trajectory.append(temperature)
            # The sample comes 5.5 ms later, but sees the temperature at the end of the last step.
            error = 492 - math.floor(temperature * 0.04 / 5 * 1024 + 0.5)
            wanted = kp * error + integral + ki * error
            next_duty = min(max(wanted, 0), 6250)
            if next_duty == wanted:
                integral += ki * error
        if millis % 50 == 6:
            duty = next_duty
        loss = 0.25 if millis < 10_000 else 0.375
        final = 20 + 20 * duty / 6250 / loss
        temperature = final + (temperature - final) * math.exp(-0.001 * loss)
    return trajectory


def run_example(root, *flags):
    """In a copy, so that the table does not land in the checkout."""
    folder = shutil.copytree(EXAMPLE, root / "examples/thermal-plant")
    (root / "bridge").symlink_to(PACKAGE.parent)
    return run_bench(folder / "bench.yaml", *flags, PYTHONPATH=""), folder / "run.csv"


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    result, table = run_example(tmp_path_factory.mktemp("example"))
    assert result.returncode == 0, result.stderr
    return table


def largest_difference(table, trajectory):
    with table.open() as stream:
        rows = list(csv.DictReader(stream))
    assert [round(float(row["time_s"]) * 1000) for row in rows] == list(range(0, 20_001, 50))
    return max(abs(float(row["block.temperature"]) - t) for row, t in zip(rows, trajectory))


def test_the_trajectory_is_the_calculated_one(table):
    assert largest_difference(table, calculated()) < TOLERANCE


@pytest.mark.parametrize("gains", [{"kp": 108}, {"kp": 132}, {"ki": 5}, {"ki": 7}])
def test_the_tolerance_tells_other_gains_apart(table, gains):
    assert largest_difference(table, calculated(**gains)) > TOLERANCE


def test_a_client_reads_the_heater_as_its_mean(tmp_path):
    for name in ("controller.s", "plant.py", "draught.csv"):
        shutil.copy(EXAMPLE / name, tmp_path)
    text = (EXAMPLE / "bench.yaml").read_text().replace("../../bridge/python", str(PACKAGE))
    (tmp_path / "bench.yaml").write_text(text)
    with zloop.Bench.start(tmp_path / "bench.yaml") as bench:
        bench.run_to("8s")
        # Holding 40 K above the air takes 10 W, from a heater that is either off or at 20 W.
        assert bench.read_port("block.power") == pytest.approx(10, abs=0.5)
        bench.run_to("20s")


def test_the_committed_plot_is_that_of_the_run(table):
    drawn = run(sys.executable, EXAMPLE / "plot.py", table).stdout
    assert drawn == (EXAMPLE / "plot.svg").read_text(), "draw it again, as the README says"


@pytest.mark.parametrize("definition, expectation", [
    ("KI=0", "it is back within 4 s"),
    ("ANTI_WINDUP=0", "it overshoots by less than 1 K"),
])
def test_a_broken_controller_fails(tmp_path, definition, expectation):
    report = tmp_path / "report.json"
    result, _ = run_example(tmp_path, "-D", definition, "--report", report)
    assert result.returncode == 1
    judged = json.loads(report.read_text())["expectations"]
    assert expectation in [each["name"] for each in judged if not each["passed"]]
