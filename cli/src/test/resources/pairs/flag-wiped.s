; TIM0TFLG1 |= 4 also clears the flag of channel 0. The fix writes the one bit.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     ticks, 2

work:   sei
        oracle  ld d1, TIM0TFLG1
        bug     bset.b TIM0TFLG1, #2
        fix     mov.b #4, TIM0TFLG1
        oracle  and d1, #1
        oracle  ld d0, TIM0TFLG1
        oracle  and d0, #1
        assert  d0, hs, d1
        cli
        rts

        handler tick, 0
        inc.w   ticks
        rti
