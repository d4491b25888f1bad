; Read-then-clear, far apart. can0rx: rx_flags |= 1 << (id & 7);
; main: f = rx_flags; if (f) { com_dispatch(f); rx_flags = 0; }
; com_dispatch: for (i = 0; i < 8; i++) if (f & 1 << i) { deadline[i] = 200; seen[i]++; }
; A frame that comes during the dispatch is forgotten. The fix disables the source:
;     if (rx_flags) { CAN0RIER = 0; f = rx_flags; rx_flags = 0; CAN0RIER = RXFIE; com_dispatch(f); }
;; sweep: {sources: [{request: can0rx, value: 0x125}], from: com_take, to: idle, follow: end}
;; inject: [{at: 2ms, request: can0rx, value: 0x121}, {at: 12ms, request: can0rx, value: 0x125}, {at: 22ms, request: can0rx, value: 0x121}, {at: 33ms, request: can0rx, value: 0x122}, {at: 42ms, request: can0rx, value: 0x125}]
        .include "frame.inc"
        frame   0, setup=can_init, verify=verify
        var     rx_flags, 1
        var     deadline, 8
        var     seen, 8
        .if     ORACLE
        var     owed, 1
        .endif

can_init:
        mov.b   #mCP0CR_CPE, CP0CR
        mov.b   #mCAN0CTL1_CANE | mCAN0CTL1_CLKSRC, CAN0CTL1
        clr.b   CAN0BTR0
        mov.b   #0x7F, CAN0BTR1
        mov.l   #0xFFFFFFFF, CAN0IDMR0
        clr.b   CAN0CTL0
1:      brset.b CAN0CTL1, #CAN0CTL1_INITAK, 1b
        mov.b   #mCAN0RIER_RXFIE, CAN0RIER
        rts

com_indicate:                           ; d0 = i
        ld      x, #deadline
        mov.b   #200, (d0,x)
        ld      x, #seen
        inc.b   (d0,x)
        .if     ORACLE
        bclr.b  owed, d0
        .endif
        rts

com_dispatch:                           ; d0 = f
        lea     s, (-2,s)
        st      d0, (0,s)
        clr.b   (1,s)
1:      ld      d0, (1,s)
        ld      x, #bit_of
        ld      d1, (d0,x)
        and     d1, (0,s)
        beq     2f
        jsr     com_indicate
2:      inc.b   (1,s)
        ld      d0, (1,s)
        cmp     d0, #8
        blo     1b
        lea     s, (2,s)
        rts

work:   ld      d0, rx_flags
        bne     com_take
        rts
com_take:
        .if     BUG
        jsr     com_dispatch
        clr.b   rx_flags
        .else
        clr.b   CAN0RIER
        ld      d0, rx_flags
        clr.b   rx_flags
        mov.b   #mCAN0RIER_RXFIE, CAN0RIER
        jsr     com_dispatch
        .endif
        rts

        .vector can0rx, can_rx_isr
can_rx_isr:
        ld      d0, CAN0RXIDR1
        lsr     d0, d0, #5
        ld      x, #bit_of
        ld      d1, (d0,x)
        or      d1, rx_flags
        st      d1, rx_flags
        .if     ORACLE
        bset.b  owed, d0
        .endif
        mov.b   #mCAN0RFLG_RXF, CAN0RFLG
        rti

verify:
        .if     ORACLE                  ; whatever is not yet indicated is still flagged
        ld      d0, rx_flags
        or      d0, owed
        assert  d0, eq, rx_flags
        .endif
        rts

bit_of: .byte   1, 2, 4, 8, 16, 32, 64, 128
