; duty = 0; running = 0;      The handler drives while `running` is set. The fix clears that first.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     running, 1
        var     duty, 1

work:   mov.b   #1, running
        busy    5
        bug     clr.b duty
        clr.b   running
        fix     clr.b duty
        rts

        handler drive, 0
        tbeq.b  running, 1f
        mov.b   #90, duty
1:      rti

verify: ld      d0, duty
        assert  d0, eq, #0
        rts
