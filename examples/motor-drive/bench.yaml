# yaml-language-server: $schema=../../schema/bench.schema.json
version: 1
part: MC9S12ZVML128
firmware: [pump.s]

models:
  motor: # wires itself to the GDU
    type: pmsm
    settings: {pole-pairs: 4, resistance: 0.12, ld: 80e-6, lq: 80e-6, flux: 0.0035, back-emf: trapezoidal,
               inertia: 1e-4, friction: 0.004, supply: 12, shunts: single, sense-gain: 0.1}
  pump:
    launch: [../../bridge/python/zloop-python, plant.py] # with the package installed: [python3, plant.py]
    step: 1ms

wires:
  - motor.hallA -> PP0
  - motor.hallB -> PP1
  - motor.hallC -> PP2
  - motor.speed -> pump.speed
  - pump.torque -> motor.load

inputs: [valve.csv]
stop: {for: 1.2s}

outputs:
  signals:
    file: run.csv
    columns: [motor.speed, {variable: current_wanted, size: 2}, motor.ia, pump.flow, pump.opening]
    every: 1ms

expect:
  - {name: it has settled by 0.4 s, signal: motor.speed, equals: 2500, tolerance: 10, from: 0.4s, to: 0.6s}
  - {name: the valve is felt, signal: motor.speed, max: 2480, eventually: true, from: 0.6s}
  - {name: it is back within 0.4 s, signal: motor.speed, equals: 2500, tolerance: 10, from: 1s}
  - {name: the current stays below 15 A, signal: motor.peakCurrent, max: 15, from: 0s}
  - {name: no leg shoots through, signal: motor.shootThroughs, equals: 0}
  - {name: the GDU has seen no fault, variable: GDUF, equals: 0}
