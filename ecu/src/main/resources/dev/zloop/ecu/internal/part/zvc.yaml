# The S12ZVC family. docs/reference/parts.md describes the format.
version: 1
include: [s12z, zvc-pins]
registerTables: [zvc-registers.txt]

parts:
  MC9S12ZVC64: {memory: {ram: 4K, eeprom: 1K, flash: 64K}, evidence: vendor, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA64: {memory: {ram: 4K, eeprom: 1K, flash: 64K}, evidence: usbdm}
  MC9S12ZVC96: {memory: {ram: 8K, eeprom: 2K, flash: 96K}, evidence: usbdm, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA96: {memory: {ram: 8K, eeprom: 2K, flash: 96K}, evidence: usbdm}
  MC9S12ZVC128: {memory: {ram: 8K, eeprom: 2K, flash: 128K}, evidence: usbdm, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA128: {memory: {ram: 8K, eeprom: 2K, flash: 128K}, evidence: usbdm}
  MC9S12ZVC192: {memory: {ram: 12K, eeprom: 2K, flash: 192K}, evidence: usbdm, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA192: {memory: {ram: 12K, eeprom: 2K, flash: 192K}, evidence: vendor}

# In reset order: sources of signals come before their readers.
modules:
  # First, because the CPMU reads the flash configuration field at its own reset.
  FTMRZ: {type: ftmrz, base: 0x380, settings: {dpsBits: 6}}
  SRAM_ECC: {type: sram-ecc, base: 0x3C0}
  CPMU: {type: cpmu, base: 0x6C0, settings: {maxBusHertz: 32000000}}
  # The lowest byte is unknown.
  ID: {type: id, base: 0x000, settings: {partId: 0x051D1000}}
  TIM0: {type: tim, base: 0x5C0, settings: {channels: 8, full: true}}
  TIM1: {type: tim, base: 0x400, settings: {channels: 4}}
  SCI0: {type: sci, base: 0x700}
  SCI1: {type: sci, base: 0x710}
  ADC0: {type: adc, base: 0x600, settings: {channels: 16, volts: {internal0: 1.33, internal1: 1.77, internal4: 0}}}
  BATS: {type: bats, base: 0x6F0}
  PWM0: {type: pwm, base: 0x480}
  PWM1: {type: pwm, base: 0x500}
  SPI0: {type: spi, base: 0x780}
  SPI1: {type: spi, base: 0x790}
  IIC0: {type: iic, base: 0x7C0}
  CAN0: {type: mscan, base: 0x800}
  CANPHY0: {type: canphy, base: 0x990}
  PIM: {type: pim, base: 0x200}
  IRQ: {type: irq, base: 0x209}
  MMC: {type: mmc, base: 0x070}
  INT: {type: int, base: 0x010}

without: [LINPHY0, CPMU.bus -> TIM1.clock, CPMU.bus -> PWM1.clock]
wires:
  - CPMU.core -> TIM1.clock # unverified
  - CPMU.core -> PWM1.clock # unverified

vectors:
  tim0ch(0-7): 12
  tim0paaovf: 21
  tim0paie: 22
  acmp(0-1): 33
  spi1: 36
  canphy0: 53
  ports: 54
  portp: 60
  evddx: 61
  portl: 79
  tim1ch(0-3): 84
  tim1ovf: 92
  iic: 103
  senttx: 104
