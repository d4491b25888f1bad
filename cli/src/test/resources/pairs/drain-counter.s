; total += pulses; pulses = 0;      The fix masks.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     pulses, 2
        var     total, 4
        var     meant, 4

work:   lea     s, (-2,s)
        fix     sei
        mov.w   pulses, (0,s)
        ld      d2, (0,s)
        tfr     d2, d6
        add     d6, total
        st      d6, total
        clr.w   pulses
        fix     cli
        lea     s, (2,s)
        rts

        handler pulse, 0
        inc.w   pulses
        oracle  inc.l meant
        rti

verify: ld      d2, pulses
        tfr     d2, d6
        add     d6, total
        assert  d6, eq, meant
        rts
