"""The control client against `zloop serve`, with Python models on the same bench."""

import json
import subprocess
import sys

import pytest
from support import ENVIRONMENT, MODELS, TESTS, has_ended, run_bench

import zloop

DELAY, STATUS, READS, MICROS, SOURCE, COPIED = 0xF00, 0xF02, 0xF03, 0xF04, 0xF08, 0xF0B
US = 10**6
PYTHON = ["env", f"PYTHONPATH={ENVIRONMENT['PYTHONPATH']}", *MODELS]


def bench_file(folder, **keys):
    file = folder / "bench.yaml"
    common = {"version": 1, "part": "zvc64", "firmware": [str(TESTS / "echo.s")]}
    file.write_text(json.dumps({**common, **keys}))
    return file


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    file = bench_file(
        tmp_path_factory.mktemp("bench"),
        models={
            "COUNTDOWN": {"launch": PYTHON, "type": "countdown", "base": DELAY, "vector": 123},
            "tank": {"launch": PYTHON, "type": "Tank", "settings": {"litres": 0.00234}},
            "watch": {"launch": PYTHON, "type": "Stopwatch"},
        },
        wires=["tank.full -> PP1", "PP1 -> watch.line", "CPMU.bus -> COUNTDOWN.clock"],
    )
    with zloop.Bench.start(file) as bench:
        with bench.subscribe("PP1") as pin:
            bench.run_to("5ms")
            changes = pin.changes()
        yield bench, pin.initial, changes


@pytest.fixture
def bench(started):
    started[0].reset()
    started[0].run_until("ready", within="1ms")
    return started[0]


def test_an_early_return_is_on_time_and_reaches_another_plant_as_an_edge(started):
    bench, initial, changes = started
    assert initial == {"PP1": False}
    assert changes == [(2340 * US, "PP1", True)]
    assert bench.read_port("watch.rose") == 0.00234


def test_a_timer_interrupts_the_firmware_at_the_exact_time(bench):
    with bench.subscribe("COUNTDOWN.request") as request:
        bench.write(STATUS, 0x80, 1)
        start = bench.status().time_ps
        bench.write(DELAY, 300, 2)
        bench.run_for("1ms")
        rise, fall = request.changes()
        assert request.changes() == []
    assert (rise.time_ps, rise.value, fall.value) == (start + 300 * US, True, False)
    assert bench.read("interrupts", 2) == 1


def test_an_input_cancels_the_timer_and_a_warning_arrives(bench):
    bench.write(DELAY, 300, 2)
    bench.write_port("countdown.ABORT", 1)
    bench.run_for(0.001)
    assert bench.read(STATUS, 1) == 0x02
    assert any("the countdown was aborted" in warning for warning in bench.warnings)


def test_a_reset_restores_registers_and_cancels_timers(bench):
    bench.write(DELAY, b"\x01\x00\x82")
    assert bench.read(DELAY, 3) == 0x010080
    bench.reset(power_on=True)
    bench.run_for("1ms")
    assert bench.read(DELAY, 3) == 0x000002


def test_an_access_may_cover_part_of_a_register_or_several(bench):
    bench.write(DELAY, 0x1234, 2)
    bench.write(DELAY + 1, b"\x56\x7D\xFF")
    assert bench.read_bytes(DELAY, 4) == b"\x12\x56\x02\x00"


def test_only_the_firmware_s_reads_have_side_effects(bench):
    assert [bench.read(READS, 1), bench.read(READS, 1)] == [0, 0]
    bench.write_registers(PC=bench.address("count_twice"))
    bench.run_until("counted", within="1ms")
    assert (bench.registers()["D2"], bench.registers()["D0"]) == (0x0200, 1)
    assert bench.read(READS, 1) == 2


def test_a_peripheral_knows_time_and_clocks(bench):
    assert bench.read(MICROS, 4) == bench.status().time_ps // US
    bench.run_for("2ms")
    assert bench.read_port("COUNTDOWN.hertz") == 6_250_000


def test_a_peripheral_reaches_memory_or_is_refused(bench):
    bench.write(0x1100, 0x1234, 2)
    bench.write(SOURCE, 0x1100, 3)
    assert (bench.read(0x1100, 2), bench.read(COPIED, 1)) == (0x3412, 1)
    bench.write(SOURCE, 0xFFFFFC, 3)
    assert bench.read(COPIED, 1) == 0


def test_memory_by_name_with_sign_and_size(bench):
    bench.write("word", -2, 2)
    assert (bench.read("word", 2), bench.read("word", 2, signed=True)) == (0xFFFE, -2)
    bench.write("PWM0PER01", 0x0102)
    assert bench.read_bytes("PWM0PER01") == b"\x01\x02"
    with pytest.raises(zloop.InputError, match="65536 does not fit 2 bytes"):
        bench.write("PWM0PER01", 0x10000)
    with pytest.raises(zloop.InputError, match="interrupts"):
        bench.read("interupts")


def test_pins_and_ports(bench):
    assert zloop.Port("ADC0.AN0", "number", "V", True) in bench.ports()
    bench.write_port("ADC0.AN0", 2)
    assert bench.read_port("ADC0.AN0") == 2.0
    for port, value, volts in [("PAD1", 1, 5), ("PAD1", 1.0, 1), ("AN1", 3, 3), ("PAD1", "low", 0)]:
        bench.write_port(port, value)
        assert bench.read_port("ADC0.AN1") == volts
    for value, level in [(1, True), ("low", False), (True, True), ("floating", False)]:
        bench.write_port("PP2", value)
        assert bench.read_port("PP2") is level
    for port, value in [("PP2", 2), ("PP2", "hi"), ("ADC0.AN0", float("inf")), ("PP9", True)]:
        with pytest.raises(zloop.InputError, match=port):
            bench.write_port(port, value)
    with pytest.raises(zloop.InputError, match="PP9"):
        bench.subscribe("PP9")


def test_uart(bench):
    bench.send("SCI0", "grün")
    bench.run_for("2ms")
    assert (bench.receive("SCI0"), bench.receive("SCI0")) == ("grün".encode(), b"")


def test_a_run_that_misses_its_place_or_crashes_raises(bench):
    with pytest.raises(zloop.RunError, match="crash"):
        bench.run_until("crash", within="100us")
    assert bench.run_until("crash", within="100us", check=False).stop == "time"
    bench.write_registers(PC=bench.address("crash"))
    with pytest.raises(zloop.RunError, match="P-flash"):
        bench.run_for("1ms")


def test_a_bad_file_raises_with_zloop_s_message(zloop_bench, tmp_path):
    with pytest.raises(zloop.InputError, match="absent.elf"):
        zloop_bench(tmp_path / "absent.elf")


def test_closing_judges_the_expectations_and_ends_every_process(zloop_bench, tmp_path):
    models = {"watch": {"launch": PYTHON, "type": "Stopwatch"}}
    expect = [{"name": "the lamp is on", "signal": "PP0", "equals": 1}]
    bench = zloop_bench(bench_file(tmp_path, models=models, expect=expect))
    bench.run_for("1ms")
    model = bench.read_port("watch.pid")
    with pytest.raises(zloop.ExpectationError, match="the lamp is on"):
        bench.close()
    assert has_ended(model)
    with pytest.raises(zloop.BridgeError, match="closed"):
        bench.status()


def test_killing_the_test_ends_zloop_and_its_models(tmp_path):
    file = bench_file(tmp_path, models={"watch": {"launch": PYTHON, "type": "Stopwatch"}})
    script = (
        "import sys, zloop; bench = zloop.Bench.start(sys.argv[1]); bench.run_for('1ms');"
        " print(bench.read_port('watch.pid'), flush=True); bench.run_for('1h')"
    )
    command = [sys.executable, "-c", script, file]
    with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE) as test:
        try:
            model = int(test.stdout.readline())
            java = int(subprocess.check_output(["ps", "-o", "ppid=", "-p", str(model)]))
        finally:
            test.kill()
    assert has_ended(java) and has_ended(model)


def test_an_exception_reaches_the_user_with_its_traceback(tmp_path):
    models = {"pump": {"launch": PYTHON, "type": "Faulty", "settings": {"fault": "divide"}}}
    result = run_bench(bench_file(tmp_path, models=models), "--for", "10ms")
    assert result.returncode == 3
    assert "model pump failed at 3" in result.stderr
    assert "ZeroDivisionError" in result.stderr
    assert "self.level = 1 / self.given" in result.stderr
    assert "_session.py" not in result.stderr


def test_an_unknown_setting_is_bad_input(tmp_path):
    models = {"tank": {"launch": PYTHON, "type": "Tank", "settings": {"liters": 1}}}
    result = run_bench(bench_file(tmp_path, models=models), "--for", "10ms")
    assert result.returncode == 2
    assert 'no setting "liters"; did you mean "litres"?' in result.stderr
