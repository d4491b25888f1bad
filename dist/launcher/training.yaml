version: 1
part: zvc64
firmware: training.s
uart: {SCI0: stdio}
stop: {for: 4s}

# Idle, and here only for their classes.
models:
  PMF: {type: pmf, base: 0x800000}
  PTU: {type: ptu, base: 0x800100}
  GDU: {type: gdu, base: 0x800200}
  LINPHY0: {type: linphy, base: 0x800300}
  motor: {type: pmsm, settings: {pole-pairs: 1, resistance: 1, ld: 0.001, lq: 0.001, flux: 0.01, inertia: 0.001}}
inputs: training.csv
expect: [{signal: motor.speed, max: 1, from: 0s}, {variable: 0x1000, size: 1, min: 0}]
