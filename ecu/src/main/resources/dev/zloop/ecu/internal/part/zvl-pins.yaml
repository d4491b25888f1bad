# The ports and pin routing of the S12ZVL family. docs/reference/pins.md gives the format and the evidence.
pins:
  ports:
    E:
      pins: 2
      at: {PT: 0x60, PTI: 0x62, DDR: 0x64, PER: 0x66, PPS: 0x68}
      reset: {PER: 0x03, PPS: 0x03}
    AD:
      pins: 10
      at: {PT: 0x80, PTI: 0x82, DDR: 0x84, PER: 0x86, PPS: 0x88, PIE: 0x8C, PIF: 0x8E, DIEN: 0x98}
    T:
      pins: 8
      at: {PT: 0xC0, PTI: 0xC1, DDR: 0xC2, PER: 0xC3, PPS: 0xC4}
    S:
      pins: 4
      at: {PT: 0xD0, PTI: 0xD1, DDR: 0xD2, PER: 0xD3, PPS: 0xD4, PIE: 0xD6, PIF: 0xD7, WOM: 0xDF}
      reset: {PER: 0x0F}
    P:
      pins: 8
      at: {PT: 0xF0, PTI: 0xF1, DDR: 0xF2, PER: 0xF3, PPS: 0xF4, PIE: 0xF6, PIF: 0xF7}
    J:
      pins: 2
      at: {PT: 0x110, PTI: 0x111, DDR: 0x112, PER: 0x113, PPS: 0x114, WOM: 0x11F}
      reset: {PER: 0x03}
    L:
      pins: 1
      at: {PTI: 0x131, PPS: 0x134, PIE: 0x136, PIF: 0x137, DIEN: 0x13C}

  registers:
    MODRR0:
      at: 0x00
      once: true
      fields:
        S0L0RR: {bit: 0, bits: 3, modelled: [0, 1, 4, 6], otherwise: "SCI0 is on the pins RXD0 and TXD0, apart from the LINPHY"}
        SCI1RR: {bit: 3, modelled: [0], otherwise: "its pads are not known, so SCI1 is only on the pins RXD1 and TXD1"}
        IIC0RR: {bit: 4, stored: true}
    MODRR1:
      at: 0x01
      once: true
      fields:
        PWM0RR: {bit: 0, stored: true}
        PWM2RR: {bit: 2, stored: true}
        PWM4RR: {bit: 4, stored: true}
        PWM5RR: {bit: 5, modelled: [0], otherwise: "its pad is not known, so the channel is only on the pin PWM0_5"}
        PWM6RR: {bit: 6, stored: true}
        PWM7RR: {bit: 7, modelled: [0], otherwise: "its pad is not known, so the channel is only on the pin PWM0_7"}
    MODRR2:
      at: 0x02
      once: true
      fields:
        T0C2RR: {bit: 2, stored: true}
        T0C3RR: {bit: 3, stored: true}
        T0C4RR: {bit: 4, stored: true}
        T0C5RR: {bit: 5, stored: true}
        T1C0RR: {bit: 6, stored: true}
        T1C1RR: {bit: 7, stored: true}
    MODRR3:
      at: 0x03
      once: true
      fields:
        TRIG0RR: {bit: 0, bits: 2}
        TRIG0NEG: {bit: 2}
    MODRR4:
      at: 0x04
      fields:
        T0IC3RR: {bit: 0, bits: 2, modelled: [0, 1]}
    ECLKCTL:
      at: 0x08
      reset: 0x80
      fields:
        NECLK: {bit: 7}
    OCPEP: {at: 0xF9, pins: 0xAA}
    OCIEP: {at: 0xFA, pins: 0xAA}
    OCIFP: {at: 0xFB}
    RDRP: {at: 0xFD, pins: 0xAA, stored: true}
    PTAL:
      at: 0x13D
      fields:
        PTAENL: {bit: 3}
        PTADIRL: {bit: 4}
        PTABYPL: {bit: 5}
        PTPSL: {bit: 6}
        PTTEL: {bit: 7}
    PIRL:
      at: 0x13E
      fields:
        PIRL0: {bit: 0, bits: 2}

  signals: [LPRXD, LPDR1, SCI0_line]

  # On a pad that they share, earlier functions outrank later ones.
  functions:
    XIRQ: {idlesHigh: true}
    IRQ: {idlesHigh: true}
    IOC0_2: {pin: PT2, assumed: true, routes: [{when: T0C2RR, is: 1, pin: PS0}]}
    IOC0_3:
      pin: PT3
      routes:
        - {when: T0IC3RR, is: 1, signal: SCI0_line}
        - {when: T0C3RR, is: 1, pin: PS1}
    IOC0_(4-5): {pin: PT(4-5), assumed: true, routes: [{when: T0C(4-5)RR, is: 1, pin: PS(2-3)}]}
    IOC1_0: {pin: PT6, assumed: true, routes: [{when: T1C0RR, is: 1, pin: PP7}]}
    IOC1_1: {pin: PT7, assumed: true, routes: [{when: T1C1RR, is: 1, pin: PP1}]}
    RXD0:
      idlesHigh: true
      reads: outside
      routes:
        - {when: S0L0RR, is: 0, signal: LPRXD}
        - {when: S0L0RR, is: 1, signal: LPRXD}
        - {when: S0L0RR, is: 4, signal: LPRXD}
        - {when: S0L0RR, is: 6, pin: PS0}
    TXD0: {idlesHigh: true, reads: outside, routes: [{when: S0L0RR, is: 4, pin: PS1}, {when: S0L0RR, is: 6, pin: PS1}]}
    LPTXD0:
      idlesHigh: true
      takesPad: true
      routes:
        - {when: S0L0RR, is: 0, pin: TXD0}
        - {when: S0L0RR, is: 1, signal: LPDR1}
        - {when: S0L0RR, is: 4, pin: TXD0}
        - {when: S0L0RR, is: 6, pin: PT0}
    LPRXD0:
      idlesHigh: true
      reads: nothing
      routes:
        - {when: S0L0RR, is: 4, pin: PT1}
        - {when: S0L0RR, is: 6, pin: PT1}
    PWM0_0: {pin: PP0, assumed: true, reads: nothing, routes: [{when: PWM0RR, is: 1, pin: PT1}]}
    PWM0_1: {pin: PP1, reads: nothing}
    PWM0_2: {pin: PP2, assumed: true, reads: nothing, routes: [{when: PWM2RR, is: 1, pin: PT0}]}
    PWM0_3: {pin: PP3, assumed: true, reads: nothing}
    PWM0_4: {pin: PP4, assumed: true, reads: nothing, routes: [{when: PWM4RR, is: 1, pin: PS0}]}
    PWM0_5: {pin: PP5, assumed: true, reads: nothing, routes: [{when: PWM5RR, is: 1, pin: none}]}
    PWM0_6: {pin: PP6, assumed: true, reads: nothing, routes: [{when: PWM6RR, is: 1, pin: PS1}]}
    PWM0_7: {pin: PP7, reads: nothing, routes: [{when: PWM7RR, is: 1, pin: none}]}
    RXD1: {pin: PT0, idlesHigh: true, reads: outside, routes: [{when: SCI1RR, is: 1, pin: none}]}
    TXD1: {pin: PT1, idlesHigh: true, reads: outside, routes: [{when: SCI1RR, is: 1, pin: none}]}
    SDA0: {noLevels: true, idlesHigh: true, routes: [{when: IIC0RR, is: 1, pin: PT0, assumed: true}]}
    SCL0: {noLevels: true, idlesHigh: true, routes: [{when: IIC0RR, is: 1, pin: PT1, assumed: true}]}
    MISO0: {pin: PS0, noLevels: true}
    MOSI0: {pin: PS1, reads: nothing}
    SCK0: {pin: PS2, reads: nothing}
    SS0: {pin: PS3, idlesHigh: true, reads: outside}
    IOC0_(0-1): {pin: PT(0-1)}
    AN(0-1): {pin: PAD(0-1), volts: 0}
    AN(2-9): {pin: PAD(2-9), assumed: true, volts: 0}
    VRH0: {pin: PAD0, volts: 5, reads: outside}
    VRL0: {pin: PAD1, volts: 0, reads: outside}

wires:
  - SCI0.line -> PIM.SCI0_line
  - TIM0.IOC(0-5) -> PIM.from_IOC0_(0-5)
  - PIM.to_IOC0_(0-5) -> TIM0.IOC(0-5)
  - TIM1.IOC(0-1) -> PIM.from_IOC1_(0-1)
  - PIM.to_IOC1_(0-1) -> TIM1.IOC(0-1)
  - PWM0.pin(0-7) -> PIM.from_PWM0_(0-7)

defaultWires:
  - PIM.to_AN(0-9) -> ADC0.AN(0-9)
  - PIM.to_VRH0 -> ADC0.VRH0
  - PIM.to_VRL0 -> ADC0.VRL0
