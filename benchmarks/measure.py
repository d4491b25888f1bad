"""Times whole processes, for the benchmark scripts."""

import dataclasses
import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
ZLOOP = ROOT / "zloop"
WORKLOADS = ROOT / "benchmarks" / "workloads"
PICOSECONDS = 1e12


class Missing(Exception):
    """A measurement lacks one of its inputs."""


@dataclasses.dataclass
class Run:
    """One finished process."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    status: int
    messages: str
    report: dict = dataclasses.field(default_factory=dict)

    def __str__(self):
        return f"{self.seconds:.2f} s (CPU {self.cpu_seconds:.2f})"

    def times_the_chip(self):
        return self.report["time_ps"] / PICOSECONDS / self.seconds


def require(*tools):
    missing = [tool for tool in tools if not shutil.which(tool)]
    if missing:
        sys.exit(f"not installed: {', '.join(missing)}; docs/performance.md names the packages")


def process(command, check=True, meanwhile=lambda errors: None):
    """`meanwhile` is given the file that takes the running process's standard error."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
        meanwhile(errors)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        messages = errors.read().decode(errors="replace")
    if check and child.returncode != 0:
        sys.exit(f"{' '.join(child.args)} ended with status {child.returncode}\n{messages}")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Run(seconds, cpu_seconds, usage.ru_maxrss / 1024, child.returncode, messages)


def zloop(*arguments, check=True, launcher=None, command="run"):
    """Does `zloop run` or another command, and reads its report."""
    with tempfile.TemporaryDirectory() as folder:
        report = pathlib.Path(folder, "report.json")
        run = process([launcher or ZLOOP, command, *arguments, "--report", report], check)
        if report.exists():
            run.report = json.loads(report.read_text())
    return run


def fastest(repeats, measure):
    return min((measure() for _ in range(repeats)), key=lambda run: run.seconds)


def medians(repeats, *measures):
    """The median run of each. They take turns, so a change in the machine's load falls on all."""
    turns = [[measure() for measure in measures] for _ in range(repeats)]
    return [sorted(runs, key=lambda run: run.seconds)[repeats // 2] for runs in zip(*turns)]
