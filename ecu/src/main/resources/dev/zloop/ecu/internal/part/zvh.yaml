# The S12ZVH, ZVHY and ZVHL. docs/reference/parts.md describes the format.
version: 1
include: [s12z, zvh-pins]
registerTables: [zvc-registers.txt, zvh-registers.txt]

parts:
  MC9S12ZVHY32: {memory: {ram: 2K, eeprom: 2K, flash: 32K}, evidence: usbdm, include: [zvhy]}
  MC9S12ZVHL32: {memory: {ram: 2K, eeprom: 2K, flash: 32K}, evidence: vendor, include: [zvhy, zvhl]}
  MC9S12ZVHY64: {memory: {ram: 4K, eeprom: 2K, flash: 64K}, evidence: vendor, include: [zvhy]}
  MC9S12ZVHL64: {memory: {ram: 4K, eeprom: 2K, flash: 64K}, evidence: usbdm, include: [zvhy, zvhl]}
  MC9S12ZVH64: {memory: {ram: 4K, eeprom: 4K, flash: 64K}, evidence: usbdm}
  MC9S12ZVH128: {memory: {ram: 8K, eeprom: 4K, flash: 128K}, evidence: vendor}

# In reset order: sources of signals come before their readers.
modules:
  # First, because the CPMU reads the flash configuration field at its own reset.
  FTMRZ: {type: ftmrz, base: 0x380, settings: {dpsBits: 7}}
  SRAM_ECC: {type: sram-ecc, base: 0x3C0}
  CPMU: {type: cpmu, base: 0x6C0, settings: {maxBusHertz: 32000000}}
  # The lowest byte is unknown.
  ID: {type: id, base: 0x000, settings: {partId: 0x01170000}}
  TIM0: {type: tim, base: 0x5C0, settings: {channels: 8, full: true}}
  TIM1: {type: tim, base: 0x400, settings: {channels: 8, full: true}}
  SCI0: {type: sci, base: 0x700}
  SCI1: {type: sci, base: 0x710}
  ADC0: {type: adc, base: 0x600, settings: {channels: 8, bits: 10, volts: {internal0: 1.33, internal1: 1.77, internal4: 0}}}
  BATS: {type: bats, base: 0x6F0, settings: {sensePin: true}}
  PWM0: {type: pwm, base: 0x480, settings: {prefix: PWM}}
  SPI0: {type: spi, base: 0x780}
  IIC0: {type: iic, base: 0x7C0}
  CAN0: {type: mscan, base: 0x800}
  CANPHY0: {type: canphy, base: 0x990}
  LCD: {type: lcd, base: 0xA00}
  MC: {type: mc, base: 0xA40, settings: {channels: 8}}
  SSD0: {type: ssd, base: 0xA80}
  SSD1: {type: ssd, base: 0xA90}
  SSD2: {type: ssd, base: 0xAA0}
  SSD3: {type: ssd, base: 0xAB0}
  RTC: {type: rtc, base: 0xAE0}
  SSG0: {type: ssg, base: 0xB00}
  PIM: {type: pim, base: 0x200}
  IRQ: {type: irq, base: 0x209}
  MMC: {type: mmc, base: 0x070}
  INT: {type: int, base: 0x010}

wires:
  - IIC0.request -> INT.iic0
  - CPU.waiting -> LCD.waiting
  - CPU.stopped -> LCD.stopped
  - CPMU.bus -> MC.clock
  - CPU.waiting -> MC.waiting
  - MC.request -> INT.mctimovf
  - CPMU.bus -> SSD(0-3).clock
  - CPU.waiting -> SSD(0-3).waiting
  - SSD(0-3).request -> INT.ssd(0-3)
  - CPMU.oscclk -> RTC.oscillator
  - CPU.stopped -> RTC.stopped
  - RTC.request -> INT.rtc
  - CPMU.bus -> SSG0.clock
  - SSG0.request -> INT.ssg0

vectors:
  tim0ch(0-7): 12
  tim0paaovf: 21
  tim0paie: 22
  linphy0: none
  portt: 52
  canphy0: 53
  ports: 54
  iic0: 82
  tim1ch(0-7): 84
  tim1ovf: 92
  tim1paaovf: 93
  tim1paie: 94
  mctimovf: 97
  ssd(0-3): 98
  rtc: 102
  ssg0: 103
