; A critical section calls a function that ends its own with CLI. The fix restores the CCR.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     stock, 2
        var     meant, 2
        var     notes, 2

work:   lea     s, (-2,s)
        sei
        mov.w   stock, (0,s)
        jsr     note
        ld      d2, (0,s)
        dec     d2
        st      d2, stock
        cli
        oracle  dec.w meant
        lea     s, (2,s)
        rts

note:   fix     psh ccl
        sei
        inc.w   notes
        bug     cli
        fix     pul ccl
        rts

        handler deliver, 0
        inc.w   stock
        inc.w   notes
        oracle  inc.w meant
        rti

verify: ld      d2, stock
        assert  d2, eq, meant
        rts
