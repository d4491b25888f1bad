; healthy = 0; if (supply > 8) healthy = 1;      The handler trips on 0. The fix stores once.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup, verify=verify
        var     healthy, 1
        var     supply, 1
        var     tripped, 1

setup:  mov.b   #12, supply
        mov.b   #1, healthy
        rts

work:   bug     clr.b healthy
        ld      d0, supply
        cmp     d0, #8
        bls     1f
        mov.b   #1, healthy
        rts
1:      clr.b   healthy
        rts

        handler guard, 0
        tbne.b  healthy, 1f
        mov.b   #1, tripped
1:      rti

verify: ld      d0, tripped
        assert  d0, eq, #0
        rts
