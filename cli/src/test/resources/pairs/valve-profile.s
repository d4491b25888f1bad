; Use before initialisation, and a value seen before it is final.
; main, every 32nd lap, valve_select(&cal[mode ^= 1]): c = the spare of ctx[2]; active = c; memset(c, 0, 6);
;     c->gain = k->gain; c->limit = k->limit; if (c->limit > 900) c->limit = 900;
; rti: c = active; if (c) { c->ramp += c->gain; if (c->ramp > c->limit) c->ramp = c->limit; duty = c->ramp; }
; The handler can meet a blank context, or a limit not yet clamped. The fix reorders: active = c comes last.
;; sweep: {sources: [rti], from: {place: valve_select, nth: 3}, to: idle, follow: end}
        .include "frame.inc"
        frame   0, setup=valve_init
        var     active, 3
        var     ctx, 12                 ; struct { u16 gain, limit, ramp; } [2]
        var     duty, 2
        var     mode, 1
        var     laps, 1

valve_init:
        mov.b   #0x81, CPMURTI          ; 2 ms
        mov.b   #mCPMUINT_RTIE, CPMUINT
        rts

memset: mov.b   d1, (x+)                ; x = to, d1 = value, d0 = count
        dbne    d0, memset
        rts

valve_select:                           ; x = k
        lea     s, (-6,s)
        st      x, (0,s)
        ld      x, #ctx
        cmp     x, active
        bne     1f
        lea     x, (6,x)
1:      st      x, (3,s)
        .if     BUG
        st      x, active
        .endif
        clr     d1
        ld      d0, #6
        jsr     memset
        ld      x, (3,s)
        ld      y, (0,s)
        mov.w   (0,y), (0,x)
        mov.w   (2,y), (2,x)
        ld      d2, (2,x)
        cmp     d2, #900
        bls     2f
        mov.w   #900, (2,x)
2:
        .if     !BUG
        st      x, active
        .endif
        lea     s, (6,s)
        rts

work:   ld      d0, laps
        inc.b   laps
        and     d0, #31
        bne     1f
        ld      d0, mode
        eor     d0, #1
        st      d0, mode
        lsl     d0, d0, #2
        ld      x, #cal
        lea     x, (d0,x)
        jsr     valve_select
1:      rts

        .vector rti, valve_isr
valve_isr:
        mov.b   #mCPMUIFLG_RTIF, CPMUIFLG
        ld      x, active
        cmp     x, #0
        beq     2f
        ld      d2, (4,x)
        add     d2, (0,x)
        cmp     d2, (2,x)
        bls     1f
        ld      d2, (2,x)
1:      st      d2, (4,x)
        st      d2, duty
        assert  d2, ne, #0
        assert  d2, ls, #900
2:      rti

cal:    .word   120, 600                ; comfort
        .word   950, 1000               ; sport
