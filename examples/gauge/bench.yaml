version: 1
part: MC9S12ZVH128
firmware: [gauge.s]
stop: {for: 70ms}

i2c:
  address: 0x30
  script:
    - {at: 1ms, write: [100]}
    - {at: 35ms, expect: [100], name: the needle is up}
    - {write: [15]}
    - {at: 65ms, expect: [15], name: the needle is back}
    - {address: 0x31, ack: false}

checks:
  - {vector: mctimovf, preempts: tim0ch0}

# A microstep is 15 electrical degrees, so 100 is at 60 degrees and 15 is at 225.
expect:
  - {signal: MC.duty0, equals: 0.5, tolerance: 0.001, at: 35ms}
  - {signal: MC.duty1, equals: 0.866, tolerance: 0.001, at: 35ms}
  - {signal: MC.duty0, equals: -0.707, tolerance: 0.001}
  - {signal: MC.duty1, equals: -0.707, tolerance: 0.001}
