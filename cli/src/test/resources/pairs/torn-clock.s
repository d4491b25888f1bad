; now = high << 16 | low, with a carry at the third tick. The fix reads `high` again and retries.
;; sweep: {sources: [tim0ch0], from: {place: work, after: 15ms}, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup
        var     high, 2
        var     low, 2
        var     now, 4
        var     retries, 2

setup:  mov.w   #0xFFFD, low
        rts

work:   ld      d2, high
        ld      d3, low
        .if     !BUG
        cmp     d2, high
        beq     1f
        inc.w   retries
        bra     work
        .endif
1:      tfr     d2, d6
        lsl     d6, d6, #16
        tfr     d3, d7
        or      d6, d7
        assert  d6, hs, now
        st      d6, now
        rts

        handler tick, 0
        inc.w   low
        bne     1f
        inc.w   high
1:      rti
