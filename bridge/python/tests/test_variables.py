"""C paths and source lines, on the program in ecu's sample/Sources/main.c."""

import pytest
from support import TESTS

import zloop

SAMPLE = TESTS.parents[2] / "fuzz/inputs/dwarf/sample.elf"


def test_variables_have_the_sign_bits_and_names_of_their_types():
    with zloop.Bench.start(SAMPLE, "--part", "zvc64") as bench:
        bench.run_until("main.c:48", within="1ms")
        assert bench.read("current->speed") == -400
        assert bench.read("motor.speed", signed=False) == bench.read("motor.speed", 2) == 0xFE70
        assert (bench.read("motor.state"), bench.read_text("motor.state")) == (5, "run")

        bench.write("motor.state", "fault")
        bench.write("motor.flag.B.trim", -3)
        bench.write("motor.gain", 2)
        assert bench.read_bytes("motor+3", 7).hex() == "ff401a40000000"
        assert (bench.read("motor.flag.B.trim"), bench.read("motor.gain")) == (-3, 2.0)

        with pytest.raises(zloop.InputError, match="is a bit field"):
            bench.write("motor.flag.B.trim", b"\0\0")
        with pytest.raises(zloop.InputError, match='did you mean "gain"'):
            bench.read("motor.gian")
