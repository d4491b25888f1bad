; A queue from the SCI, whose `count--` takes three instructions. The fix takes one.
;; inject: [{at: 2ms, every: 7ms, request: sci0, value: 0x41}]
;; sweep: {sources: [{request: sci0, value: 0x43}], from: {place: work, after: 2ms}, to: idle}
        .include "frame.inc"
        frame   0, setup=setup, verify=verify
        var     head, 1
        var     tail, 1
        var     count, 1
        var     queue, 8
        var     checksum, 1

setup:  mov.w   #651, SCI0BDH
        mov.b   #mSCI0CR2_RE | mSCI0CR2_RIE, SCI0CR2
        rts

work:   tbeq.b  count, 1f
        ld      d0, tail
        ld      d1, (queue,d0)
        add     d1, checksum
        st      d1, checksum
        inc     d0
        and     d0, #7
        st      d0, tail
        bug     ld d0, count
        bug     sub d0, #1
        bug     st d0, count
        fix     dec.b count
        bra     work
1:      rts

        .vector sci0, receive
receive: ld     d1, SCI0SR1
        ld      d1, SCI0DRL
        ld      d0, head
        st      d1, (queue,d0)
        inc     d0
        and     d0, #7
        st      d0, head
        inc.b   count
        rti

verify: ld      d0, head
        sub     d0, tail
        assert  d0, eq, count
        rts
