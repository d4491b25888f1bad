; if (full) { full = 0; total += letter; }      The handler fills only an empty box. The fix
; releases it last.
;; sweep: {sources: [tim0ch0], from: {place: work, after: 3.27ms}, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     full, 1
        var     letter, 2
        var     number, 2
        var     dropped, 2
        var     total, 2
        var     meant, 2

work:   tbeq.b  full, 1f
        bug     clr.b full
        ld      d2, total
        add     d2, letter
        st      d2, total
        fix     clr.b full
1:      rts

        handler post, 0
        inc.w   number
        tbeq.b  full, 1f
        inc.w   dropped
        rti
1:      mov.w   number, letter
        mov.b   #1, full
        oracle  ld d2, meant
        oracle  add d2, letter
        oracle  st d2, meant
        rti

verify: tbne.b  full, 1f
        ld      d2, total
        assert  d2, eq, meant
1:      rts
