; Register window. can_write(mb, pdu): if (!(CAN0TFLG & mb)) return;
;     CAN0TBSEL = mb; CAN0TXIDR = pdu->id; CAN0TXDSR[0..3] = pdu->data[]; CAN0TXDLR = 4; CAN0TFLG = mb;
; main sends status from buffer 0 and tim0ch1 sends brake from buffer 1, but the buffers share one window.
; The fix has the handler put the window back: saved = CAN0TBSEL; can_write(2, &brake); CAN0TBSEL = saved;
;; sweep: {sources: [tim0ch1], from: {place: can_fill, nth: 3}, to: idle, follow: end}
        .include "frame.inc"
        frame   0b10, setup=can_init
        var     status, 6               ; struct { u16 id; u8 data[4]; }
        var     brake, 6

can_init:
        mov.b   #mCAN0CTL1_CANE | mCAN0CTL1_CLKSRC | mCAN0CTL1_LOOPB, CAN0CTL1
        clr.b   CAN0BTR0
        mov.b   #0x7F, CAN0BTR1
        clr.b   CAN0CTL0
1:      brset.b CAN0CTL1, #CAN0CTL1_INITAK, 1b
        mov.w   #0x3A0 << 5, status
        mov.l   #0x00112233, status+2
        mov.w   #0x0C4 << 5, brake
        mov.l   #0x00A0B0C0, brake+2
        rts

can_write:                              ; d0 = mb, x = pdu
        ld      d1, CAN0TFLG
        and     d1, d0
        bne     can_fill
        rts
can_fill:
        lea     s, (-4,s)
        st      d0, (0,s)
        st      x, (1,s)
        inc.b   (2,x)                   ; the alive counter
        st      d0, CAN0TBSEL
        mov.w   (0,x), CAN0TXIDR0
        lea     x, (2,x)
        ld      y, #CAN0TXDSR0
        ld      d1, #4
1:      mov.b   (x+), (y+)
        dbne    d1, 1b
        mov.b   #4, CAN0TXDLR
        .if     ORACLE                  ; the buffer about to leave holds the PDU
        tfr     ccl, d1
        sei
        mov.b   (0,s), CAN0TBSEL
        ld      x, (1,s)
        ld      d2, (0,x)
        assert  d2, eq, CAN0TXIDR0
        ld      d6, (2,x)
        assert  d6, eq, CAN0TXDSR0
        tfr     d1, ccl
        .endif
        mov.b   (0,s), CAN0TFLG
        lea     s, (4,s)
        rts

work:   ld      d0, #1
        ld      x, #status
        jmp     can_write

        handler brake_isr, 1
        .if     !BUG
        lea     s, (-1,s)
        mov.b   CAN0TBSEL, (0,s)
        .endif
        ld      d0, #2
        ld      x, #brake
        jsr     can_write
        .if     !BUG
        mov.b   (0,s), CAN0TBSEL
        lea     s, (1,s)
        .endif
        rti
