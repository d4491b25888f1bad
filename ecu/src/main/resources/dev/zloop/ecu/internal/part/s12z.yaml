# What all families share. A wire applies where the part has both of its modules, and its vector.

# The manual names these regions; their addresses are unverified.
memory:
  reserved: {start: 0x1F4000, size: 512}
  reservedReadOnly: {start: 0x1F8000, size: 6K}
  ifr: {start: 0x1FC000, size: 256}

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
  lvi: 62
  api: 63
  hti: 64
  portad: 66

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

  - CPMU.bus -> TIM(0-1).clock
  - CPU.waiting -> TIM(0-1).waiting
  - TIM0.ch(0-7) -> INT.tim0ch(0-7)
  - TIM1.ch(0-7) -> INT.tim1ch(0-7)
  - TIM(0-1).overflow -> INT.tim(0-1)ovf
  - TIM(0-1).accumulatorOverflow -> INT.tim(0-1)paaovf
  - TIM(0-1).accumulatorInput -> INT.tim(0-1)paie

  - CPMU.bus -> SCI(0-1).clock
  - CPU.waiting -> SCI(0-1).waiting
  - SCI(0-1).request -> INT.sci(0-1)
  - PIM.to_RXD(0-1) -> SCI(0-1).RXD
  - SCI(0-1).TXD -> PIM.from_TXD(0-1)
  - PIM.to_TXD(0-1) -> SCI(0-1).TXD

  - CPMU.bus -> ADC(0-1).clock
  - CPU.waiting -> ADC(0-1).waiting
  - CPU.stopped -> ADC(0-1).stopped
  - ADC(0-1).error -> INT.adc(0-1)err
  - ADC(0-1).aborted -> INT.adc(0-1)conv_seq_abrt
  - ADC(0-1).done -> INT.adc(0-1)conv_compl

  - CPMU.bus -> PWM(0-1).clock
  - CPU.waiting -> PWM(0-1).waiting

  - CPMU.bus -> SPI(0-1).clock
  - CPU.waiting -> SPI(0-1).waiting
  - SPI(0-1).request -> INT.spi(0-1)
  - SPI(0-1).MOSI -> PIM.from_MOSI(0-1)
  - SPI(0-1).SCK -> PIM.from_SCK(0-1)
  - SPI(0-1).SS -> PIM.from_SS(0-1)
  - PIM.to_SS(0-1) -> SPI(0-1).SS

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

  - CPU.stopped -> LINPHY0.stopped
  - LINPHY0.request -> INT.linphy0
  - PIM.to_LPTXD0 -> LINPHY0.TXD
  - LINPHY0.RXD -> PIM.LPRXD
  - LINPHY0.LPDR1 -> PIM.LPDR1

  - CPMU.bus -> PIM.clock
  - PIM.AD -> INT.portad
  - PIM.S -> INT.ports
  - PIM.T -> INT.portt
  - PIM.P -> INT.portp
  - PIM.L -> INT.portl

  - CPU.acknowledge -> IRQ.acknowledge
  - PIM.to_XIRQ -> IRQ.XIRQ
  - PIM.to_IRQ -> IRQ.IRQ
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

  - ADC(0-1).sampling -> PIM.sampling
  - SCI(0-1).arriving -> PIM.from_RXD(0-1)
  - SCI(0-1).ownsRXD -> PIM.takes_RXD(0-1)
  - SPI(0-1).ownsPins -> PIM.takes_MISO(0-1)
  - SPI(0-1).ownsPins -> PIM.takes_MOSI(0-1)
  - SPI(0-1).ownsPins -> PIM.takes_SCK(0-1)
  - SPI(0-1).ownsSS -> PIM.takes_SS(0-1)
  - IIC0.ownsPins -> PIM.takes_SDA0
  - IIC0.ownsPins -> PIM.takes_SCL0
  - CAN0.ownsPins -> PIM.takes_RXCAN0
  - CAN0.ownsPins -> PIM.takes_TXCAN0
  - LINPHY0.LPRXD -> PIM.from_LPRXD0
