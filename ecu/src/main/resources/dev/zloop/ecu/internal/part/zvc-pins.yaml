# The ports and pin routing of the S12ZVC family. docs/reference/pins.md gives the format and the evidence.
pins:
  ports:
    E:
      pins: 2
      at: {PT: 0x60, PTI: 0x62, DDR: 0x64, PER: 0x66, PPS: 0x68}
      reset: {PER: 0x03, PPS: 0x03}
    AD:
      pins: 16
      at: {PT: 0x80, PTI: 0x82, DDR: 0x84, PER: 0x86, PPS: 0x88, PIE: 0x8C, PIF: 0x8E, DIEN: 0x98}
    T:
      pins: 8
      at: {PT: 0xC0, PTI: 0xC1, DDR: 0xC2, PER: 0xC3, PPS: 0xC4}
    S:
      pins: 8
      at: {PT: 0xD0, PTI: 0xD1, DDR: 0xD2, PER: 0xD3, PPS: 0xD4, PIE: 0xD6, PIF: 0xD7, WOM: 0xDF}
      reset: {PER: 0xFF}
    P:
      pins: 8
      at: {PT: 0xF0, PTI: 0xF1, DDR: 0xF2, PER: 0xF3, PPS: 0xF4, PIE: 0xF6, PIF: 0xF7}
    J:
      pins: 2
      at: {PT: 0x110, PTI: 0x111, DDR: 0x112, PER: 0x113, PPS: 0x114, WOM: 0x11F}
      reset: {PER: 0x03}
    L:
      pins: 2
      at: {PTI: 0x131, PPS: 0x134, PIE: 0x136, PIF: 0x137, DIEN: 0x13C}

  registers:
    MODRR0:
      at: 0x00
      once: true
      fields:
        M0C0RR: {bit: 0, bits: 3, modelled: [0, 6], highFor: [6]}
        SPI0RR: {bit: 3, stored: true}
        SCI0RR: {bit: 4, stored: true}
        SCI1RR: {bit: 5, stored: true}
        IIC0RR: {bit: 6, bits: 2, stored: true}
    MODRR1:
      at: 0x01
      once: true
      fields:
        TRIG0RR: {bit: 0, bits: 2}
        TRIG0NEG: {bit: 2}
        T1IC2RR: {bit: 6}
        T1IC3RR: {bit: 7}
    MODRR2:
      at: 0x02
      once: true
      fields:
        P0C3RR: {bit: 3, stored: true}
        P0C7RR: {bit: 7, stored: true}
    MODRR3:
      at: 0x03
      once: true
      fields:
        T0IC1RR: {bit: 1}
        T0IC2RR: {bit: 2}
        T0IC3RR: {bit: 3, bits: 2}
    ECLKCTL:
      at: 0x08
      reset: 0x80
      fields:
        NECLK: {bit: 7}
    OCPEP: {at: 0xF9, pins: 0x75}
    OCIEP: {at: 0xFA, pins: 0x75}
    OCIFP: {at: 0xFB}
    RDRP: {at: 0xFD, pins: 0x75, stored: true}
    PTPSL: {at: 0x133, pins: 0x03}
    PTABYPL: {at: 0x13A, pins: 0x03}
    PTADIRL: {at: 0x13B, pins: 0x03}
    PTAENL: {at: 0x13D, pins: 0x03}
    PIRL: {at: 0x13E, pins: 0x03}
    PTTEL: {at: 0x13F, pins: 0x03}

  # On a pad that they share, earlier functions outrank later ones.
  functions:
    XIRQ: {pin: PS3, ignoresChipDrive: true, idlesHigh: true}
    IRQ: {idlesHigh: true}
    IOC0_0: {pin: PS7}
    IOC0_(1-2): {}
    IOC0_3: {pin: PS4}
    RXD0: {idlesHigh: true, reads: outside, routes: [{when: SCI0RR, is: 1, pin: PS0, assumed: true}]}
    TXD0: {idlesHigh: true, reads: outside, routes: [{when: SCI0RR, is: 1, pin: PS1, assumed: true}]}
    RXD1: {pin: PS4, assumed: true, idlesHigh: true, reads: outside, routes: [{when: SCI1RR, is: 1, pin: PT0, assumed: true}]}
    TXD1: {pin: PS5, assumed: true, idlesHigh: true, reads: outside, routes: [{when: SCI1RR, is: 1, pin: PT1, assumed: true}]}
    SDA0:
      noLevels: true
      idlesHigh: true
      routes: [{when: IIC0RR, is: 1, pin: PT0, assumed: true}, {when: IIC0RR, is: 2, pin: PS0, assumed: true}]
    SCL0:
      noLevels: true
      idlesHigh: true
      routes: [{when: IIC0RR, is: 1, pin: PT1, assumed: true}, {when: IIC0RR, is: 2, pin: PS1, assumed: true}]
    MISO0: {pin: PS0, noLevels: true, routes: [{when: SPI0RR, is: 1, pin: PT4}]}
    MOSI0: {pin: PS1, assumed: true, reads: nothing, routes: [{when: SPI0RR, is: 1, pin: PT5, assumed: true}]}
    SCK0: {pin: PS2, assumed: true, reads: nothing, routes: [{when: SPI0RR, is: 1, pin: PT6, assumed: true}]}
    SS0: {pin: PS3, idlesHigh: true, routes: [{when: SPI0RR, is: 1, pin: PT7}]}
    MISO1: {pin: PS4, assumed: true, noLevels: true}
    MOSI1: {pin: PS5, assumed: true, reads: nothing}
    SCK1: {pin: PS6, assumed: true, reads: nothing}
    SS1: {pin: PS7, idlesHigh: true}
    PWM0_0: {reads: nothing}
    PWM0_1: {pin: PP0, reads: nothing}
    PWM0_2: {reads: nothing}
    PWM0_3: {pin: PP1, reads: nothing, routes: [{when: P0C3RR, is: 1, pin: PT2}]}
    PWM0_4: {reads: nothing}
    PWM0_5: {pin: PP2, reads: nothing}
    PWM0_6: {reads: nothing}
    PWM0_7: {pin: PP3, reads: nothing, routes: [{when: P0C7RR, is: 1, pin: PT3}]}
    PWM1_0: {reads: nothing}
    PWM1_1: {pin: PP4, reads: nothing}
    PWM1_2: {reads: nothing}
    PWM1_3: {pin: PP5, reads: nothing}
    PWM1_4: {reads: nothing}
    PWM1_5: {pin: PP6, reads: nothing}
    PWM1_6: {reads: nothing}
    PWM1_7: {pin: PP7, assumed: true, reads: nothing}
    IOC0_(4-7): {pin: PT(4-7)}
    IOC1_(0-3): {pin: PT(0-3)}
    AN(0-8): {pin: PAD(0-8), volts: 0}
    AN(9-15): {pin: PAD(9-15), assumed: true, volts: 0}
    VRH0: {pin: PAD3, volts: 5, reads: outside}

wires:
  - TIM0.IOC(0-7) -> PIM.from_IOC0_(0-7)
  - PIM.to_IOC0_(0-7) -> TIM0.IOC(0-7)
  - TIM1.IOC(0-3) -> PIM.from_IOC1_(0-3)
  - PIM.to_IOC1_(0-3) -> TIM1.IOC(0-3)
  - PWM0.pin(0-7) -> PIM.from_PWM0_(0-7)
  - PWM1.pin(0-7) -> PIM.from_PWM1_(0-7)

defaultWires:
  - PIM.M0C0RR -> CANPHY0.bypassed
  - PIM.to_AN(0-15) -> ADC0.AN(0-15)
  - PIM.to_VRH0 -> ADC0.VRH0

# These names stand for a pad, whatever drives it.
aliases:
  XIRQ: PS3
  IOC0_0: PS7
  IOC0_3: PS4
  IOC0_(4-7): PT(4-7)
  IOC1_(0-3): PT(0-3)
  MOSI1: PS5
  SCK1: PS6
  SS1: PS7
  PWM0_1: PP0
  PWM0_5: PP2
  PWM1_1: PP4
  PWM1_3: PP5
  PWM1_5: PP6
  PWM1_7: PP7
