; Shared static. static u8 crc;   e2e_protect(p): p[0]++; crc = 0xFF; for (i = 0; i < 3; i++) crc_byte(p[i]); p[3] = ~crc;
; main protects lamp_pdu and tim0ch1 protects steer_pdu, so the handler can spoil main's checksum.
; The fix is a busy flag. main: crc_busy = 1; e2e_protect(lamp_pdu); crc_busy = 0;
;     tim0ch1: if (crc_busy) TIM0TC1 = TIM0TCNT + 1000; /* come back in 160 us */ else e2e_protect(steer_pdu);
;; sweep: {sources: [tim0ch1], from: {place: work, nth: 2}, to: idle, follow: end}
        .include "frame.inc"
        frame   0b10, setup=e2e_init, verify=verify
        var     crc, 1
        var     crc_busy, 1
        var     lamp_pdu, 4
        var     steer_pdu, 4

e2e_init:
        mov.w   #0x1234, lamp_pdu+1
        mov.w   #0x7F05, steer_pdu+1
        ld      x, #steer_pdu
        jmp     e2e_protect

crc_byte:                               ; d0 = byte; SAE J1850
        eor     d0, crc
        ld      d1, #8
1:      add     d0, d0
        bcc     2f
        eor     d0, #0x1D
2:      dbne    d1, 1b
        st      d0, crc
        rts

e2e_protect:                            ; x = p
        lea     s, (-4,s)
        st      x, (0,s)
        inc.b   (0,x)
        mov.b   #0xFF, crc
        clr.b   (3,s)
1:      ld      x, (0,s)
        ld      d1, (3,s)
        ld      d0, (d1,x)
        jsr     crc_byte
        inc.b   (3,s)
        ld      d1, (3,s)
        cmp     d1, #3
        blo     1b
        ld      d0, crc
        eor     d0, #0xFF
        ld      x, (0,s)
        st      d0, (3,x)
        lea     s, (4,s)
        rts

work:
        .if     !BUG
        mov.b   #1, crc_busy
        .endif
        ld      x, #lamp_pdu
        jsr     e2e_protect
        .if     !BUG
        clr.b   crc_busy
        .endif
        rts

        handler steer_isr, 1
        .if     !BUG
        ld      d0, crc_busy
        beq     1f
        ld      d2, TIM0TCNT
        add     d2, #1000
        st      d2, TIM0TC1
        rti
1:
        .endif
        ld      x, #steer_pdu
        jsr     e2e_protect
        rti

verify:
        .if     ORACLE
        ld      x, #lamp_pdu
        jsr     recheck
        ld      x, #steer_pdu
recheck:
        ld      d0, #0xFF
        ld      d2, #3
1:      eor     d0, (x+)
        ld      d1, #8
2:      add     d0, d0
        bcc     3f
        eor     d0, #0x1D
3:      dbne    d1, 2b
        dbne    d2, 1b
        eor     d0, #0xFF
        ld      d1, (0,x)
        assert  d0, eq, d1
        .endif
        rts
