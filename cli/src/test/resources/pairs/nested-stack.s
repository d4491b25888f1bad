; Three handlers that can nest need more than the stack has. In the fix the lowest keeps I set.
;; sweep: {sources: [tim0ch1, tim0ch2], from: low_deep, to: low_end}
        .include "frame.inc"
        frame   0b111, verify=verify
        .bss
        .org    STACK - 190
limit:  .space  60
__SEG_START_SSTACK: .space 130
        .text

work:   rts

        handler low, 0
        lea     s, (-20,s)
        bug     cli
low_deep: nop
        lea     s, (20,s)
low_end: rti

        handler medium, 1
        lea     s, (-20,s)
        cli
        nop
        lea     s, (20,s)
        rti

        handler high, 2
        lea     s, (-20,s)
        mov.l   #-1, (0,s)
        lea     s, (20,s)
        rti

verify: ld      x, #limit
1:      ld      d6, (x+)
        assert  d6, eq, #0
        cmp     x, #limit + 60
        blo     1b
        rts
