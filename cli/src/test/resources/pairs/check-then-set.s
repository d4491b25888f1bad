; if (state == IDLE) state = RUN; else if (state == RUN) state = IDLE;      A fault must stay.
; The fix raises the IPL to the handler's level.
;; sweep: {sources: [tim0ch1], from: work, to: idle}
        .include "frame.inc"
        frame   0b10, verify=verify
        var     state, 1
        var     meant, 1

work:   fix     ld d1, #4
        fix     tfr d1, cch
        ld      d0, state
        bne     1f
        mov.b   #1, state
        bra     2f
1:      cmp     d0, #1
        bne     2f
        clr.b   state
2:      fix     clr d1
        fix     tfr d1, cch
        rts

        handler fault, 1
        mov.b   #9, state
        oracle  mov.b #9, meant
        rti

verify: ld      d0, state
        assert  d0, hs, meant
        rts
