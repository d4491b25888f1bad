; if (events & 1) { events &= ~1; a++; } if (events & 2) { events &= ~2; b++; }
; The handler posts the two in turn. The bug clears all of `events` in the second branch.
;; sweep: {sources: [{request: tim0ch0, times: 2}], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup, verify=verify
        var     events, 1
        var     turn, 1
        var     posted, 1
        var     a, 1
        var     b, 1

setup:  mov.b   #1, turn
        rts

work:   ld      d0, events
        and     d0, #1
        beq     1f
        bclr.b  events, #0
        inc.b   a
1:      ld      d0, events
        and     d0, #2
        beq     2f
        bug     clr.b events
        fix     bclr.b events, #1
        inc.b   b
2:      rts

        handler post, 0
        ld      d0, turn
        eor     d0, #3
        st      d0, turn
        oracle  inc.b posted
        or      d0, events
        st      d0, events
        rti

verify: tbne.b  events, 1f
        ld      d0, a
        add     d0, b
        assert  d0, eq, posted
1:      rts
