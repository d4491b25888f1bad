; Benchmark: asleep, but for a real-time interrupt each second. With POLL defined it waits
; in a loop instead.

        .equ    STACK, 0x1800

        .bss
seconds: .space 4

        .text
reset:  ld      s, #STACK
        mov.b   #0xF4, CPMURTI          ; 5 * 200,000 ticks of the 1 MHz reference
        mov.b   #mCPMUINT_RTIE, CPMUINT
        cli
        .ifdef  POLL
1:      brclr.b seconds, #7, 1b
        .else
1:      wai
        .endif
        bra     1b

tick:   mov.b   #mCPMUIFLG_RTIF, CPMUIFLG
        inc.l   seconds
        rti

        .vector rti, tick
