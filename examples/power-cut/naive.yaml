version: 1
part: MC9S12ZVL32
firmware: [save.s]
define: {COPIES: 1}
stop: {for: 20ms}

sweep: {sources: [power], from: save, to: saved, follow: 100us}

expect:
  - {name: the old or the new value survives, variable: counter, size: 2, min: 41, max: 42}
