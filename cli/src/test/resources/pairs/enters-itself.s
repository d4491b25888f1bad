; The tick lowers the IPL to run slow tasks. The fix lets only its outermost run do that.
;; sweep: {sources: [{request: tim0ch0, times: 2}], from: tick, to: tick_end}
        .include "frame.inc"
        frame   0b1
        var     running, 1
        var     depth, 1

work:   rts

        handler tick, 0
        fix     tbne.b running, tick_end
        fix     mov.b #1, running
        oracle  inc.b depth
        oracle  ld d0, depth
        assert  d0, eq, #1
        clr     d1
        tfr     d1, cch
        cli
        busy    5
        sei
        oracle  dec.b depth
        fix     clr.b running
tick_end: rti
