# yaml-language-server: $schema=../../schema/bench.schema.json
version: 1
part: MC9S12ZVC64
firmware: [controller.s]

models:
  block:
    launch: [../../bridge/python/zloop-python, plant.py] # with the package installed: [python3, plant.py]
    step: 25ms
    settings: {capacity: 1, loss: 0.25}

wires:
  - {from: PP0, to: block.power, scale: 20, as: mean} # a 20 W heater
  - {from: block.temperature, to: ADC0.AN0, scale: 0.04} # a sensor with 40 mV/K

inputs: [draught.csv]
stop: {for: 20s}

outputs:
  signals: {file: run.csv, columns: [block.temperature, block.draught, {variable: duty, size: 2}], every: 50ms}

expect:
  - {name: it overshoots by less than 1 K, signal: block.temperature, max: 61, from: 0s}
  - {name: it has settled by 7 s, signal: block.temperature, equals: 60, tolerance: 0.2, from: 7s, to: 10s}
  - {name: the draught is felt, signal: block.temperature, max: 59.5, eventually: true, from: 10s}
  - {name: the draught costs less than 1.5 K, signal: block.temperature, min: 58.5, from: 10s}
  - {name: it is back within 4 s, signal: block.temperature, equals: 60, tolerance: 0.2, from: 14s}

# For "zloop sweep": a stray timer interrupt at each instruction of the controller.
sweep:
  sources: [tim0ch0]
  from: {place: control, after: 2s}
  to: sample
  follow: end
