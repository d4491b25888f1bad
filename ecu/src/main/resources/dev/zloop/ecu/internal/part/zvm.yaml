# The S12ZVM family. docs/parts.md describes the format.
version: 1
registers: zvm-registers.txt
pins: zvm-pins.yaml

parts:
  MC9S12ZVM16: {memory: {ram: 2K, eeprom: 128, flash: 16K}, evidence: usbdm}
  MC9S12ZVM32: {memory: {ram: 4K, eeprom: 128, flash: 32K}, evidence: usbdm}
  MC9S12ZVML31: {memory: {ram: 4K, eeprom: 128, flash: 32K}, evidence: unverified}
  MC9S12ZVML32: {memory: {ram: 4K, eeprom: 512, flash: 32K}, evidence: vendor}
  MC9S12ZVML64: {memory: {ram: 4K, eeprom: 512, flash: 64K}, evidence: usbdm}
  MC9S12ZVMC64: {memory: {ram: 4K, eeprom: 512, flash: 64K}, evidence: usbdm, without: [LINPHY0], wires: [PIM.RXD0 -> PIM.LPRXD]}
  MC9S12ZVML128: {memory: {ram: 8K, eeprom: 512, flash: 128K}, evidence: usbdm}
  MC9S12ZVMC128: {memory: {ram: 8K, eeprom: 512, flash: 128K}, evidence: vendor, without: [LINPHY0], wires: [PIM.RXD0 -> PIM.LPRXD]}
  MC9S12ZVMC256: {memory: {ram: 32K, eeprom: 1K, flash: 256K}, evidence: unverified, without: [LINPHY0], wires: [PIM.RXD0 -> PIM.LPRXD]}

# The manual names these regions; their addresses are unverified.
memory:
  reserved: {start: 0x1F4000, size: 512}
  reservedReadOnly: {start: 0x1F8000, size: 6K}
  ifr: {start: 0x1FC000, size: 256}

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
  - TIM0.overflow -> INT.tim0ovf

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

  - CPMU.bus -> ADC1.clock
  - CPU.waiting -> ADC1.waiting
  - CPU.stopped -> ADC1.stopped
  - ADC1.error -> INT.adc1err
  - ADC1.aborted -> INT.adc1conv_seq_abrt
  - ADC1.done -> INT.adc1conv_compl

  - CPMU.bus -> SPI0.clock
  - CPU.waiting -> SPI0.waiting
  - SPI0.request -> INT.spi0

  - CPMU.bus -> CAN0.clock
  - CPMU.oscclk -> CAN0.oscillator
  - CPU.waiting -> CAN0.waiting
  - CPU.stopped -> CAN0.stopped
  - CAN0.wakeUp -> INT.can0wkup
  - CAN0.error -> INT.can0err
  - CAN0.receive -> INT.can0rx
  - CAN0.transmit -> INT.can0tx

  - CPU.stopped -> LINPHY0.stopped
  - LINPHY0.request -> INT.linphy0

  - CPMU.bus -> PIM.clock
  - PIM.AD -> INT.portad
  - PIM.S -> INT.ports
  - PIM.P -> INT.portp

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
  - CPMU.core -> PMF.clock
  - CPU.waiting -> PMF.waiting
  - CPU.stopped -> PMF.stopped
  - TIM0.OC0 -> PMF.commutation
  - PMF.commutates -> TIM0.OC0used
  - PMF.reloadA -> INT.pmfra
  - PMF.reloadB -> INT.pmfrb
  - PMF.reloadC -> INT.pmfrc
  - PMF.fault -> INT.pmffault
  - PMF.overrun -> INT.pmfro

  - CPMU.bus -> PTU.clock
  - PMF.reload -> PTU.reload
  - PTU.loadOk -> PMF.loadOk
  - PTU.reload -> ADC0.ptuReload
  - PTU.reload -> ADC1.ptuReload
  - PTU.trigger0 -> ADC0.ptuTrigger
  - PTU.trigger1 -> ADC1.ptuTrigger
  - PTU.overrun -> INT.pturo
  - PTU.error0 -> INT.ptutg0err
  - PTU.error1 -> INT.ptutg1err
  - PTU.done0 -> INT.ptutg0dn
  - PTU.done1 -> INT.ptutg1dn

  - CPMU.bus -> GDU.clock
  - CPU.stopped -> GDU.stopped
  - PTU.reload -> GDU.reload
  - PMF.gates -> GDU.pwm
  - PMF.sampling -> GDU.samplingIS
  - GDU.IS -> PMF.IS
  - GDU.FAULT0 -> PMF.FAULT0
  - GDU.FAULT1 -> PMF.FAULT1
  - GDU.FAULT2 -> PMF.FAULT2
  - GDU.FAULT3 -> PMF.FAULT3
  - GDU.FAULT4 -> PMF.FAULT4
  - ADC0.sampling -> GDU.sampling0
  - GDU.AMP0 -> ADC0.AN0
  - GDU.mux -> ADC0.internal2
  - GDU.dcLink -> ADC0.internal3
  - ADC1.sampling -> GDU.sampling1
  - GDU.AMP1 -> ADC1.AN0
  - GDU.mux -> ADC1.internal2
  - GDU.dcLink -> ADC1.internal3
  - GDU.desaturation -> INT.gdu_des_err
  - GDU.limit -> INT.gdu_vld

  - CPU.stopped -> BATS.stopped
  - BATS.supply -> GDU.VSUP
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
  tim0ovf: 20
  spi0: 23
  sci0: 24
  sci1: 25
  adc0err: 28
  adc0conv_seq_abrt: 29
  adc0conv_compl: 30
  cpmuosc: 31
  cpmuplllck: 32
  RAM_err: 35
  flasherr: 38
  flash: 39
  can0wkup: 40
  can0err: 41
  can0rx: 42
  can0tx: 43
  linphy0: 46
  bats: 47
  gdu_des_err: 48
  gdu_vld: 49
  ports: 54
  adc1err: 56
  adc1conv_seq_abrt: 57
  adc1conv_compl: 58
  portp: 60
  evddx: 61
  lvi: 62
  api: 63
  hti: 64
  portad: 66
  pturo: 67
  ptutg0err: 68
  ptutg1err: 69
  ptutg0dn: 70
  ptutg1dn: 71
  pmfra: 75
  pmfrb: 76
  pmfrc: 77
  pmffault: 78
  pmfro: 79
