; Index published before its data.
; main, trace_put(c): h = head; n = (h + 1) & 15; if (n == tail) return 0; head = n; ring[h] = c; SCI1CR2 |= TIE; return 1;
; main, every 4th lap: if (trace_put(sample + 1) && (sample++, trace_put(sample + 1))) sample++;
; sci1: if (SCI1SR1 & TDRE) { if (tail == head) SCI1CR2 &= ~TIE; else { SCI1DRL = ring[tail]; tail = (tail + 1) & 15; } }
; tim0ch0 flushes as sci1 does, should the line have stalled. Neither handler nests.
; A handler that empties the ring sends a stale byte. The fix reorders: ring[h] = c; head = n;
;; sweep: {sources: [tim0ch0], from: {place: trace_sample, nth: 12}, to: idle, follow: end}
        .include "frame.inc"
        frame   0b1, setup=trace_init
        var     ring, 16
        var     head, 1
        var     tail, 1
        var     sample, 1
        var     laps, 1
        .if     ORACLE
        var     expected, 1
        .endif

trace_init:
        mov.w   #54, SCI1BD
        mov.b   #mSCI1CR2_TE, SCI1CR2
        rts

trace_put:                              ; d0 = c
        lea     s, (-2,s)
        st      d0, (0,s)
        ld      d1, head
        st      d1, (1,s)
        inc     d1
        and     d1, #15
        cmp     d1, tail
        bne     1f
        clr     d0
        bra     2f
1:
        .if     BUG
        st      d1, head
        .endif
        ld      d0, (1,s)
        ld      x, #ring
        mov.b   (0,s), (d0,x)
        .if     !BUG
        st      d1, head
        .endif
        bset.b  SCI1CR2, #SCI1CR2_TIE
        ld      d0, #1
2:      lea     s, (2,s)
        rts

trace_next:
        ld      d0, sample
        inc     d0
        jsr     trace_put
        tbeq    d0, 1f
        inc.b   sample
1:      rts

trace_sample:
        jsr     trace_next
        tbeq    d0, 1f
        jsr     trace_next
1:      rts

work:   inc.b   laps
        ld      d0, laps
        and     d0, #3
        beq     trace_sample
        rts

trace_pump:
        brclr.b SCI1SR1, #SCI1SR1_TDRE, 2f
        ld      d0, tail
        cmp     d0, head
        bne     1f
        bclr.b  SCI1CR2, #SCI1CR2_TIE
        rts
1:      ld      x, #ring
        ld      d1, (d0,x)
        st      d1, SCI1DRL
        .if     ORACLE
        inc.b   expected
        assert  d1, eq, expected
        .endif
        inc     d0
        and     d0, #15
        st      d0, tail
2:      rts

        .vector sci1, trace_isr
trace_isr:
        jsr     trace_pump
        rti

        handler flush_isr, 0
        jsr     trace_pump
        rti
