; count = scale(count);      The handler counts up. The fix disables its source meanwhile.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     count, 2
        var     meant, 2

work:   fix     bclr.b TIM0TIE, #0
        ld      d2, count
        jsr     add_three
        st      d2, count
        fix     bset.b TIM0TIE, #0
        oracle  inc.w meant
        oracle  inc.w meant
        oracle  inc.w meant
        rts

add_three:
        lea     s, (-2,s)
        st      d2, (0,s)
        ld      d2, #3
        add     d2, (0,s)
        lea     s, (2,s)
        rts

        handler tick, 0
        inc.w   count
        oracle  inc.w meant
        rti

verify: ld      d2, count
        assert  d2, eq, meant
        rts
