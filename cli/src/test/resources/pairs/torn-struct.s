; memcpy(&copy, &sample, 24);      The fix is a sequence lock, retried by the caller.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     sample, 24
        var     copy, 24
        var     sequence, 1

work:   jsr     try_copy
        fix     tbeq d0, work
        rts

try_copy:
        lea     s, (-1,s)
        mov.b   sequence, (0,s)
        ld      x, #sample
        ld      y, #copy
        ld      d2, #24
        jsr     memcpy
        clr     d0
        ld      d1, (0,s)
        fix     cmp d1, sequence
        fix     bne 1f
        inc     d0
1:      lea     s, (1,s)
        rts

memcpy: mov.b   (x+), (y+)
        dbne    d2, memcpy
        rts

        handler measure, 0
        inc.b   sequence
        inc.l   sample
        inc.l   sample + 20
        rti

verify: ld      d6, copy
        assert  d6, eq, copy + 20
        rts
