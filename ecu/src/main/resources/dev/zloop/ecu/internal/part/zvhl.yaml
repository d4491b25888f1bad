# What the ZVHL adds to the ZVHY: a LIN transceiver on SCI0.
registerTables: [zvhl-registers.txt]
modules:
  LINPHY0: {type: linphy, base: 0x980}
vectors:
  linphy0: 46
wires:
  - LINPHY0.request -> INT.linphy0

pins:
  registers:
    MODRR3:
      at: 0x03
      once: true
      fields:
        S0L0RR: {bit: 0, bits: 3, modelled: [0, 1, 4, 6], otherwise: "SCI0 is on the pins RXD0 and TXD0, apart from the LINPHY"}
  signals: [LPRXD, LPDR1]
  functions:
    RXD0:
      routes:
        - {when: S0L0RR, is: 0, signal: LPRXD}
        - {when: S0L0RR, is: 1, signal: LPRXD}
        - {when: S0L0RR, is: 4, signal: LPRXD}
    LPTXD0:
      idlesHigh: true
      takesPad: true
      routes:
        - {when: S0L0RR, is: 0, pin: TXD0}
        - {when: S0L0RR, is: 1, signal: LPDR1}
        - {when: S0L0RR, is: 4, pin: TXD0}
    LPRXD0:
      idlesHigh: true
      reads: nothing
