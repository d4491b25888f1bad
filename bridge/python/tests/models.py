"""The models that the tests connect to."""

from __future__ import annotations

import os
import sys
import threading
from typing import Optional

import zloop


class Countdown(zloop.Peripheral):
    delay = zloop.Register(0, size=2)
    status = zloop.Register(2, writable=0x80, write_1_to_clear=0x03, reset=0x02)
    reads = zloop.Register(3, writable=0)
    micros = zloop.Register(4, size=4)
    source = zloop.Register(8, size=3)
    copied = zloop.Register(11)
    request = zloop.Output(bool)
    abort = zloop.Input(bool)
    clock = zloop.Input("clock")
    hertz = zloop.Output(int)

    def reset(self, cause):
        self.measure()

    @delay.on_write
    def start(self):
        self.after(f"{self.delay}us", self.expire)

    def expire(self):
        self.status |= 1
        self.update()

    @status.on_write
    def update(self):
        self.request = self.status & 0x81 == 0x81

    @reads.on_read
    def count(self):
        self.reads += 1

    @micros.computed
    def now(self):
        return self.time_ps // 10**6

    @source.on_write
    def swap_bytes(self):
        word = self.read_memory(self.source, 2)
        swapped = (word >> 8) | (word & 0xFF) << 8
        self.copied = self.write_memory(self.source, swapped, 2)

    @abort.on_change
    def stop(self):
        self.cancel(self.expire)
        self.warn("the countdown was aborted")

    @clock.on_change
    def measure(self):
        first = zloop.ticks_at(self.clock, self.time_ps)
        self.hertz = zloop.ticks_at(self.clock, self.time_ps + 10**12) - first


class Tank(zloop.Plant):
    """Fills at 1 l/s, and stops its step at the moment when it is full."""

    default_step = "1ms"
    early_return = True
    full = zloop.Output(bool)

    def __init__(self, litres: float):
        self.room = litres

    def step(self, dt):
        if not self.full and self.room <= dt:
            self.full = True
            return self.room
        self.room -= dt


class Stopwatch(zloop.Plant):
    default_step = 0.001
    line = zloop.Input(bool, delivery="edges")
    rose = zloop.Output(float, "s")
    pid = zloop.Output(int)

    def start(self):
        self.pid = os.getpid()

    def step(self, dt):
        for edge in self.edges:
            if edge.value:
                self.rose = edge.time


class Faulty(zloop.Plant):
    default_step = "1ms"
    given = zloop.Input(float)
    level = zloop.Output(float)

    def __init__(self, fault: str):
        self.fault = fault

    def step(self, dt):
        if self.time >= 0.002:
            return getattr(self, self.fault)()

    def divide(self):
        self.level = 1 / self.given

    def nan(self):
        self.level = float("nan")

    def leave(self):
        sys.exit(0)

    def assign(self):
        self.given = 1.0

    def give(self):
        return 0.0005

    def ramble(self):
        raise ValueError("\udc80" + "x" * 2_000_000)

    def hang(self):
        threading.Thread(target=threading.Event().wait, daemon=False).start()
        print("hanging", flush=True)
        threading.Event().wait()


class Settings(zloop.Plant):
    def __init__(self, gain: float, taps: Optional[list[int]] = None, is_on=False, offset=0):
        self.warn(repr((gain, taps, is_on, offset)))


class Hiding(zloop.Plant):
    step = zloop.Input(bool)


class Counter(zloop.Plant):
    count = zloop.Output(int)

    def step(self, dt):
        self.count = -1
        self.steps = self.count = getattr(self, "steps", 0) + 1


class Careless(zloop.Plant):
    temperature = zloop.Output(float)
    pressure = zloop.Output(float)

    def step(self, dt):
        self.temprature = 20.0
        self.pressure = 1.0
        self.pressures = [self.pressure]


if __name__ == "__main__":
    zloop.serve(Countdown, Tank, Stopwatch, Faulty, Settings, Hiding, Counter, Careless)
