"""The ways in which benchmarks/run measures and shows a row."""

import functools
import pathlib
import shutil

import images
from measure import Missing, medians, zloop

# Without a target of its own, a workload may take 5% longer than on the baseline.
NO_SLOWER = 0.95


class Suite:
    def __init__(self, options, folder):
        self.options = options
        self.folder = pathlib.Path(folder)
        self.missed = False

    def count(self, full):
        return max(1, round(full * self.options.scale))

    def duration(self, seconds):
        return ["--for", f"{self.count(seconds * 1000)}ms"]

    def image(self, name):
        if not self.options.firmware:
            raise Missing("needs --firmware")
        return images.extract(name, self.options.firmware, self.folder)[0]

    def baseline(self):
        if not self.options.baseline:
            raise Missing("needs --baseline")
        return self.options.baseline.resolve() / "zloop"

    def installed(self, what, tools):
        missing = [tool for tool in tools if not shutil.which(tool)]
        if missing:
            self.skip(what, f"needs {', '.join(missing)}")
        return not missing

    def skip(self, what, reason):
        print(f"{what:<50}{'skipped':>9}  {reason}", flush=True)

    def show(self, what, figure, detail="", least=None, most=None):
        verdict = ""
        if least is not None or most is not None:
            met = figure >= least if most is None else figure <= most
            target = f"at least {least}" if most is None else f"at most {most}"
            verdict = f"{target}: {'met' if met else 'MISSED'}"
            self.missed |= not met
        print(f"{what:<50}{figure:>9.2f}  {verdict:<23}{detail}".rstrip(), flush=True)

    def medians(self, *measures, short=False):
        return medians(self.options.repeats * (5 if short else 1), *measures)

    def show_speed(self, what, ours, other, least=None):
        self.show(what, other.seconds / ours.seconds, f"{ours} against {other}", least)

    def against_chip(self, what, run, least=None):
        detail = f"{run} for {run.report['instructions']:,} instructions"
        self.show(f"{what}: speed / chip", run.times_the_chip(), detail, least)

    def against_peers(self, what, arguments, peers):
        """`peers` gives each one's name, what runs it, and the target."""
        if peers:
            ours, *others = self.medians(lambda: zloop(*arguments), *(run for _, run, _ in peers))
            for (name, _, least), other in zip(peers, others):
                self.show_speed(f"{what}: speed / {name}", ours, other, least)

    def with_baseline(self, arguments, short=False, **keywords):
        ours = functools.partial(zloop, *arguments, **keywords)
        return self.medians(ours, functools.partial(ours, launcher=self.baseline()), short=short)

    def against_baseline(self, what, arguments, least=NO_SLOWER, **keywords):
        ours, baseline = self.with_baseline(arguments, **keywords)
        self.show_speed(f"{what}: speed / baseline", ours, baseline, least)
        return ours, baseline

    def show_differences(self, what, ours, other, keys, detail):
        different = [key for key in keys if ours.report[key] != other.report[key]]
        self.show(what, len(different), ", ".join(different) or detail, most=0)
