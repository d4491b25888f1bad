# The ports and pin routing of the S12ZVM family. docs/reference/pins.md gives the format and the evidence.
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
      pins: 4
      at: {PT: 0xC0, PTI: 0xC1, DDR: 0xC2, PER: 0xC3, PPS: 0xC4}
    S:
      pins: 6
      at: {PT: 0xD0, PTI: 0xD1, DDR: 0xD2, PER: 0xD3, PPS: 0xD4, PIE: 0xD6, PIF: 0xD7, WOM: 0xDF}
      reset: {PER: 0x3F}
    P:
      pins: 3
      at: {PT: 0xF0, PTI: 0xF1, DDR: 0xF2, PER: 0xF3, PPS: 0xF4, PIE: 0xF6, PIF: 0xF7}
      otherBits: {PIE: {OCIE1: 7}}

  registers:
    MODRR0:
      at: 0x00
      once: true
      fields:
        S0L0RR: {bit: 0, bits: 3, modelled: [0, 1, 4, 6], otherwise: "SCI0 is on the pins RXD0 and TXD0, apart from the LINPHY"}
        SCI1RR: {bit: 3, stored: true}
        SPI0RR: {bit: 4, stored: true}
        SPI0SSRR: {bit: 5, stored: true}
    MODRR1:
      at: 0x01
      once: true
      output: true
      fields:
        PWM10RR: {bit: 0, stored: true}
        PWM32RR: {bit: 1, stored: true}
        PWM54RR: {bit: 2, stored: true}
        PWMPRR: {bit: 3, stored: true}
    MODRR2:
      at: 0x02
      once: true
      fields:
        T0IC1RR: {bit: 1}
        T0IC3RR: {bit: 2, bits: 2, modelled: [0, 1, 2]}
    ECLKCTL:
      at: 0x08
      reset: 0x80
      fields:
        NECLK: {bit: 7}
    PIMMISC:
      at: 0x0A
      fields:
        OCPE1: {bit: 1}
    RDRP: {at: 0xFD, pins: 0x01, stored: true}

  signals: [LPRXD, LPDR1, SCI0_line, SCI1_line]

  # On a pad that they share, earlier functions outrank later ones.
  functions:
    XIRQ: {pin: PP0, idlesHigh: true, reads: outside, onlyWhenTaken: true}
    IRQ: {pin: PP1, idlesHigh: true, reads: outside, onlyWhenTaken: true}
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
        - {when: S0L0RR, is: 6, pin: PS1, assumed: true}
    LPRXD0:
      idlesHigh: true
      reads: nothing
      routes:
        - {when: S0L0RR, is: 4, pin: PS0, assumed: true}
        - {when: S0L0RR, is: 6, pin: PS0, assumed: true}
    PTUT(0-1): {pin: PS(0-1), reads: nothing}
    PTURE: {reads: nothing}
    RXD1: {pin: PS0, idlesHigh: true, reads: outside, routes: [{when: SCI1RR, is: 1, pin: PS2}]}
    TXD1: {pin: PS1, idlesHigh: true, reads: outside, routes: [{when: SCI1RR, is: 1, pin: PS3}]}
    MISO0: {pin: PS2, noLevels: true, routes: [{when: SPI0RR, is: 1, pin: PT0, assumed: true}]}
    MOSI0: {pin: PS3, reads: nothing, routes: [{when: SPI0RR, is: 1, pin: PT1, assumed: true}]}
    SCK0: {pin: PS4, reads: nothing, routes: [{when: SPI0RR, is: 1, pin: PT2}]}
    SS0: {pin: PS5, idlesHigh: true, reads: outside, routes: [{when: SPI0SSRR, is: 1, pin: PT3}]}
    PWM(0-2): {pin: PP(0-2), reads: nothing}
    PWM(3-5): {pin: PT(0-2), reads: nothing}
    FAULT5: {pin: PP0}
    IOC0_0: {pin: PT0}
    IOC0_1: {pin: PT1, assumed: true}
    IOC0_2: {pin: PT2}
    IOC0_3:
      pin: PT3
      routes:
        - {when: T0IC3RR, is: 1, signal: SCI0_line}
        - {when: T0IC3RR, is: 2, signal: SCI1_line}
    AN0_(0-4): {pin: PAD(0-4), volts: 0}
    AN1_(0-3): {pin: PAD(5-8), volts: 0}

wires:
  - SCI(0-1).line -> PIM.SCI(0-1)_line
  - TIM0.IOC(0-3) -> PIM.from_IOC0_(0-3)
  - PIM.to_IOC0_(0-3) -> TIM0.IOC(0-3)

defaultWires:
  - CPU.xirqEnabled -> PIM.takes_XIRQ
  - IRQ.ownsIRQ -> PIM.takes_IRQ
  - PIM.MODRR1 -> PMF.routing
  - PTU.PTUT1 -> PIM.from_PTUT1
  - GDU.AMP1 -> PIM.from_AN1_0
  - PIM.to_AN0_(0-4) -> ADC0.AN(0-4)
  - PIM.to_AN1_(0-3) -> ADC1.AN(0-3)
