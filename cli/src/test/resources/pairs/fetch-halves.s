; reply[0] = level >> 8; reply[1] = level; with two fetches. The fix has one, and times itself with
; two fetches of `ticks`, as it may.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     level, 2
        var     ticks, 2
        var     reply, 2
        var     took, 2

work:   ld      d4, ticks
        ld      d2, level
        lsr     d3, d2, #8
        tfr     d3, d0
        st      d0, reply
        bug     ld d2, level
        tfr     d2, d0
        st      d0, reply + 1
        ld      d2, ticks
        sub     d2, d4
        st      d2, took
        rts

        handler sample, 0
        ld      d2, level
        add     d2, #0x0101
        st      d2, level
        inc.w   ticks
        rti

verify: ld      d0, reply
        assert  d0, eq, reply + 1
        rts
