; if (!taken) { taken = 1; owner = MAIN; use(); taken = 0; }      The handler keeps the lock until
; its next run. The fix tests and sets with BSET.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     taken, 1
        var     held, 1
        var     uses, 2

work:   .if     BUG
        ld      d0, taken
        bne     1f
        mov.b   #1, taken
        .else
        bset.b  taken, #0
        bcs     1f
        .endif
        oracle  ld d0, held
        assert  d0, eq, #0
        inc.w   uses
        clr.b   taken
1:      rts

        handler transfer, 0
        tbne.b  held, 1f
        tbne.b  taken, 2f
        mov.b   #1, taken
        mov.b   #1, held
        rti
1:      clr.b   held
        clr.b   taken
2:      rti
