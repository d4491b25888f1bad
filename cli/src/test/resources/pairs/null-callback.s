; armed = 1; callback = blink; each pass, and both are cleared after it. The fix arms last.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     armed, 1
        var     callback, 3
        var     blinks, 2

work:   bug     mov.b #1, armed
        mov.p   #blink, callback
        fix     mov.b #1, armed
        busy    10
        clr.b   armed
        clr.p   callback
        rts

blink:  inc.w   blinks
        rts

        handler expire, 0
        tbeq.b  armed, 1f
        oracle  ld x, callback
        assert  x, ne, #0
        jsr     [callback]
1:      rti
