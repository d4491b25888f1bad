; if (length <= 4) for (i = 0; i < length; i++) copy[i] = 7;      The fix keeps the length.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup, verify=verify
        var     length, 1
        var     copy, 4
        var     beyond, 4

setup:  mov.b   #3, length
        rts

work:   lea     s, (-2,s)
        ld      d0, length
        st      d0, (1,s)
        cmp     d0, #4
        bhi     3f
        clr.b   (0,s)
        bra     2f
1:      ld      x, #copy
        mov.b   #7, (d0,x)
        inc.b   (0,s)
2:      ld      d0, (0,s)
        bug     cmp d0, length
        fix     cmp d0, (1,s)
        blo     1b
3:      lea     s, (2,s)
        rts

        handler receive, 0
        btgl.b  length, #2
        rti

verify: ld      d6, beyond
        assert  d6, eq, #0
        rts
