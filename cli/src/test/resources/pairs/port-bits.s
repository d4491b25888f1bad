; PTP ^= 1;      The handler toggles bit 1. The fix toggles with one instruction.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, setup=setup, verify=verify
        var     meant, 1

setup:  mov.b   #3, DDRP
        rts

work:   bug     ld d0, PTP
        bug     eor d0, #1
        bug     st d0, PTP
        fix     btgl.b PTP, #0
        rts

        handler blink, 0
        btgl.b  PTP, #1
        oracle  btgl.b meant, #1
        rti

verify: ld      d0, PTP
        and     d0, #2
        assert  d0, eq, meant
        rts
