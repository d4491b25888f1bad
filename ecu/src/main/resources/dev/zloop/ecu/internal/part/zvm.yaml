# The S12ZVM family. docs/reference/parts.md describes the format.
version: 1
include: [s12z, motor-control, zvm-pins]
registerTables: [zvm-registers.txt]

parts:
  MC9S12ZVM16: {memory: {ram: 2K, eeprom: 128, flash: 16K}, evidence: usbdm}
  MC9S12ZVM32: {memory: {ram: 4K, eeprom: 128, flash: 32K}, evidence: usbdm}
  MC9S12ZVML31: {memory: {ram: 4K, eeprom: 128, flash: 32K}, evidence: vendor}
  MC9S12ZVML32: {memory: {ram: 4K, eeprom: 512, flash: 32K}, evidence: vendor}
  MC9S12ZVML64: {memory: {ram: 4K, eeprom: 512, flash: 64K}, evidence: usbdm}
  MC9S12ZVMC64: {memory: {ram: 4K, eeprom: 512, flash: 64K}, evidence: usbdm, include: [zvmc]}
  MC9S12ZVML128: {memory: {ram: 8K, eeprom: 512, flash: 128K}, evidence: vendor}
  MC9S12ZVMC128: {memory: {ram: 8K, eeprom: 512, flash: 128K}, evidence: vendor, include: [zvmc]}
  MC9S12ZVMC256: {memory: {ram: 32K, eeprom: 1K, flash: 256K}, evidence: vendor, include: [zvmc, zvmc256]}

# In reset order: sources of signals come before their readers.
modules:
  # First, because the CPMU reads the flash configuration field at its own reset.
  FTMRZ: {type: ftmrz, base: 0x380, settings: {dpsBits: 4}}
  SRAM_ECC: {type: sram-ecc, base: 0x3C0}
  CPMU: {type: cpmu, base: 0x6C0, settings: {maxBusHertz: 50000000}}
  # The lowest byte is unknown. This is one of five mask sets.
  ID: {type: id, base: 0x000, settings: {partId: 0x00172100}}
  TIM0: {type: tim, base: 0x5C0, settings: {channels: 4}}
  SCI0: {type: sci, base: 0x700}
  SCI1: {type: sci, base: 0x710}
  # The two temperature sensors at 25 degC. The GDU and BATS drive the channels that start at 0 V.
  ADC0: {type: adc, base: 0x600, settings: {channels: 8, volts: {internal0: 1.33, internal1: 1.77, internal2: 0, internal3: 0, internal4: 0, internal5: 0, internal6: 0, internal7: 0}}}
  ADC1: {type: adc, base: 0x640, settings: {channels: 8, volts: {internal0: 1.33, internal1: 1.77, internal2: 0, internal3: 0, internal6: 0, internal7: 0}}}
  PMF: {type: pmf, base: 0x500}
  PTU: {type: ptu, base: 0x580}
  BATS: {type: bats, base: 0x6F0}
  GDU: {type: gdu, base: 0x6A0}
  SPI0: {type: spi, base: 0x780}
  CAN0: {type: mscan, base: 0x800}
  LINPHY0: {type: linphy, base: 0x980}
  PIM: {type: pim, base: 0x200}
  IRQ: {type: irq, base: 0x209}
  MMC: {type: mmc, base: 0x070}
  INT: {type: int, base: 0x010}

vectors:
  tim0ch(0-3): 12
  ports: 54
  adc1err: 56
  adc1conv_seq_abrt: 57
  adc1conv_compl: 58
  ptutg1err: 69
  ptutg1dn: 71
