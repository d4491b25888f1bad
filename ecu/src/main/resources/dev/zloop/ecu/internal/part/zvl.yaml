# The S12ZVL family. docs/reference/parts.md describes the format.
version: 1
include: [s12z, zvl-pins]
registerTables: [zvl-registers.txt]

parts:
  MC9S12ZVL8: {memory: {ram: 512, eeprom: 128, flash: 8K}, evidence: usbdm, without: [PWM1, CAN0]}
  MC9S12ZVL16: {memory: {ram: 1K, eeprom: 128, flash: 16K}, evidence: usbdm, without: [PWM1, CAN0]}
  MC9S12ZVLS16: {memory: {ram: 1K, eeprom: 128, flash: 16K}, evidence: usbdm, without: [PWM1, CAN0]}
  MC9S12ZVL32: {memory: {ram: 1K, eeprom: 128, flash: 32K}, evidence: vendor, without: [PWM1, CAN0]}
  MC9S12ZVLS32: {memory: {ram: 1K, eeprom: 128, flash: 32K}, evidence: usbdm, without: [PWM1, CAN0]}
  MC9S12ZVL64: {memory: {ram: 4K, eeprom: 1K, flash: 64K}, evidence: unverified, include: [zvl128]}
  MC9S12ZVLA64: {memory: {ram: 4K, eeprom: 1K, flash: 64K}, evidence: unverified, include: [zvl128], modules: {ADC0: {settings: {bits: 12}}}}
  MC9S12ZVL96: {memory: {ram: 8K, eeprom: 2K, flash: 96K}, evidence: unverified, include: [zvl128]}
  MC9S12ZVLA96: {memory: {ram: 8K, eeprom: 2K, flash: 96K}, evidence: unverified, include: [zvl128], modules: {ADC0: {settings: {bits: 12}}}}
  MC9S12ZVL128: {memory: {ram: 8K, eeprom: 2K, flash: 128K}, evidence: vendor, include: [zvl128]}
  MC9S12ZVLA128: {memory: {ram: 8K, eeprom: 2K, flash: 128K}, evidence: unverified, include: [zvl128], modules: {ADC0: {settings: {bits: 12}}}}

# In reset order: sources of signals come before their readers.
modules:
  # First, because the CPMU reads the flash configuration field at its own reset.
  FTMRZ: {type: ftmrz, base: 0x380, settings: {dpsBits: 2}}
  SRAM_ECC: {type: sram-ecc, base: 0x3C0}
  CPMU: {type: cpmu, base: 0x6C0, settings: {maxBusHertz: 32000000, extcon: false, vregctl2: true}}
  # The lowest byte is unknown. This is the ID of the ZVL8 to ZVL32; that of the larger parts is unknown.
  ID: {type: id, base: 0x000, settings: {partId: 0x04150000}}
  TIM0: {type: tim, base: 0x5C0, settings: {channels: 6}}
  TIM1: {type: tim, base: 0x400, settings: {channels: 2}}
  SCI0: {type: sci, base: 0x700}
  SCI1: {type: sci, base: 0x710}
  ADC0: {type: adc, base: 0x600, settings: {channels: 10, bits: 10, volts: {internal0: 1.33, internal1: 1.77, internal4: 0}}}
  BATS: {type: bats, base: 0x6F0}
  PWM0: {type: pwm, base: 0x480}
  PWM1: {type: pwm, base: 0x500}
  SPI0: {type: spi, base: 0x780}
  IIC0: {type: iic, base: 0x7C0}
  CAN0: {type: mscan, base: 0x800}
  LINPHY0: {type: linphy, base: 0x980}
  PIM: {type: pim, base: 0x200}
  IRQ: {type: irq, base: 0x209}
  MMC: {type: mmc, base: 0x070}
  INT: {type: int, base: 0x010}

vectors:
  tim0ch(0-5): 12
  ports: 54
  portp: 60
  evdd1ppx: 61
  portl: 79
  tim1ch(0-1): 84
  tim1ovf: 92
  iic: 103
