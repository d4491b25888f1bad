# The S12ZVMA family. docs/reference/parts.md describes the format.
version: 1
include: [s12z, motor-control, zvma-pins]
registerTables: [zvm-registers.txt, zvma-registers.txt]

parts:
  MC9S12ZVMA16: {memory: {ram: 2K, eeprom: 128, flash: 16K}, evidence: unverified}
  MC9S12ZVMAL16: {memory: {ram: 2K, eeprom: 128, flash: 16K}, evidence: unverified}
  MC9S12ZVMA32: {memory: {ram: 2K, eeprom: 128, flash: 32K}, evidence: unverified}
  MC9S12ZVMAL32: {memory: {ram: 2K, eeprom: 128, flash: 32K}, evidence: vendor}

# In reset order: sources of signals come before their readers.
modules:
  # First, because the CPMU reads the flash configuration field at its own reset.
  FTMRZ: {type: ftmrz, base: 0x380, settings: {dpsBits: 4}}
  SRAM_ECC: {type: sram-ecc, base: 0x3C0}
  CPMU: {type: cpmu, base: 0x6C0, settings: {maxBusHertz: 32000000, extcon: false}}
  # Unknown.
  ID: {type: id, base: 0x000, settings: {partId: 0}}
  TIM0: {type: tim, base: 0x5C0, settings: {channels: 2}}
  TIM1: {type: tim, base: 0x400, settings: {channels: 2}}
  SCI0: {type: sci, base: 0x700}
  ADC0: {type: adc, base: 0x600, settings: {channels: 7, bits: 10, thirdReference: true, volts: {internal0: 1.33, internal1: 1.77, internal2: 0, internal3: 0, internal4: 0}}}
  PMF: {type: pmf, base: 0x500}
  PTU: {type: ptu, base: 0x580, settings: {generators: 1}}
  BATS: {type: bats, base: 0x6F0}
  GDU: {type: gdu, base: 0x6A0, settings: {phases: 1, thresholdBits: 5, laterBits: true}}
  SPI0: {type: spi, base: 0x780}
  LINPHY0: {type: linphy, base: 0x980}
  PIM: {type: pim, base: 0x200}
  IRQ: {type: irq, base: 0x209}
  MMC: {type: mmc, base: 0x070}
  INT: {type: int, base: 0x010}

without: [SCI1, CAN0]

vectors:
  tim0ch(0-1): 12
  ports: 54
  tim1ch(0-1): 84
  tim1ovf: 92
