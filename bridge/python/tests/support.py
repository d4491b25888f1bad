"""Paths and processes that several test files use."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

TESTS = Path(__file__).resolve().parent
PACKAGE = TESTS.parent
ROOT = PACKAGE.parent.parent
MODELS = [sys.executable, str(TESTS / "models.py")]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(PACKAGE / "src")}
TIMEOUT = 600  # seconds; the first command may have to build zloop


def run(*command, **environment):
    return subprocess.run(
        [str(word) for word in command],
        env={**ENVIRONMENT, **environment},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=TIMEOUT,
    )


def run_bench(*arguments, **environment):
    return run(ROOT / "zloop", "run", *arguments, **environment)


@contextlib.contextmanager
def server(*command, **environment):
    """Gives the process and the address that it announced."""
    with subprocess.Popen(
        [str(word) for word in command],
        env={**ENVIRONMENT, "ZLOOP_LAUNCHED": "1", **environment},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            word, address = process.stdout.readline().split()
            assert word == "zloop-listening"
            yield process, address
        finally:
            process.kill()


def has_ended(pid, timeout=15):
    deadline = time.monotonic() + timeout
    while time.monotonic() < deadline:
        state = run("ps", "-o", "stat=", "-p", pid).stdout.strip()
        if not state or state.startswith("Z"):
            return True
        time.sleep(0.05)
    return False
