; if (period() != 0) speed = 60000 / period();      The fix asks once.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup
        var     measured, 2
        var     speed, 2

setup:  mov.w   #300, measured
        rts

work:   jsr     period
        tbeq    d2, 1f
        bug     jsr period
        assert  d2, ne, #0
        ld      d3, #60000
        divu    d3, d3, d2
        st      d3, speed
1:      rts

period: ld      d2, measured
        rts

        handler capture, 0
        ld      d2, measured
        eor     d2, #300
        st      d2, measured
        rti
