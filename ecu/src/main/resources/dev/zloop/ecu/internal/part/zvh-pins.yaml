# The ports and pin routing of the S12ZVH. docs/reference/pins.md gives the format and the evidence.
pins:
  # Which pull devices are on after reset is unknown; they are taken to be off.
  ports:
    A:
      pins: 8
      at: {PT: 0x20, PTI: 0x22, DDR: 0x24, PER: 0x26, PPS: 0x28, WOM: 0x3E}
      bits: {WOM: 0x0C}
    B:
      pins: 4
      at: {PT: 0x21, PTI: 0x23, DDR: 0x25, PER: 0x27, PPS: 0x29}
    C:
      pins: 8
      at: {PT: 0x40, PTI: 0x42, DDR: 0x44, PER: 0x46, PPS: 0x48}
    D:
      pins: 8
      at: {PT: 0x41, PTI: 0x43, DDR: 0x45, PER: 0x47, PPS: 0x49}
    E:
      pins: 4
      at: {PT: 0x60, PTI: 0x62, DDR: 0x64, PER: 0x66, PPS: 0x68}
    F:
      pins: 8
      at: {PT: 0x61, PTI: 0x63, DDR: 0x65, PER: 0x67, PPS: 0x69}
    AD:
      pins: 8
      at: {PT: 0x81, PTI: 0x83, DDR: 0x85, PER: 0x87, PPS: 0x89, PIE: 0x8D, PIF: 0x8F, DIEN: 0x99}
      suffix: ADL
    T:
      pins: 8
      at: {PT: 0xC0, PTI: 0xC1, DDR: 0xC2, PER: 0xC3, PPS: 0xC4, PIE: 0xC6, PIF: 0xC7}
    S:
      pins: 8
      at: {PT: 0xD0, PTI: 0xD1, DDR: 0xD2, PER: 0xD3, PPS: 0xD4, PIE: 0xD6, PIF: 0xD7, WOM: 0xDF}
    P:
      pins: 8
      at: {PT: 0xF0, PTI: 0xF1, DDR: 0xF2, PER: 0xF3, PPS: 0xF4}
    H:
      pins: 8
      at: {PT: 0x100, PTI: 0x101, DDR: 0x102, PER: 0x103, PPS: 0x104}
    G:
      pins: 8
      at: {PT: 0x120, PTI: 0x121, DDR: 0x122, PER: 0x123, PPS: 0x124}
    U:
      pins: 8
      at: {PT: 0x150, PTI: 0x151, DDR: 0x152, PER: 0x153, PPS: 0x154}
    V:
      pins: 8
      at: {PT: 0x160, PTI: 0x161, DDR: 0x162, PER: 0x163, PPS: 0x164}

  registers:
    MODRR0:
      at: 0x00
      once: true
      fields:
        C0CP0RR: {bit: 0, bits: 4, modelled: [0, 6, 8, 14], highFor: [6, 14]}
    MODRR1:
      at: 0x01
      once: true
      fields:
        PWM0RR: {bit: 0, modelled: [0], otherwise: "its pad is not known, so the channel is only on the pin PWM0_0"}
        PWM2RR: {bit: 1, modelled: [0], otherwise: "its pad is not known, so the channel is only on the pin PWM0_2"}
        PWM4RR: {bit: 2, stored: true}
        PWM6RR: {bit: 3, stored: true}
    MODRR2:
      at: 0x02
      once: true
      fields:
        T1IC0RR: {bit: 0, bits: 2}
        IIC0RR: {bit: 4, stored: true}
        SCI1RR: {bit: 5, stored: true}
    ECLKCTL:
      at: 0x08
      reset: 0x80
      fields:
        NECLK: {bit: 7}
    PIMMISC:
      at: 0x0A
      fields:
        CALCLKEN: {bit: 0}
    SRRU: {at: 0x15E, pins: 0xFF, stored: true}
    SRRV: {at: 0x16E, pins: 0xFF, stored: true}

  # On a pad that they share, earlier functions outrank later ones.
  functions:
    XIRQ: {idlesHigh: true}
    IRQ: {idlesHigh: true}
    FP(0-5): {pin: PA(0-5), assumed: true, noLevels: true}
    FP(6-7): {pin: PA(6-7), noLevels: true}
    FP(24-26): {pin: PG(0-2), assumed: true, noLevels: true}
    FP(27-28): {pin: PG(3-4), noLevels: true}
    FP(29-31): {pin: PG(5-7), assumed: true, noLevels: true}
    M0COSM: {pin: PU0, reads: nothing}
    M0COSP: {pin: PU1, reads: nothing}
    M0SINM: {pin: PU2, reads: nothing}
    M0SINP: {pin: PU3, reads: nothing}
    M1COSM: {pin: PU4, reads: nothing}
    M1COSP: {pin: PU5, reads: nothing}
    M1SINM: {pin: PU6, reads: nothing}
    M1SINP: {pin: PU7, reads: nothing}
    M2COSM: {pin: PV0, assumed: true, reads: nothing}
    M2COSP: {pin: PV1, assumed: true, reads: nothing}
    M2SINM: {pin: PV2, assumed: true, reads: nothing}
    M2SINP: {pin: PV3, assumed: true, reads: nothing}
    M3COSM: {pin: PV4, assumed: true, reads: nothing}
    M3COSP: {pin: PV5, assumed: true, reads: nothing}
    M3SINM: {pin: PV6, assumed: true, reads: nothing}
    M3SINP: {pin: PV7, assumed: true, reads: nothing}
    M0C0M: {pin: PU0, reads: nothing}
    M0C0P: {pin: PU1, reads: nothing}
    M0C1M: {pin: PU2, reads: nothing}
    M0C1P: {pin: PU3, reads: nothing}
    M1C0M: {pin: PU4, reads: nothing}
    M1C0P: {pin: PU5, reads: nothing}
    M1C1M: {pin: PU6, reads: nothing}
    M1C1P: {pin: PU7, reads: nothing}
    M2C0M: {pin: PV0, assumed: true, reads: nothing}
    M2C0P: {pin: PV1, assumed: true, reads: nothing}
    M2C1M: {pin: PV2, assumed: true, reads: nothing}
    M2C1P: {pin: PV3, assumed: true, reads: nothing}
    M3C0M: {pin: PV4, assumed: true, reads: nothing}
    M3C0P: {pin: PV5, assumed: true, reads: nothing}
    M3C1M: {pin: PV6, assumed: true, reads: nothing}
    M3C1P: {pin: PV7, assumed: true, reads: nothing}
    IOC0_0: {pin: PU0}
    IOC0_1: {pin: PU2}
    IOC0_2: {pin: PU4}
    IOC0_3: {pin: PU6}
    IOC0_(4-7): {}
    IOC1_(0-7): {}
    RXD(0-1): {idlesHigh: true, reads: outside}
    TXD(0-1): {idlesHigh: true, reads: outside}
    SCL0: {pin: PS4, noLevels: true, idlesHigh: true, routes: [{when: IIC0RR, is: 1, pin: none}]}
    SDA0: {pin: PS5, noLevels: true, idlesHigh: true, routes: [{when: IIC0RR, is: 1, pin: none}]}
    RXCAN0:
      noLevels: true
      idlesHigh: true
      routes: [{when: C0CP0RR, is: 6, pin: PC0, assumed: true}, {when: C0CP0RR, is: 14, pin: PS4}]
    TXCAN0:
      noLevels: true
      idlesHigh: true
      routes: [{when: C0CP0RR, is: 6, pin: PC1, assumed: true}, {when: C0CP0RR, is: 14, pin: PS5}]
    MOSI0: {reads: nothing}
    SCK0: {reads: nothing}
    SS0: {idlesHigh: true}
    PWM0_(0-7): {pin: PP(0-7), assumed: true, reads: nothing}
    PWM0_0: {routes: [{when: PWM0RR, is: 1, pin: none}]}
    PWM0_2: {routes: [{when: PWM2RR, is: 1, pin: none}]}
    PWM0_4: {routes: [{when: PWM4RR, is: 1, pin: PA6}]}
    PWM0_6: {routes: [{when: PWM6RR, is: 1, pin: PA7}]}
    AN(0-7): {pin: PAD(0-7), assumed: true, volts: 0}

wires:
  - TIM0.IOC(0-7) -> PIM.from_IOC0_(0-7)
  - PIM.to_IOC0_(0-7) -> TIM0.IOC(0-7)
  - TIM1.IOC(0-7) -> PIM.from_IOC1_(0-7)
  - PIM.to_IOC1_(0-7) -> TIM1.IOC(0-7)
  - PWM0.pin(0-7) -> PIM.from_PWM0_(0-7)
  - LCD.owns(0-7) -> PIM.takes_FP(0-7)
  - LCD.owns(24-31) -> PIM.takes_FP(24-31)
  - SSD(0-3).cosMinus -> PIM.from_M(0-3)COSM
  - SSD(0-3).ownsPins -> PIM.takes_M(0-3)COSM
  - SSD(0-3).cosPlus -> PIM.from_M(0-3)COSP
  - SSD(0-3).ownsPins -> PIM.takes_M(0-3)COSP
  - SSD(0-3).sinMinus -> PIM.from_M(0-3)SINM
  - SSD(0-3).ownsPins -> PIM.takes_M(0-3)SINM
  - SSD(0-3).sinPlus -> PIM.from_M(0-3)SINP
  - SSD(0-3).ownsPins -> PIM.takes_M(0-3)SINP

defaultWires:
  - MC.minus0 -> PIM.from_M0C0M
  - MC.plus0 -> PIM.from_M0C0P
  - MC.minus1 -> PIM.from_M0C1M
  - MC.plus1 -> PIM.from_M0C1P
  - MC.minus2 -> PIM.from_M1C0M
  - MC.plus2 -> PIM.from_M1C0P
  - MC.minus3 -> PIM.from_M1C1M
  - MC.plus3 -> PIM.from_M1C1P
  - MC.minus4 -> PIM.from_M2C0M
  - MC.plus4 -> PIM.from_M2C0P
  - MC.minus5 -> PIM.from_M2C1M
  - MC.plus5 -> PIM.from_M2C1P
  - MC.minus6 -> PIM.from_M3C0M
  - MC.plus6 -> PIM.from_M3C0P
  - MC.minus7 -> PIM.from_M3C1M
  - MC.plus7 -> PIM.from_M3C1P
  - PIM.C0CP0RR -> CANPHY0.bypassed
  - PIM.to_AN(0-7) -> ADC0.AN(0-7)
