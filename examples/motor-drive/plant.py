"""A centrifugal pump that pushes water through a pipe and a valve."""

import math

import zloop

HEAD = 1.17  # Pa for each (rad/s)^2, with no flow
DISC_FRICTION = 5e-7  # N m for each (rad/s)^2
PUMP_LOSS = 1e11  # Pa for each (m3/s)^2
VALVE_LOSS = 3e11  # the same, fully open
INERTANCE = 1.5e7  # Pa for each m3/s^2: 3 m of pipe with 2 cm2


class Pump(zloop.Plant):
    speed = zloop.Input(float, "rpm", delivery="mean")
    opening = zloop.Input(float, "", initial=1)
    torque = zloop.Output(float, "N.m")
    flow = zloop.Output(float, "L/min")

    def step(self, dt: float) -> None:
        turning = self.speed * math.pi / 30
        loss = PUMP_LOSS + VALVE_LOSS / max(self.opening, 1e-3) ** 2
        # The loss is taken at the step's end, which stays stable as the valve shuts.
        pushed = self.flow / 60_000 + dt * HEAD * turning**2 / INERTANCE
        flow = 2 * pushed / (1 + math.sqrt(1 + 4 * pushed * dt * loss / INERTANCE))
        self.flow = flow * 60_000
        self.torque = turning * (HEAD * flow + DISC_FRICTION * abs(turning))


if __name__ == "__main__":
    zloop.serve(Pump)
