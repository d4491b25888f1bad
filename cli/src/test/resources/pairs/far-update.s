; credit = get_credit(); audit(); set_credit(credit - 1);      The fix subtracts in one instruction.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     credit, 2
        var     meant, 2
        var     journal, 64

work:   lea     s, (-2,s)
        jsr     get_credit
        st      d2, (0,s)
        jsr     audit
        bug     ld d2, (0,s)
        bug     dec d2
        bug     jsr set_credit
        fix     dec.w credit
        oracle  dec.w meant
        lea     s, (2,s)
        rts

get_credit:
        ld      d2, credit
        rts

set_credit:
        st      d2, credit
        rts

audit:  ld      x, #journal
1:      inc.b   (x+)
        cmp     x, #journal + 64
        blo     1b
        rts

        handler refill, 0
        inc.w   credit
        oracle  inc.w meant
        rti

verify: ld      d2, credit
        assert  d2, eq, meant
        rts
