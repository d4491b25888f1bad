; Two tasks each take their flag and stamp the time, as they may. The bug is in the count
; that follows them: backlog--, in three instructions.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     due, 2
        var     ticks, 2
        var     stamps, 4
        var     backlog, 2
        var     meant, 2

work:   tbeq.b  due, 1f
        clr.b   due
        mov.w   ticks, stamps
1:      tbeq.b  due + 1, 2f
        clr.b   due + 1
        mov.w   ticks, stamps + 2
2:      bug     ld d2, backlog
        bug     dec d2
        bug     st d2, backlog
        fix     dec.w backlog
        oracle  dec.w meant
        rts

        handler tick, 0
        inc.w   ticks
        mov.b   #1, due
        mov.b   #1, due + 1
        inc.w   backlog
        oracle  inc.w meant
        rti

verify: ld      d2, backlog
        assert  d2, eq, meant
        rts
