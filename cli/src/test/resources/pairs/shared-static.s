; checksum() keeps its sum in a static, and both levels call it. The fix keeps it on the stack.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     partial, 1
        var     mine, 1
        var     theirs, 1
        .if     BUG
        .macro  on_sum operation
        \operation d0, partial
        .endm
        .else
        .macro  on_sum operation
        \operation d0, (0,s)
        .endm
        .endif

work:   ld      x, #first
        jsr     checksum
        st      d0, mine
        assert  d0, eq, #6
        rts

checksum:
        lea     s, (-1,s)
        clr     d0
        on_sum  st
        ld      d1, #3
1:      on_sum  ld
        add     d0, (x+)
        on_sum  st
        dbne    d1, 1b
        on_sum  ld
        lea     s, (1,s)
        rts

        handler report, 0
        ld      x, #second
        jsr     checksum
        st      d0, theirs
        rti

first:  .byte   1, 2, 3
second: .byte   10, 20, 30
