; Interrupts are let in before `gain` has its value. The fix sets it first.
;; sweep: {sources: [tim0ch0], from: setup, to: lap}
        .include "frame.inc"
        frame   0b1, setup=setup
        var     gain, 2
        var     output, 2
        var     ticks, 2
        var     countdown, 1

setup:  fix     mov.w #25, gain
        cli
        busy    10
        clr.w   ticks
        mov.b   #50, countdown
        bug     mov.w #25, gain
        rts

work:   rts

        handler control, 0
        inc.w   ticks
        tbeq.b  countdown, 1f
        dec.b   countdown
1:      ld      d2, gain
        assert  d2, ne, #0
        mulu.w  d2, d2, #4
        st      d2, output
        rti
