; A queue to the handler, which the bug publishes with `head++` before it stores the element.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1
        var     head, 1
        var     tail, 1
        var     queue, 8
        var     sent, 1

work:   ld      d1, #0x41
        jsr     put
        ld      d1, #0x42
        jsr     put
        rts

put:    lea     s, (-1,s)
        ld      d0, head
        inc     d0
        and     d0, #7
        st      d0, (0,s)
        cmp     d0, tail
        beq     1f
        ld      d0, head
        bug     mov.b (0,s), head
        st      d1, (queue,d0)
        fix     mov.b (0,s), head
1:      lea     s, (1,s)
        rts

        handler transmit, 0
1:      ld      d0, tail
        cmp     d0, head
        beq     2f
        ld      d1, (queue,d0)
        st      d1, sent
        assert  d1, ne, #0
        inc     d0
        and     d0, #7
        st      d0, tail
        bra     1b
2:      rti
