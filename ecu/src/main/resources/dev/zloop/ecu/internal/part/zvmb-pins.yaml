# The ports of the S12ZVMB family. No source shows its pads. docs/reference/pins.md gives the format.
pins:
  ports:
    E:
      pins: 2
      at: {PT: 0x60, PTI: 0x62, DDR: 0x64, PER: 0x66, PPS: 0x68}
      reset: {PER: 0x03, PPS: 0x03}
    AD:
      pins: 9
      at: {PT: 0x80, PTI: 0x82, DDR: 0x84, PER: 0x86, PPS: 0x88, PIE: 0x8C, PIF: 0x8E, DIEN: 0x98}
    T:
      pins: 8
      at: {PT: 0xC0, PTI: 0xC1, DDR: 0xC2, PER: 0xC3, PPS: 0xC4}
    P:
      pins: 2
      at: {PT: 0xF0, PTI: 0xF1, DDR: 0xF2, PER: 0xF3, PPS: 0xF4, PIE: 0xF6, PIF: 0xF7}
    L:
      pins: 3
      at: {PTI: 0x131, PPS: 0x134, PIE: 0x136, PIF: 0x137, DIEN: 0x13C}

  registers:
    MODRR0:
      at: 0x00
      once: true
      fields:
        S0L0RR: {bit: 0, bits: 3, modelled: [0, 1, 4, 6], otherwise: "SCI0 is on the pins RXD0 and TXD0, apart from the LINPHY"}
        SCI1RR: {bit: 3, stored: true}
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
        T0IC2RR: {bit: 2}
        T0IC3RR: {bit: 3, bits: 2, modelled: [0, 1]}
    MODRR4:
      at: 0x04
      once: true
      fields:
        P0C(0-5)RR: {bit: (0-5)}
        FAULT5RR: {bit: 7, stored: true}
    MODRR5:
      at: 0x05
      once: true
      fields:
        T1OC(1-2)RR: {bit: (1-2)}
        T1IC(0-3)RR: {bit: (4-7)}
    ECLKCTL:
      at: 0x08
      reset: 0x80
      fields:
        NECLK: {bit: 7}
    OCPET: {at: 0xC9, pins: 0x04}
    OCIET: {at: 0xCA, pins: 0x04}
    OCIFT: {at: 0xCB}
    RDRT: {at: 0xCD, pins: 0x04, stored: true}
    OCPEP: {at: 0xF9, pins: 0x01}
    OCIEP: {at: 0xFA, pins: 0x01}
    OCIFP: {at: 0xFB}
    RDRP: {at: 0xFD, pins: 0x01, stored: true}
    PTPSL: {at: 0x133, pins: 0x07}
    PTABYPL: {at: 0x13A, pins: 0x07}
    PTADIRL: {at: 0x13B, pins: 0x07}
    PTAENL: {at: 0x13D, pins: 0x07}
    PIRL: {at: 0x13E, pins: 0x07}
    PTTEL: {at: 0x13F, pins: 0x07}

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
    RXD1: {idlesHigh: true, reads: outside}
    TXD1: {idlesHigh: true, reads: outside}
    MOSI0: {reads: nothing}
    SCK0: {reads: nothing}
    SS0: {idlesHigh: true}
    PWM(0-5): {reads: nothing}
    FAULT5: {}
    PTUT0: {reads: nothing}
    PTURE: {reads: nothing}
    IOC0_(0-2): {}
    IOC0_3: {routes: [{when: T0IC3RR, is: 1, signal: SCI0_line}]}
    IOC1_(0-3): {}
    AN0_0: {pin: PAD0, assumed: true, volts: 0}
    AN(1-8): {pin: PAD(1-8), assumed: true, volts: 0}

wires:
  - SCI0.line -> PIM.SCI0_line
  - TIM0.IOC(0-3) -> PIM.from_IOC0_(0-3)
  - PIM.to_IOC0_(0-3) -> TIM0.IOC(0-3)
  - TIM1.IOC(0-3) -> PIM.from_IOC1_(0-3)
  - PIM.to_IOC1_(0-3) -> TIM1.IOC(0-3)

defaultWires:
  - PIM.to_AN0_0 -> ADC0.AN0
  - PIM.to_AN(1-8) -> ADC0.AN(1-8)
