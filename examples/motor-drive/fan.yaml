# yaml-language-server: $schema=../../schema/bench.schema.json
# A public sensorless fan drive. README.md says where to get its image.
version: 1
part: MC9S12ZVML128
firmware: [S12ZVMxHCEVB_SW_CW11.elf]

models:
  motor:
    type: pmsm
    settings: {pole-pairs: 6, resistance: 0.010, ld: 32.5e-6, lq: 32.5e-6, flux: 0.0027136, inertia: 5e-3,
               friction: 0.005, viscous: 1e-4, quadratic: 2.6e-5, supply: 12, shunts: single, sense-gain: 0.02083}

inputs: [fan-command.csv]
stop: {for: 14s}

expect:
  - {name: it holds its speed within 2%, signal: motor.speed, equals: 1032, tolerance: 20.6, from: 12s}
  - {name: it never leaves the run state, variable: cntrState, size: 1, equals: 5, from: 4.6s, every: 1ms}
