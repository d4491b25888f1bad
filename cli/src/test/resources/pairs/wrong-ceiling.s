; The ceiling around `total += 1` is 2, and the handler that shares it has level 4.
;; sweep: {sources: [tim0ch1], from: work, to: idle}
        .include "frame.inc"
        frame   0b11, verify=verify
        var     total, 4
        var     meant, 4
        var     ticks, 2

work:   psh     cch
        bug     ld d1, #2
        fix     ld d1, #4
        tfr     d1, cch
        ld      d6, total
        add     d6, #1
        st      d6, total
        pul     cch
        oracle  inc.l meant
        rts

        handler slow, 0
        inc.w   ticks
        rti

        handler fast, 1
        inc.l   total
        oracle  inc.l meant
        rti

verify: ld      d6, total
        assert  d6, eq, meant
        rts
