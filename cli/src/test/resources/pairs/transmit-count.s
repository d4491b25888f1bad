; An SCI's transmit interrupt counts `queued` down, and main counts it up in three instructions.
; The fix clears the enable bit meanwhile. No sweep can raise that flag, so the proof holds the line.
;; sweep: {sources: [{request: sci0, line-only: true}], from: {place: work, after: 2ms}, to: idle}
        .include "frame.inc"
        frame   0, setup=setup, verify=verify
        var     queued, 1
        var     meant, 1

setup:  mov.w   #651, SCI0BDH
        mov.b   #mSCI0CR2_TE, SCI0CR2
        rts

work:   fix     bclr.b SCI0CR2, #7
        ld      d0, queued
        cmp     d0, #100
        bhs     1f
        inc     d0
        st      d0, queued
        oracle  inc.b meant
1:      bset.b  SCI0CR2, #7
        rts

        .vector sci0, transmit
transmit:
        brclr.b SCI0CR2, #7, 2f
        tbeq.b  queued, 1f
        ld      d0, SCI0SR1
        mov.b   #0x55, SCI0DRL
        dec.b   queued
        oracle  dec.b meant
        rti
1:      bclr.b  SCI0CR2, #7
2:      rti

verify: ld      d0, queued
        assert  d0, eq, meant
        rts
