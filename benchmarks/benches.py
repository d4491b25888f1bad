"""Writes the benches that several benchmark scripts run."""

import json

from measure import ROOT, WORKLOADS

WAIT = "3:      wai\n        bra     3b\n"
LOOPS = {
    "computing": "3: add d6, d7\n eor d7, d6\n inc d7\n st d6, 0x1100\n bra 3b\n",
    "polling": "3: brclr.b gaps, #7, 3b\n bra 3b\n",
    "sleeping": WAIT,
}
FAST_CLOCK = (WORKLOADS / "fast-clock.inc").read_text()
CHANGES = {
    "        ld      x, #sequence\n": FAST_CLOCK + " ld x, #sequence\n",
    "clr.b   CAN0BTR0": "mov.b #7, CAN0BTR0",
    "#0x7F, CAN0BTR1": "#0x3A, CAN0BTR1",
    "PERIOD, 62500": "PERIOD, 50000",
    "mov.b   #mTIM0TSCR1_TEN,": "mov.b #5, TIM0TSCR2\n mov.b #mTIM0TSCR1_TEN,",
}


def firmware(loop):
    source = (ROOT / "examples/can-network/node.s").read_text()
    for old, new in {**CHANGES, WAIT: loop}.items():
        assert old in source, old
        source = source.replace(old, new)
    return source


def write_network_bench(folder, loop, ecus):
    """Several ECUs on one CAN bus."""
    (folder / "node.s").write_text(firmware(loop))
    nodes = ", ".join(f"e{i}: {{define: {{ID: {0x100 + i}}}}}" for i in range(ecus))
    bench = folder / "bench.yaml"
    bench.write_text(f"{{version: 1, part: zvc64, firmware: node.s, ecus: {{{nodes}}}}}")
    return bench


def write_idle_bench(folder, defines):
    """Ten ECUs that wake once a second."""
    bench = folder / "idle.yaml"
    ecus = {f"e{i}": {"define": defines} for i in range(10)}
    keys = {"version": 1, "part": "zvc64", "firmware": str(WORKLOADS / "sleep.s"), "ecus": ecus}
    bench.write_text(json.dumps(keys))
    return bench


def write_swept_bench(folder, follow):
    bench = folder / "swept.yaml"
    sources = ["tim0ch0", "tim0ch1"]
    keys = {
        "version": 1,
        "part": "zvc64",
        "firmware": str(WORKLOADS / "swept.s"),
        "checks": [{"vector": "tim0ch1", "deadline": "20us"}, {"stack": 128, "depth": 2}],
        "sweep": {"sources": sources, "from": "1ms", "to": "1.2ms", "follow": follow},
    }
    bench.write_text(json.dumps(keys))
    return bench
