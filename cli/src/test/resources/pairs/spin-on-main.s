; The handler waits for a lock that main holds. In the fix it leaves its work to main.
;; sweep: {sources: [tim0ch0], from: work, to: idle, follow: 2ms}
        .include "frame.inc"
        frame   0b1
        var     locked, 1
        var     deferred, 1
        var     entries, 2

work:   mov.b   #1, locked
        jsr     append
        clr.b   locked
        tbeq.b  deferred, 1f
        clr.b   deferred
        bra     work
1:      rts

append: ld      d2, entries
        add     d2, #1
        st      d2, entries
        rts

        handler trace, 0
        .if     BUG
        oracle  ld d0, locked
        assert  d0, eq, #0
1:      tbne.b  locked, 1b
        .else
        tbeq.b  locked, 1f
        mov.b   #1, deferred
        rti
        .endif
1:      jsr     append
        rti
