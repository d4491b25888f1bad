; if (!theirs) { mine = 1; use(); mine = 0; }      The fix sets its own flag before it tests the other.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     mine, 1
        var     theirs, 1
        var     uses, 2

work:   fix     mov.b #1, mine
        tbne.b  theirs, 1f
        bug     mov.b #1, mine
        oracle  ld d0, theirs
        assert  d0, eq, #0
        inc.w   uses
1:      clr.b   mine
        rts

        handler claim, 0
        tbeq.b  theirs, 1f
        clr.b   theirs
        rti
1:      tbne.b  mine, 2f
        mov.b   #1, theirs
2:      rti
