; shown.x = x; shown.y = y;      In the fix the handler fills a second buffer and swaps.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     points, 8
        var     front, 1
        var     step, 2
        var     shown, 4

work:   ld      d0, front
        lea     x, (points,d0)
        mov.w   (0,x), shown
        mov.w   (2,x), shown + 2
        rts

        handler track, 0
        inc.w   step
        ld      d0, front
        fix     eor d0, #4
        lea     x, (points,d0)
        mov.w   step, (0,x)
        mov.w   step, (2,x)
        st      d0, front
        rti

verify: ld      d2, shown
        assert  d2, eq, shown + 2
        rts
