#!/usr/bin/env python3
"""Checks each row of the table of real firmware in docs/verification.md, and prints its speed.

FOLDER holds git clones of the repositories that the table names, under any names. The images are
read from the table's commits into a temporary folder. Nothing is fetched, compiled or changed.
"""

import argparse
import dataclasses
import json
import pathlib
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable

import images
import measure

NANOSECOND = 1_000
MILLISECOND = 1_000_000_000
APP_FRAME = "00112233#1122334455667788"


class Wrong(Exception):
    """A run did not give what its row says."""


def require(holds: bool, what: str, found: object) -> None:
    if not holds:
        raise Wrong(f"{what}; found {found!r}"[:400])


def near(value: float, wanted: float, tolerance: float, what: str) -> None:
    require(abs(value - wanted) <= tolerance, f"{what} should be {wanted}", value)


@dataclasses.dataclass
class Case:
    """The files of one row, and the runs that have been made of them."""

    folder: pathlib.Path
    files: list[pathlib.Path]
    runs: list[measure.Run] = dataclasses.field(default_factory=list)

    def run(self, *arguments: object) -> measure.Run:
        run = measure.zloop(self.files[0], *arguments, check=False)
        require(run.status == 0, "the run should end with status 0", run.messages[-300:])
        self.runs.append(run)
        return run

    def path(self, name: str, text: str = "") -> pathlib.Path:
        path = self.folder / name
        path.write_text(text)
        return path

    def bench(self, **keys: object) -> pathlib.Path:
        return self.path("bench.yaml", json.dumps({"version": 1, **keys}))

    def edges(self, duration: str, *arguments: object) -> Callable[[str], list[tuple[int, int]]]:
        """Runs, and returns what gives a pin's changes as (picoseconds, level)."""
        vcd = self.path("pins.vcd")
        self.run("--for", duration, "--vcd", vcd, *arguments)
        codes, changes, time = {}, {}, 0
        for line in vcd.read_text().splitlines():
            if line.startswith("$var"):
                codes.setdefault(line.split()[4], line.split()[3])
            elif line.startswith("#"):
                time = int(line[1:])
            elif line[:1] in ("0", "1"):
                changes.setdefault(line[1:], []).append((time, int(line[0])))
        return lambda pin: changes[codes[pin]]


def level_at(edges: list[tuple[int, int]], time: float) -> int:
    return [level for when, level in edges if when <= time][-1]


def gaps(times: list) -> list:
    return [later - earlier for earlier, later in zip(times, times[1:])]


def serial(case: Case) -> None:
    sent = case.path("sent.txt")
    edges = case.edges("60ms", "--uart", f"SCI0=file:{sent}")("PS1")
    bit = min(gaps([time for time, _ in edges]))
    near(bit / NANOSECOND, 104_160, 0, "the bit time in ns")
    text, free = "", 0
    for start, level in edges:
        if level == 0 and start >= free:
            bits = [level_at(edges, start + bit * (n + 1.5)) << n for n in range(8)]
            text, free = text + chr(sum(bits)), start + 9.5 * bit
    for place, found in (("PS1", text), ("SCI0", sent.read_text())):
        require(
            found.startswith("Testing SCI module") and "AAAA" in found, f"text on {place}", found
        )
    case.run("--for", "10s")


def toggle(case: Case) -> None:
    edges = case.edges("10ms")("PS2")[-101:]
    widths = {(level, gap) for (_, level), gap in zip(edges, gaps([time for time, _ in edges]))}
    require(widths == {(1, 828_125), (0, 437_500)}, "the widths on PS2 in ps", widths)
    case.run("--for", "10s")


def spi(case: Case) -> None:
    pins = case.edges("20ms")
    clock = [time for time, _ in pins("PS2")][-16:]
    require(set(gaps(clock)) == {200 * NANOSECOND}, "half a period on PS2 in ps", gaps(clock))
    # The middle of a bit's two edges is within that bit, whatever the clock's phase.
    bits = [level_at(pins("PS1"), time + 100 * NANOSECOND) for time in clock[::2]]
    require(bits == [0, 1] * 4, "0x55 on PS1", bits)
    case.run("--for", "10s")


def can_frames(log: pathlib.Path) -> list[tuple[float, str]]:
    rows = [line.split() for line in log.read_text().splitlines()]
    return [(float(row[0].strip("()")), row[2]) for row in rows]


def application(case: Case) -> None:
    log = case.path("can.log")
    edges = case.edges("2.1s", "--crystal", "4MHz", "--can-log", log)("PP6")
    times = [time for time, frame in can_frames(log) if frame == APP_FRAME]
    require(len(times) >= 10, "ten frames", times)
    near(statistics.mean(gaps(times)) * 1000, 200.01, 0.01, "the frame's period in ms")
    # The pin also has short glitches, which are no change.
    times = [time for time, _ in edges]
    steady = [
        (time, level) for (time, level), gap in zip(edges, gaps(times)) if gap > MILLISECOND / 2
    ]
    changes = [time for (_, before), (time, level) in zip(steady, steady[1:]) if level != before]
    near(statistics.median(gaps(changes)) / MILLISECOND, 400.02, 0.02, "PP6's half period in ms")
    case.run("--for", "10s", "--crystal", "4MHz")


def iso_tp(message: bytes) -> list[bytes]:
    if len(message) < 8:
        return [bytes([len(message)]) + message]
    rest = [message[at:][:7] for at in range(6, len(message), 7)]
    return [bytes([0x10, len(message)]) + message[:6]] + [
        bytes([0x20 + (number + 1) % 16]) + piece for number, piece in enumerate(rest)
    ]


def bootloader(case: Case) -> None:
    records = [
        bytes.fromhex(line[4:-2]) for line in case.files[1].read_text().split() if line[:2] == "S2"
    ]
    # Each request, its reply, and the seconds to wait for that.
    dialogue = [
        ("3E00", "7E00", 0.05),
        ("1003", "5003", 0.05),
        ("1002", "5002", 0.2),
        ("3101FF00", "7101", 2.5),
    ]
    dialogue += [
        (f"36{n % 100:02X}00{record.hex()}", f"76{n % 100:02X}", 0.02)
        for n, record in enumerate(records)
    ]
    dialogue += [("1110", "5110", 1.0)]
    time, lines = 0.1, []
    for request, _, wait in dialogue:
        for frame in iso_tp(bytes.fromhex(request)):
            lines.append(f"({time:.3f}) can0 18DA87F1#{frame.ljust(8, b'U').hex()}\n")
            time += 0.005
        time += wait
    requests, log = case.path("requests.log", "".join(lines)), case.path("can.log")
    for engine in ("interpreter", "translator"):
        case.run(
            "--for",
            f"{time:.3f}s",
            "--crystal",
            "4MHz",
            "--engine",
            engine,
            "--can-in",
            requests,
            "--can-log",
            log,
        )
        frames = [frame for _, frame in can_frames(log)]
        replies = [
            frame[11:15]
            for frame in frames
            if frame.startswith("18DAF187#0") and frame[11:13] != "7F"
        ]
        require(
            replies == [reply for _, reply, _ in dialogue],
            "a positive reply to each request",
            replies,
        )
        require(frames[-1] == APP_FRAME, "the application's frame after the reset", frames[-1])


def lin_bootloader(case: Case) -> None:
    record = bytes.fromhex("0C FE0400 1122334455667788")
    record += bytes([~sum(record) & 0xFF])
    schedule = [
        {"send": 0x31, "data": record[:8].hex(" ")},
        {"send": 0x31, "data": record[8:].hex(" ")},
    ]
    # The first record makes it erase the application's flash, which takes 5 s.
    bench = case.bench(
        lin={
            "rounds": 1,
            "schedule": [*schedule, {"pause": "5.5s"}, {"request": 0x32, "length": 1}],
        },
        expect=[
            {"lin": 0x32, "data": "41"},
            {"variable": "0xFE0400", "size": 4, "equals": 0x11223344},
            {"variable": "0xFE0404", "size": 4, "equals": 0x55667788},
        ],
    )
    case.run(bench, "--part", "zvml128", "--for", "6s")


def drive(case: Case) -> None:
    question = case.folder / "question"
    question.write_bytes(bytes.fromhex("2BC040"))
    bench = case.bench(
        lin={"rounds": 3, "schedule": [{"request": 0x12, "length": 8}]},
        expect=[{"lin": 0x12, "status": "ok"}],
    )
    with question.open("rb") as source:
        command = [
            measure.ZLOOP,
            "run",
            case.files[0],
            bench,
            "--for",
            "300ms",
            "--uart",
            "SCI1=stdio",
        ]
        answer = subprocess.run(command, stdin=source, capture_output=True, check=False)
    require(answer.returncode == 0, "LIN frame 0x12 should be good", answer.stderr[-300:])
    require(answer.stdout.startswith(b"\x2b\x00"), "FreeMASTER's reply", answer.stdout)
    # This bench holds the expectations of the motor's speed.
    case.run(measure.ROOT / "examples/motor-drive/fan.yaml")


ROWS = [serial, toggle, spi, application, bootloader, lin_bootloader, drive]


def check(test: Callable[[Case], None], clones: pathlib.Path) -> tuple[bool, str]:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        try:
            case = Case(folder, images.extract(test.__name__, clones, folder))
            test(case)
        except measure.Missing as missing:
            return False, f"MISSING  {missing}"
        except Wrong as wrong:
            return False, f"FAILED   {wrong}"
    last = case.runs[-1]
    virtual = last.report["time_ps"] / measure.PICOSECONDS
    speed = f"{last.times_the_chip():.1f} times the chip's speed"
    return True, f"passed   {virtual:5.1f} s in {last}: {speed}"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", metavar="FOLDER", type=pathlib.Path)
    parser.add_argument(
        "--only",
        choices=[row.__name__ for row in ROWS],
        action="append",
        help="check just this row",
    )
    parser.add_argument(
        "--zloop",
        type=pathlib.Path,
        default=measure.ZLOOP,
        help="the launcher; default: this checkout's",
    )
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    measure.require("git")
    measure.ZLOOP = arguments.zloop.absolute()
    all_passed = True
    for row in ROWS:
        if not arguments.only or row.__name__ in arguments.only:
            passed, verdict = check(row, arguments.folder)
            print(f"{row.__name__:<15} {verdict}", flush=True)
            all_passed &= passed
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
