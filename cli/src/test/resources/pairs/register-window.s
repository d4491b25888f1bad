; INT_CFADDR = 0x60; INT_CFDATA7 = 5;      The handler moves that window. In the fix it moves it back.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     seen, 1

work:   mov.b   #0x60, INT_CFADDR
        mov.b   #5, INT_CFDATA7
        rts

        handler adjust, 0
        fix     ld d1, INT_CFADDR
        mov.b   #0x70, INT_CFADDR
        mov.b   INT_CFDATA3, seen
        fix     st d1, INT_CFADDR
        rti

verify: mov.b   #0x60, INT_CFADDR
        ld      d0, INT_CFDATA7
        assert  d0, eq, #5
        rts
