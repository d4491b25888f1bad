; Two handlers add to `energy`, and the lower one has cleared I. The fix clears it afterwards.
;; sweep: {sources: [tim0ch1], from: {place: low, nth: 1}, to: low_end}
        .include "frame.inc"
        frame   0b11, verify=verify
        var     energy, 4
        var     meant, 4

work:   rts

        handler low, 0
        bug     cli
        ld      d6, energy
        add     d6, #1
        st      d6, energy
        fix     cli
        oracle  inc.l meant
        busy    10
low_end: rti

        handler high, 1
        inc.l   energy
        oracle  inc.l meant
        rti

verify: ld      d6, energy
        assert  d6, eq, meant
        rts
