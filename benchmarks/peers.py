"""Builds a workload's twin in C for another simulator, and gives what runs it once."""

import sys

from measure import WORKLOADS, process

QEMU_TOOLS = ("arm-none-eabi-gcc", "qemu-system-arm")
SIMAVR_TOOLS = ("avr-gcc", "simavr")
QEMU = "qemu-system-arm -nographic -semihosting -nic none -monitor none -serial none".split()


def build(compiler, name, rounds, expected, image):
    defines = [f"-DROUNDS={rounds}", f"-DEXPECTED={expected}"]
    process([*compiler, "-Os", *defines, WORKLOADS / f"{name}.c", "-o", image])
    return image


def qemu(folder, name, rounds, expected, machine="mps2-an385", icount=None):
    """With `icount`, an instruction takes 2 to that power nanoseconds of virtual time."""
    compiler = ["arm-none-eabi-gcc", "-mthumb", "-mcpu=cortex-m3", "-nostdlib", "-fno-builtin"]
    compiler += ["-T", WORKLOADS / "cortex-m3.ld"]
    image = build(compiler, name, rounds, expected, folder / f"{name}-arm.elf")
    counting = [] if icount is None else ["-icount", f"shift={icount},sleep=off"]
    return lambda: process([*QEMU, "-M", machine, "-kernel", image, *counting])


def simavr(folder, name, rounds, expected):
    compiler = ["avr-gcc", "-mmcu=atmega328p"]
    image = build(compiler, name, rounds, expected, folder / f"{name}-avr.elf")

    def run():
        done = process(["simavr", "-m", "atmega328p", "-f", "32000000", image])
        if "ok." not in done.messages:
            sys.exit(f"{name}.c did not find {expected} on simavr\n{done.messages}")
        return done

    return run
