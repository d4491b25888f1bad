# The PMF, PTU and GDU, as the ZVM, ZVMA and ZVMB share them.
vectors:
  gdu_des_err: 48
  gdu_vld: 49
  portp: 60
  evddx: 61
  pturo: 67
  ptutg0err: 68
  ptutg0dn: 70
  pmfra: 75
  pmfrb: 76
  pmfrc: 77
  pmffault: 78
  pmfro: 79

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
  - GDU.AMP0 -> PIM.from_AN0_0
  - GDU.mux -> ADC0.internal2
  - GDU.dcLink -> ADC0.internal3
  - ADC1.sampling -> GDU.sampling1
  - GDU.mux -> ADC1.internal2
  - GDU.dcLink -> ADC1.internal3
  - GDU.desaturation -> INT.gdu_des_err
  - GDU.limit -> INT.gdu_vld

  - BATS.supply -> GDU.VSUP

  - PMF.pin(0-5) -> PIM.from_PWM(0-5)
  - PIM.to_FAULT5 -> PMF.FAULT5
  - PTU.PTUT0 -> PIM.from_PTUT0
  - PTU.PTURE -> PIM.from_PTURE
