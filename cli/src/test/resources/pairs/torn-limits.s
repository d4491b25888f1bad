; lower = n; upper = n + 10;      The handler takes their difference. The fix has a busy flag, and
; the handler counts the runs that it skips.
;; sweep: {sources: [tim0ch0], from: {place: work, nth: 2}, to: idle}
        .include "frame.inc"
        frame   0b1, setup=work
        var     lower, 2
        var     n, 2
        var     upper, 2
        var     updating, 1
        var     skipped, 2
        var     band, 2

work:   inc.w   n
        fix     mov.b #1, updating
        ld      d2, n
        st      d2, lower
        add     d2, #10
        st      d2, upper
        fix     clr.b updating
        rts

        handler control, 0
        tbeq.b  updating, 1f
        inc.w   skipped
        rti
1:      ld      d2, upper
        sub     d2, lower
        st      d2, band
        assert  d2, eq, #10
        rti
