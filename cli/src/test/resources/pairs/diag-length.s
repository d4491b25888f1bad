; Double fetch. sci0:  diag_len = SCI0DRL;      (the tester asks for so many bytes)
; main: if (diag_len > 8) nrc = 0x13; else { nrc = 0; memcpy(response, ecu_ident, diag_len); }
; A longer request after the check overruns response[] into session.
; The fix retries on a copy: do { n = diag_len; ...as above with n... } while (n != diag_len);
;; sweep: {sources: [{request: sci0, value: 12}], from: {place: work, after: 3ms}, to: idle, follow: end}
;; inject: [{at: 2ms, request: sci0, value: 4}, {at: 15.1ms, request: sci0, value: 12}, {at: 22ms, request: sci0, value: 6}, {at: 40ms, request: sci0, value: 8}]
        .include "frame.inc"
        frame   0, setup=diag_init, verify=verify
        var     diag_len, 1
        var     nrc, 1
        var     response, 8
        var     session, 4

diag_init:
        mov.l   #1, session
        mov.w   #326, SCI0BD
        mov.b   #mSCI0CR2_RE | mSCI0CR2_RIE, SCI0CR2
        rts

memcpy: tbeq    d0, 2f                  ; x = to, y = from, d0 = count
1:      mov.b   (y+), (x+)
        dbne    d0, 1b
2:      rts

work:   lea     s, (-1,s)
.Lagain:
        ld      d0, diag_len
        .if     !BUG
        st      d0, (0,s)
        .endif
        cmp     d0, #8
        bls     .Lfits
        mov.b   #0x13, nrc
        bra     .Ldone
.Lfits: clr.b   nrc
        ld      x, #response
        ld      y, #ecu_ident
        .if     BUG
        ld      d0, diag_len
        .else
        ld      d0, (0,s)
        .endif
        jsr     memcpy
.Ldone:
        .if     !BUG
        ld      d0, (0,s)
        cmp     d0, diag_len
        bne     .Lagain
        .endif
        lea     s, (1,s)
        rts

        .vector sci0, sci_isr
sci_isr:
        ld      d0, SCI0SR1
        ld      d1, SCI0DRL
        and     d0, #mSCI0SR1_RDRF
        beq     1f
        st      d1, diag_len
1:      rti

verify:
        .if     ORACLE
        ld      d6, session
        assert  d6, eq, #1
        .endif
        rts

ecu_ident: .ascii "BCM-4711"
sw_version: .ascii "03.12.07"
