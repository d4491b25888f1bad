; Torn structure between two handlers. struct { u32 distance; u16 stamp, period, teeth; } wheel;
; tim0ch2 (level 6): wheel.period = TCNT - wheel.stamp; wheel.stamp += wheel.period; wheel.teeth++; wheel.distance += 41;
; tim0ch0 (level 2, nests): wheel_get(&w); abs_in.distance = w.distance; abs_in.teeth = w.teeth; abs_in.period = w.period;
; The fix is a sequence lock: do { s = wheel_seq; *out = wheel; } while ((s & 1) || s != wheel_seq);
;; sweep: {sources: [tim0ch2], from: {place: abs_isr, nth: 2}, to: idle, follow: end}
        .include "frame.inc"
        frame   0b101
        var     wheel, 10
        var     wheel_seq, 2
        var     abs_in, 8

work:   rts

wheel_get:                              ; x = out
        lea     s, (-2,s)
1:
        .if     !BUG
        mov.w   wheel_seq, (0,s)
        .endif
        ld      y, #wheel
        mov.l   (0,y), (0,x)
        mov.l   (4,y), (4,x)
        mov.w   (8,y), (8,x)
        .if     !BUG
        ld      d2, (0,s)
        brset   d2, #0, 1b
        cmp     d2, wheel_seq
        bne     1b
        .endif
        lea     s, (2,s)
        rts

        handler abs_isr, 0
        cli
        lea     s, (-10,s)
        lea     x, (0,s)
        jsr     wheel_get
        mov.l   (0,s), abs_in
        mov.w   (8,s), abs_in+4
        mov.w   (6,s), abs_in+6
        .if     ORACLE
        ld      d2, abs_in+4
        mulu    d2, d2, #41
        assert  d2, eq, abs_in+2
        .endif
        lea     s, (10,s)
        rti

        handler tooth_isr, 2
        .if     !BUG
        inc.w   wheel_seq
        .endif
        ld      d2, TIM0TCNT
        tfr     d2, d3
        sub     d3, wheel+4
        st      d3, wheel+6
        st      d2, wheel+4
        inc.w   wheel+8
        ld      d6, wheel
        add     d6, #41
        st      d6, wheel
        .if     !BUG
        inc.w   wheel_seq
        .endif
        rti
