; if (fresh) { shown = reading; fresh = 0; } leaves an old reading shown. The fix clears first.
;; sweep: {sources: [tim0ch0], from: {place: work, after: 3.27ms}, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     fresh, 1
        var     reading, 2
        var     shown, 2

work:   tbeq.b  fresh, 1f
        fix     clr.b fresh
        ld      d2, reading
        st      d2, shown
        bug     clr.b fresh
1:      rts

        handler measure, 0
        inc.w   reading
        mov.b   #1, fresh
        rti

verify: tbne.b  fresh, 1f
        ld      d2, shown
        assert  d2, eq, reading
1:      rts
