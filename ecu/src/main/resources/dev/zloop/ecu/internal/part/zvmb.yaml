# The S12ZVMB family. docs/reference/parts.md describes the format.
version: 1
include: [s12z, motor-control, zvmb-pins]
registerTables: [zvm-registers.txt, zvmb-registers.txt]

parts:
  MC9S12ZVMB48: {memory: {ram: 4K, eeprom: 512, flash: 48K}, evidence: unverified}
  MC9S12ZVMBA48: {memory: {ram: 4K, eeprom: 512, flash: 48K}, evidence: unverified}
  MC9S12ZVMB64: {memory: {ram: 4K, eeprom: 512, flash: 64K}, evidence: unverified}
  MC9S12ZVMBA64: {memory: {ram: 4K, eeprom: 512, flash: 64K}, evidence: vendor}

# In reset order: sources of signals come before their readers.
modules:
  # First, because the CPMU reads the flash configuration field at its own reset.
  FTMRZ: {type: ftmrz, base: 0x380, settings: {dpsBits: 6}}
  SRAM_ECC: {type: sram-ecc, base: 0x3C0}
  CPMU: {type: cpmu, base: 0x6C0, settings: {maxBusHertz: 32000000, extcon: false}}
  # Unknown.
  ID: {type: id, base: 0x000, settings: {partId: 0}}
  TIM0: {type: tim, base: 0x5C0, settings: {channels: 4}}
  TIM1: {type: tim, base: 0x400, settings: {channels: 4}}
  SCI0: {type: sci, base: 0x700}
  SCI1: {type: sci, base: 0x710}
  ADC0: {type: adc, base: 0x600, settings: {channels: 9, bits: 10, thirdReference: true, volts: {internal0: 1.33, internal1: 1.77, internal2: 0, internal3: 0, internal4: 0}}}
  PMF: {type: pmf, base: 0x500}
  PTU: {type: ptu, base: 0x580, settings: {generators: 1}}
  BATS: {type: bats, base: 0x6F0}
  GDU: {type: gdu, base: 0x6A0, settings: {phases: 2, noBoost: true, thresholdBits: 5, laterBits: true}}
  SPI0: {type: spi, base: 0x780}
  LINPHY0: {type: linphy, base: 0x980}
  HSDRV: {type: hsdrv, base: 0x9C0}
  PIM: {type: pim, base: 0x200}
  IRQ: {type: irq, base: 0x209}
  MMC: {type: mmc, base: 0x070}
  INT: {type: int, base: 0x010}

without: [CAN0]
wires:
  - HSDRV.request -> INT.hsdrv

vectors:
  tim0ch(0-3): 12
  hsdrv: 50
  ngpio: 59
  portl: 80
  tim1ch(0-3): 84
  tim1ovf: 92
