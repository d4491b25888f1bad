; period = latest - previous, of two time stamps. The fix is a sequence lock.
;; sweep: {sources: [tim0ch0], from: {place: work, after: 4ms}, to: idle}
        .include "frame.inc"
        frame   0b1
        var     latest, 2
        var     previous, 2
        var     sequence, 1
        var     period, 2

work:   ld      d0, sequence
        ld      d2, latest
        sub     d2, previous
        fix     cmp d0, sequence
        fix     bne work
        st      d2, period
        .if     ORACLE
        tbeq    d0, 1f
        assert  d2, ne, #0
1:
        .endif
        rts

        handler capture, 0
        inc.b   sequence
        mov.w   latest, previous
        mov.w   TIM0TCNT, latest
        rti
