; if (head == tail) WAI; else take();      The fix tests with I set and sleeps in the shadow of CLI.
;; sweep: {sources: [tim0ch0], from: work, to: sleep}
        .include "frame.inc"
        frame   0b1
        var     head, 1
        var     tail, 1

work:   fix     sei
        ld      d0, head
        cmp     d0, tail
        bne     take
        nop
        fix     cli
sleep:  wai
        bra     work
take:   cli
        inc.b   tail
        oracle  clr.b errors
        bra     work

        handler arrive, 0
        inc.b   head
        oracle  mov.b #1, errors
        rti
