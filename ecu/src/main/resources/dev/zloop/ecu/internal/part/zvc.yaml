# The S12ZVC family. docs/parts.md describes the format.
version: 1
registers: zvc-registers.txt
pins: zvc-pins.yaml

parts:
  MC9S12ZVC64: {memory: {ram: 4K, eeprom: 1K, flash: 64K}, evidence: vendor, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA64: {memory: {ram: 4K, eeprom: 1K, flash: 64K}, evidence: usbdm}
  MC9S12ZVC96: {memory: {ram: 8K, eeprom: 2K, flash: 96K}, evidence: usbdm, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA96: {memory: {ram: 8K, eeprom: 2K, flash: 96K}, evidence: usbdm}
  MC9S12ZVC128: {memory: {ram: 8K, eeprom: 2K, flash: 128K}, evidence: usbdm, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA128: {memory: {ram: 8K, eeprom: 2K, flash: 128K}, evidence: usbdm}
  MC9S12ZVC192: {memory: {ram: 12K, eeprom: 2K, flash: 192K}, evidence: usbdm, without: [DAC, ACMP0, ACMP1]}
  MC9S12ZVCA192: {memory: {ram: 12K, eeprom: 2K, flash: 192K}, evidence: vendor}

# The manual names these regions; their addresses are unverified.
memory:
  reserved: {start: 0x1F4000, size: 512}
  reservedReadOnly: {start: 0x1F8000, size: 6K}
  ifr: {start: 0x1FC000, size: 256}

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

wires:
  - CPMU.core -> CPU.clock
  - CPU.stopped -> CPMU.stopped
  - CPU.waiting -> CPMU.waiting
  - CPMU.rti -> INT.rti
  - CPMU.osc -> INT.cpmuosc
  - CPMU.lock -> INT.cpmuplllck
  - CPMU.api -> INT.api
  - CPMU.lvi -> INT.lvi
  - CPMU.hti -> INT.hti

  - CPMU.bus -> TIM0.clock
  - CPU.waiting -> TIM0.waiting
  - TIM0.ch0 -> INT.tim0ch0
  - TIM0.ch1 -> INT.tim0ch1
  - TIM0.ch2 -> INT.tim0ch2
  - TIM0.ch3 -> INT.tim0ch3
  - TIM0.ch4 -> INT.tim0ch4
  - TIM0.ch5 -> INT.tim0ch5
  - TIM0.ch6 -> INT.tim0ch6
  - TIM0.ch7 -> INT.tim0ch7
  - TIM0.overflow -> INT.tim0ovf
  - TIM0.accumulatorOverflow -> INT.tim0paaovf
  - TIM0.accumulatorInput -> INT.tim0paie

  - CPMU.core -> TIM1.clock # unverified
  - CPU.waiting -> TIM1.waiting
  - TIM1.ch0 -> INT.tim1ch0
  - TIM1.ch1 -> INT.tim1ch1
  - TIM1.ch2 -> INT.tim1ch2
  - TIM1.ch3 -> INT.tim1ch3
  - TIM1.overflow -> INT.tim1ovf

  - CPMU.bus -> SCI0.clock
  - CPU.waiting -> SCI0.waiting
  - SCI0.request -> INT.sci0

  - CPMU.bus -> SCI1.clock
  - CPU.waiting -> SCI1.waiting
  - SCI1.request -> INT.sci1

  - CPMU.bus -> ADC0.clock
  - CPU.waiting -> ADC0.waiting
  - CPU.stopped -> ADC0.stopped
  - ADC0.error -> INT.adc0err
  - ADC0.aborted -> INT.adc0conv_seq_abrt
  - ADC0.done -> INT.adc0conv_compl

  - CPMU.bus -> PWM0.clock
  - CPU.waiting -> PWM0.waiting

  - CPMU.core -> PWM1.clock # unverified
  - CPU.waiting -> PWM1.waiting

  - CPMU.bus -> SPI0.clock
  - CPU.waiting -> SPI0.waiting
  - SPI0.request -> INT.spi0

  - CPMU.bus -> SPI1.clock
  - CPU.waiting -> SPI1.waiting
  - SPI1.request -> INT.spi1

  - CPMU.bus -> IIC0.clock
  - CPU.waiting -> IIC0.waiting
  - IIC0.request -> INT.iic

  - CPMU.bus -> CAN0.clock
  - CPMU.oscclk -> CAN0.oscillator
  - CPU.waiting -> CAN0.waiting
  - CPU.stopped -> CAN0.stopped
  - CAN0.wakeUp -> INT.can0wkup
  - CAN0.error -> INT.can0err
  - CAN0.receive -> INT.can0rx
  - CAN0.transmit -> INT.can0tx

  - CAN0.node -> CANPHY0.controller
  - CANPHY0.heard -> CAN0.event
  - CPU.stopped -> CANPHY0.stopped
  - CANPHY0.request -> INT.canphy0

  - CPMU.bus -> PIM.clock
  - PIM.AD -> INT.portad
  - PIM.S -> INT.ports
  - PIM.P -> INT.portp
  - PIM.L -> INT.portl

  - CPU.acknowledge -> IRQ.acknowledge
  - IRQ.irq -> INT.irq
  - IRQ.xirq -> CPU.xirq

  - CPMU.bus -> FTMRZ.clock
  - FTMRZ.complete -> INT.flash
  - FTMRZ.fault -> INT.flasherr
  - SRAM_ECC.request -> INT.RAM_err

  - BUS.illegalAccess -> MMC.illegalAccess
  - MMC.machineException -> CPU.machineException

  - INT.level -> CPU.level
  - INT.vector -> CPU.vector
  - INT.vectorBase -> CPU.vectorBase

defaultWires:
  - CPU.stopped -> BATS.stopped
  - BATS.divided -> ADC0.internal4
  - BATS.request -> INT.bats

# Numbered as in CodeWarrior's "interrupt N": the slot is at the vector base + 0x1FC - 4 N.
vectors:
  reset: 0
  spare: 1
  trap: 2
  swi: 3
  sys: 4
  me: 5
  si: 8
  xirq: 9
  irq: 10
  rti: 11
  tim0ch0: 12
  tim0ch1: 13
  tim0ch2: 14
  tim0ch3: 15
  tim0ch4: 16
  tim0ch5: 17
  tim0ch6: 18
  tim0ch7: 19
  tim0ovf: 20
  tim0paaovf: 21
  tim0paie: 22
  spi0: 23
  sci0: 24
  sci1: 25
  adc0err: 28
  adc0conv_seq_abrt: 29
  adc0conv_compl: 30
  cpmuosc: 31
  cpmuplllck: 32
  acmp0: 33
  acmp1: 34
  RAM_err: 35
  spi1: 36
  flasherr: 38
  flash: 39
  can0wkup: 40
  can0err: 41
  can0rx: 42
  can0tx: 43
  bats: 47
  canphy0: 53
  ports: 54
  portp: 60
  evddx: 61
  lvi: 62
  api: 63
  hti: 64
  portad: 66
  portl: 79
  tim1ch0: 84
  tim1ch1: 85
  tim1ch2: 86
  tim1ch3: 87
  tim1ovf: 92
  iic: 103
  senttx: 104
