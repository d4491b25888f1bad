; sum = 0; samples = 0;      The handler adds to both. In the fix main asks the handler to clear.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     sum, 2
        var     restart, 1
        var     samples, 2

work:   bug     clr.w sum
        bug     clr.w samples
        fix     mov.b #1, restart
        rts

        handler sample, 0
        tbeq.b  restart, 1f
        clr.b   restart
        clr.w   sum
        clr.w   samples
1:      inc.w   sum
        inc.w   samples
        rti

verify: ld      d2, sum
        assert  d2, eq, samples
        rts
