; duty = demand(); if (duty > 90) duty = 90;      The fix clamps a local.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     duty, 1
        var     wanted, 1

work:   jsr     demand
        .if     BUG
        st      d0, duty
        ld      d0, duty
        cmp     d0, #90
        bls     1f
        mov.b   #90, duty
        .else
        minu    d0, wanted
        ld      d1, #90
        minu    d0, d1
        st      d0, duty
        .endif
1:      rts

demand: mov.b   #120, wanted
        ld      d0, wanted
        rts

        handler reload, 0
        ld      d0, duty
        st      d0, PWM0DTY0
        assert  d0, ls, #90
        rti
