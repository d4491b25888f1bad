# The ports of the S12ZVMA family. No source shows its pads. docs/reference/pins.md gives the format.
pins:
  ports:
    E:
      pins: 2
      at: {PT: 0x60, PTI: 0x62, DDR: 0x64, PER: 0x66, PPS: 0x68}
      reset: {PER: 0x03, PPS: 0x03}
    AD:
      pins: 7
      at: {PT: 0x81, PTI: 0x83, DDR: 0x85, PER: 0x87, PPS: 0x89, PIE: 0x8D, PIF: 0x8F, DIEN: 0x99}
      suffix: ADL
    T:
      pins: 4
      at: {PT: 0xC0, PTI: 0xC1, DDR: 0xC2, PER: 0xC3, PPS: 0xC4}
    S:
      pins: 4
      at: {PT: 0xD0, PTI: 0xD1, DDR: 0xD2, PER: 0xD3, PPS: 0xD4, PIE: 0xD6, PIF: 0xD7, WOM: 0xDF}
      reset: {PER: 0x0F}
    P:
      pins: 5
      at: {PT: 0xF0, PTI: 0xF1, DDR: 0xF2, PER: 0xF3, PPS: 0xF4, PIE: 0xF6, PIF: 0xF7}

  registers:
    MODRR0:
      at: 0x00
      once: true
      fields:
        S0L0RR: {bit: 0, bits: 3, modelled: [0, 1, 4, 6], otherwise: "SCI0 is on the pins RXD0 and TXD0, apart from the LINPHY"}
        SCI0RR: {bit: 3, stored: true}
        SPI0RR: {bit: 4, stored: true}
    MODRR1:
      at: 0x01
      once: true
      fields:
        TRIG0RR: {bit: 0, bits: 2}
    MODRR2:
      at: 0x02
      once: true
    MODRR3:
      at: 0x03
      once: true
      fields:
        T1IC0RR: {bit: 2}
        T1IC1RR: {bit: 3, bits: 2, modelled: [0, 1]}
    MODRR4:
      at: 0x04
      once: true
      fields:
        P0C(0-1)RR: {bit: (0-1)}
        P0C(4-5)RR: {bit: (4-5)}
        FAULT5RR: {bit: 7, stored: true}
    MODRR5:
      at: 0x05
      once: true
    ECLKCTL:
      at: 0x08
      reset: 0x80
      fields:
        NECLK: {bit: 7}
    OCPEP: {at: 0xF9, pins: 0x03}
    OCIEP: {at: 0xFA, pins: 0x03}
    OCIFP: {at: 0xFB}
    RDRP: {at: 0xFD, pins: 0x03, stored: true}

  signals: [LPRXD, LPDR1, SCI0_line]

  functions:
    XIRQ: {idlesHigh: true}
    IRQ: {idlesHigh: true}
    RXD0:
      idlesHigh: true
      reads: outside
      routes:
        - {when: S0L0RR, is: 0, signal: LPRXD}
        - {when: S0L0RR, is: 1, signal: LPRXD}
        - {when: S0L0RR, is: 4, signal: LPRXD}
    TXD0: {idlesHigh: true, reads: outside}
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
    MOSI0: {reads: nothing}
    SCK0: {reads: nothing}
    SS0: {idlesHigh: true}
    PWM(0-5): {reads: nothing}
    FAULT5: {}
    PTUT0: {reads: nothing}
    PTURE: {reads: nothing}
    IOC0_(0-1): {}
    IOC1_0: {}
    IOC1_1: {routes: [{when: T1IC1RR, is: 1, signal: SCI0_line}]}
    AN0_0: {pin: PAD0, assumed: true, volts: 0}
    AN(1-6): {pin: PAD(1-6), assumed: true, volts: 0}

wires:
  - SCI0.line -> PIM.SCI0_line
  - TIM0.IOC(0-1) -> PIM.from_IOC0_(0-1)
  - PIM.to_IOC0_(0-1) -> TIM0.IOC(0-1)
  - TIM1.IOC(0-1) -> PIM.from_IOC1_(0-1)
  - PIM.to_IOC1_(0-1) -> TIM1.IOC(0-1)

defaultWires:
  - PIM.to_AN0_0 -> ADC0.AN0
  - PIM.to_AN(1-6) -> ADC0.AN(1-6)
