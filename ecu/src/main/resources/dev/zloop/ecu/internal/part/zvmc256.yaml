# What the ZVMC256 has in place of the ZVMC128's. Its package differs, and no source shows its pads.
registerTables: [zvmc256-registers.txt]
modules:
  TIM1: {type: tim, base: 0x400, settings: {channels: 2}}
  PWM0: {type: pwm, base: 0x480, settings: {prefix: PWM}}
  CANPHY0: {type: canphy, base: 0x990, settings: {prefix: CP}}
  CPMU: {settings: {sensorSupplies: true}}
  GDU: {settings: {thresholdBits: 5, laterBits: true}}

vectors:
  canphy0: 53
  portl: 80
  tim1ch(0-1): 84
  tim1ovf: 92

pins:
  ports:
    AD: {pins: 16}
    S: {pins: 4, reset: {PER: 0x0F}}
    P: {pins: 2}
    L:
      pins: 1
      at: {PTI: 0x131, PPS: 0x134, PIE: 0x136, PIF: 0x137, DIEN: 0x13C}
  registers:
    MODRR0:
      fields:
        S0L0RR: ~
    MODRR1:
      fields:
        PWMPRR: {bits: 2, stored: ~, modelled: [0, 1]}
        M0C0RR: {bit: 5, bits: 3, modelled: [0, 6], highFor: [6]}
    MODRR2:
      fields:
        T0IC1RR0: {bit: 0}
        T0C1RR: {bit: 5}
        T0C2RR: {bit: 6, bits: 2}
    PTPSL: {at: 0x133, pins: 0x01}
    PTABYPL: {at: 0x13A, pins: 0x01}
    PTADIRL: {at: 0x13B, pins: 0x01}
    PTAENL: {at: 0x13D, pins: 0x01}
    PIRL: {at: 0x13E, pins: 0x01}
    PTTEL: {at: 0x13F, pins: 0x01}
  functions:
    XIRQ: {pin: ~, routes: ~}
    IRQ: {pin: ~, routes: ~}
    PTUT(0-1): {pin: ~, routes: ~}
    RXD1: {pin: ~, routes: ~}
    TXD1: {pin: ~, routes: ~}
    MISO0: {pin: ~, routes: ~}
    MOSI0: {pin: ~, routes: ~}
    SCK0: {pin: ~, routes: ~}
    SS0: {pin: ~, routes: ~}
    PWM(0-5): {pin: ~, routes: ~}
    FAULT5: {pin: ~, routes: ~}
    IOC0_(0-2): {pin: ~, routes: ~}
    IOC0_3: {pin: ~}
    IOC1_(0-1): {}
    PWM0_(0-7): {reads: nothing}
    AN0_(0-4): {assumed: true}
    AN1_(0-3): {assumed: true}

wires:
  - TIM1.IOC(0-1) -> PIM.from_IOC1_(0-1)
  - PIM.to_IOC1_(0-1) -> TIM1.IOC(0-1)
  - PWM0.pin(0-7) -> PIM.from_PWM0_(0-7)

defaultWires:
  - PIM.M0C0RR -> CANPHY0.bypassed
