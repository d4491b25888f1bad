; mean = sum / samples;      The fix repeats while the handler's `changed` flag is set.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup
        var     sum, 4
        var     changed, 1
        var     mean, 4
        var     samples, 2

setup:  mov.l   #100, sum
        mov.w   #1, samples
        rts

work:   fix     clr.b changed
        ld      d6, sum
        busy    20
        ld      d2, samples
        fix     tbne.b changed, work
        divu    d6, d6, d2
        st      d6, mean
        assert  d6, eq, #100
        rts

        handler sample, 0
        ld      d6, sum
        add     d6, #100
        st      d6, sum
        inc.w   samples
        mov.b   #1, changed
        rti
