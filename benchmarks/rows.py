"""What benchmarks/run measures. Sizes give the slower side ten to thirty seconds."""

import os
import pathlib

import peers
from benches import LOOPS, write_idle_bench, write_network_bench, write_swept_bench
from measure import ROOT, WORKLOADS, ZLOOP, process, zloop

CAN_BOARD = ["--part", "zvc64", "--crystal", "4MHz"]
PERIODS_A_SECOND = 50_000  # of interrupts.s


def workload(name, *arguments):
    return [WORKLOADS / f"{name}.s", "--part", "zvc64", *arguments]


def rounds(name, count):
    return workload(name, f"-DROUNDS={count}", "--until", "done", "--dump", "result:2")


def result(name, count):
    """What the S12Z finds. A twin in C fails unless it finds the same."""
    return "0x" + zloop(*rounds(name, count)).report["memory"]["result:2"]


def against_qemu(suite, name, full, least, counted=None):
    if suite.installed(f"{name}: speed / QEMU", peers.QEMU_TOOLS):
        count = suite.count(full)
        twin = suite.folder, name, count, result(name, count)
        others = [("QEMU", peers.qemu(*twin), least)]
        if counted:
            others.append(("QEMU -icount", peers.qemu(*twin, icount=0), counted))
        suite.against_peers(name, rounds(name, count), others)


def against_both_peers(suite, arguments, twin, **qemu):
    name, others = twin[0], []
    if suite.installed(f"{name}: speed / QEMU", peers.QEMU_TOOLS):
        title = "QEMU -icount" if "icount" in qemu else "QEMU"
        others.append((title, peers.qemu(suite.folder, *twin, **qemu), None))
    if suite.installed(f"{name}: speed / simavr", peers.SIMAVR_TOOLS):
        others.append(("simavr", peers.simavr(suite.folder, *twin), None))
    suite.against_peers(f"{name} twin", arguments, others)


def sleeper(suite):
    image = suite.folder / "sleep.sx"
    process([ZLOOP, "asm", *workload("sleep"), "-o", image])
    return [image, "--part", "zvc64"]


def kernels(suite):
    against_qemu(suite, "kernels", 200_000, 1.5)


def toggle(suite):
    arguments = [suite.image("toggle"), "--part", "zvl32", *suite.duration(120)]
    suite.against_baseline("toggle image", arguments, 3)


def counter(suite):
    arguments = workload("polling", "-DCOUNTER", *suite.duration(60))
    suite.against_baseline("polling a counter", arguments, 3)


def pointers(suite):
    suite.against_baseline("pointers", workload("pointers", *suite.duration(40)), 3)


def interrupts(suite):
    arguments = workload("interrupts", *suite.duration(100))
    suite.against_chip("interrupts", suite.against_baseline("interrupts", arguments, 2)[0], 10)


def lin_boot(suite):
    arguments = [suite.image("lin_bootloader"), "--part", "zvml128", *suite.duration(120)]
    suite.against_baseline("LIN bootloader", arguments, 2)


def races(suite):
    """The drive has no motor here, so that a baseline without that model can run it."""
    for name, board, seconds in (
        ("application", CAN_BOARD, 60),
        ("bootloader", CAN_BOARD, 60),
        ("drive", ["--part", "zvml128"], 10),
    ):
        arguments = [suite.image(name), *board, "--races", *suite.duration(seconds)]
        ours, _ = suite.against_baseline(f"{name} --races", arguments, 5)
        suite.show_differences(
            f"{name} --races: unlike the interpreter",
            ours,
            zloop(*arguments, "--engine", "interpreter"),
            ["findings", "interrupts", "instructions", "registers"],
            f"findings: {len(ours.report['findings'])}",
        )


def drive(suite):
    """The bench's expectations need all of its 14 s."""
    arguments = [ROOT / "examples/motor-drive/fan.yaml", suite.image("drive")]
    (run,) = suite.medians(lambda: zloop(*arguments))
    suite.against_chip("drive with its motor", run, 5)
    suite.show("drive with its motor: peak memory, MB", run.megabytes, most=256)


def sweep(suite):
    bench = write_swept_bench(suite.folder, "1ms")
    arguments = [bench, "--threads", 1, "--budget", suite.count(200_000)]
    ours, baseline = suite.against_baseline("sweep, 1 ms of follow", arguments, 2, command="sweep")
    detail = f"{ours.report['schedules']:,} schedules"
    keys = ["schedules", "instructions"]
    suite.show_differences("sweep: work unlike the baseline's", ours, baseline, keys, detail)


def startup(suite):
    ours, baseline = suite.with_baseline([*sleeper(suite), "--for", "1us"], short=True)
    detail = f"{ours} against {baseline}"
    suite.show("start-up: time / baseline", ours.seconds / baseline.seconds, detail, most=1.1)
    busy = suite.with_baseline(workload("interrupts", *suite.duration(10)))
    for what, runs in (("start-up", (ours, baseline)), ("interrupts", busy)):
        new, old = (run.megabytes for run in runs)
        detail = f"{new:.0f} MB against {old:.0f} MB"
        suite.show(f"{what}: peak memory / baseline", new / old, detail, most=1.1)


def twins(suite):
    """QEMU's timers follow the host's clock unless it counts instructions, here of 64 ns each."""
    count = suite.count(10_000_000)
    twin = "toggle", count, result("toggle", count)
    against_both_peers(suite, rounds("toggle", count), twin, machine="lm3s6965evb")
    periods = suite.count(10 * PERIODS_A_SECOND)
    arguments = workload("interrupts", "--for", f"{periods * 10**6 // PERIODS_A_SECOND}us")
    against_both_peers(suite, arguments, ("interrupts", periods, 1), icount=6)


def icount(suite):
    against_qemu(suite, "kernels", 200_000, None, counted=1.5)


def calls(suite):
    against_qemu(suite, "calls", 100_000, None, counted=1)


def interpreter(suite):
    if suite.installed("kernels, interpreter: speed / simavr", peers.SIMAVR_TOOLS):
        count = suite.count(6_000)
        simavr = peers.simavr(suite.folder, "kernels", count, result("kernels", count))
        arguments = [*rounds("kernels", count), "--engine", "interpreter"]
        suite.against_peers("kernels, interpreter", arguments, [("simavr", simavr, 2)])


def polling(suite):
    for what, defines in (("polling flags", []), ("polling a counter", ["-DCOUNTER"])):
        (run,) = suite.medians(lambda: zloop(*workload("polling", *defines, *suite.duration(60))))
        suite.against_chip(what, run)


def coverage(suite):
    for name, arguments in {
        "kernels": rounds("kernels", suite.count(200_000)),
        "calls": rounds("calls", suite.count(100_000)),
        "interrupts": workload("interrupts", *suite.duration(60)),
    }.items():
        counted = [*arguments, "--coverage", suite.folder / "run.info"]
        covered, plain = suite.medians(lambda: zloop(*counted), lambda: zloop(*arguments))
        ratio, detail = covered.seconds / plain.seconds, f"{covered} against {plain}"
        suite.show(f"{name}: time with coverage / without", ratio, detail, most=1.5)


def launch(suite):
    """picocli's own code generator is a small program that prints its help."""
    run = [ZLOOP, "run", *sleeper(suite), "--for"]
    home = os.environ.get("JAVA_HOME")
    java = pathlib.Path(home, "bin", "java") if home else "java"
    jar = ROOT / "target" / "launcher" / "picocli.jar"
    start, picocli, asleep = suite.medians(
        lambda: process([*run, "1us"]),
        lambda: process([java, "-cp", jar, "picocli.AutoComplete", "--help"]),
        lambda: process([*run, "12h"]),
        short=True,
    )
    detail = f"{start} against {picocli}"
    suite.show("start-up: time / picocli's help", start.seconds / picocli.seconds, detail, most=2)
    suite.show("12 hours asleep: time / start-up", asleep.seconds / start.seconds, str(asleep))


def memory(suite):
    short, long = (zloop(*workload("interrupts", *suite.duration(time))) for time in (10, 100))
    suite.show("peak memory, MB", long.megabytes, "interrupts, 100 s", most=256)
    ratio = long.megabytes / short.megabytes
    suite.show("peak memory: 100 s / 10 s", ratio, f"{short.megabytes:.0f} MB for 10 s", most=1.1)


def ecus(suite):
    for title, loop in LOOPS.items():
        bench = write_network_bench(suite.folder, loop, 10)
        suite.against_baseline(f"ten ECUs, {title}", [bench, *suite.duration(60)])
    for title, defines, hours in (("asleep", {}, 48), ("in a loop", {"POLL": 1}, 3)):
        arguments = [write_idle_bench(suite.folder, defines), *suite.duration(3600 * hours)]
        suite.against_baseline(f"ten idle ECUs, {title}", arguments)


def regressions(suite):
    suite.against_baseline("12 hours asleep", [*sleeper(suite), "--for", "12h"], short=True)
    page = ["--html", suite.folder / "run.html"]
    for what, arguments in {
        "kernels": rounds("kernels", suite.count(200_000)),
        "calls": rounds("calls", suite.count(100_000)),
        "interpreter": [*rounds("kernels", suite.count(6_000)), "--engine", "interpreter"],
        "polling flags": workload("polling", *suite.duration(60)),
        "interrupts --interrupts": workload("interrupts", "--interrupts", *suite.duration(40)),
        "interrupts --races": workload("interrupts", "--races", *suite.duration(2)),
        "interrupts --html": workload("interrupts", *page, *suite.duration(10)),
    }.items():
        suite.against_baseline(what, arguments)


DEFAULT = [kernels, toggle, counter, pointers, interrupts, lin_boot, races, drive, sweep, startup]
DEFAULT += [twins]
OTHERS = [icount, calls, interpreter, polling, coverage, launch, memory, ecus, regressions]
