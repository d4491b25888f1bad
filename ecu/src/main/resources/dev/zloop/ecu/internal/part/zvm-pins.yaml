# The ports and pin routing of the S12ZVM family. docs/accuracy-io.md gives the format and the evidence.
settings:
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
        SCI1RR: {bit: 3, modelled: [0], otherwise: "SCI1 stays on the pins RXD1 and TXD1"}
        SPI0RR: {bit: 4, modelled: [0], otherwise: "SPI0 stays on the pins MOSI0, SCK0 and SS0"}
        SPI0SSRR: {bit: 5, modelled: [0], otherwise: "SPI0 stays on the pins MOSI0, SCK0 and SS0"}
    MODRR1:
      at: 0x01
      once: true
      output: true
      fields:
        PWM10RR: {bit: 0, modelled: [0, 1]}
        PWM32RR: {bit: 1, modelled: [0, 1]}
        PWM54RR: {bit: 2, modelled: [0, 1]}
        PWMPRR: {bit: 3, modelled: [0, 1]}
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
    RDRP: {at: 0xFD, pins: 0x01}

  signals: [LPRXD, LPDR1, SCI0_line, SCI1_line]

  # A function with no `pin` gets a pin of its own, because its pad is not known.
  functions:
    XIRQ: {idlesHigh: true}
    IRQ: {idlesHigh: true}
    RXD0:
      idlesHigh: true
      routes:
        - {when: S0L0RR, is: 0, signal: LPRXD}
        - {when: S0L0RR, is: 1, signal: LPRXD}
        - {when: S0L0RR, is: 4, signal: LPRXD}
    TXD0: {idlesHigh: true}
    LPTXD0:
      idlesHigh: true
      routes:
        - {when: S0L0RR, is: 0, pin: TXD0}
        - {when: S0L0RR, is: 1, signal: LPDR1}
        - {when: S0L0RR, is: 4, pin: TXD0}
    RXD1: {idlesHigh: true}
    TXD1: {idlesHigh: true}
    IOC0_0: {}
    IOC0_1: {}
    IOC0_2: {}
    IOC0_3:
      routes:
        - {when: T0IC3RR, is: 1, signal: SCI0_line}
        - {when: T0IC3RR, is: 2, signal: SCI1_line}
    MOSI0: {}
    SCK0: {}
    SS0: {idlesHigh: true}
    PWM0: {pin: PP0}
    PWM1: {pin: PP1}
    PWM2: {pin: PP2}
    PWM3: {pin: PT0}
    PWM4: {pin: PT1}
    PWM5: {pin: PT2}
    FAULT5: {pin: PP0}
    PTUT0: {pin: PS0}
    PTUT1: {pin: PS1}
    PTURE: {}

wires:
  - PIM.to_XIRQ -> IRQ.XIRQ
  - PIM.to_IRQ -> IRQ.IRQ
  - PIM.to_RXD0 -> SCI0.RXD
  - SCI0.TXD -> PIM.from_TXD0
  - PIM.to_TXD0 -> SCI0.TXD
  - SCI0.line -> PIM.SCI0_line
  - PIM.to_LPTXD0 -> LINPHY0.TXD
  - LINPHY0.RXD -> PIM.LPRXD
  - LINPHY0.LPDR1 -> PIM.LPDR1
  - PIM.to_RXD1 -> SCI1.RXD
  - SCI1.TXD -> PIM.from_TXD1
  - PIM.to_TXD1 -> SCI1.TXD
  - SCI1.line -> PIM.SCI1_line
  - TIM0.IOC0 -> PIM.from_IOC0_0
  - PIM.to_IOC0_0 -> TIM0.IOC0
  - TIM0.IOC1 -> PIM.from_IOC0_1
  - PIM.to_IOC0_1 -> TIM0.IOC1
  - TIM0.IOC2 -> PIM.from_IOC0_2
  - PIM.to_IOC0_2 -> TIM0.IOC2
  - TIM0.IOC3 -> PIM.from_IOC0_3
  - PIM.to_IOC0_3 -> TIM0.IOC3
  - SPI0.MOSI -> PIM.from_MOSI0
  - SPI0.SCK -> PIM.from_SCK0
  - SPI0.SS -> PIM.from_SS0
  - PIM.to_SS0 -> SPI0.SS

defaultWires:
  - PIM.MODRR1 -> PMF.routing
  - PMF.pin0 -> PIM.from_PWM0
  - PMF.pin1 -> PIM.from_PWM1
  - PMF.pin2 -> PIM.from_PWM2
  - PMF.pin3 -> PIM.from_PWM3
  - PMF.pin4 -> PIM.from_PWM4
  - PMF.pin5 -> PIM.from_PWM5
  - PIM.to_FAULT5 -> PMF.FAULT5
  - PTU.PTUT0 -> PIM.from_PTUT0
  - PTU.PTUT1 -> PIM.from_PTUT1
  - PTU.PTURE -> PIM.from_PTURE

aliases: {}
