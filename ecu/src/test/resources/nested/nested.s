; Sources/fan.c as CodeWarrior would compile it. A number in a comment starts a row of that line.
; _Startup and start_timer stand for a library, which has no lines.
        .bss
fan:    .space  7
events: .space  2
waiting: .space 1

        .text
_Startup:
        ld      s, #0x1400
        jsr     main

start_timer:
        mov.b   #0x70, INT_CFADDR
        mov.b   #2, INT_CFDATA3
        mov.b   #5, INT_CFDATA2
        mov.b   #3, TIM0TIOS
        mov.w   #6250, TIM0TC0
        mov.w   #700, TIM0TC1
        mov.b   #3, TIM0TIE
        mov.b   #mTIM0TSCR1_TEN, TIM0TSCR1
        cli
        rts

count:                              ; 13
        inc.w   events              ; 14
        rts                         ; 15

measure: lea    s, (-2,s)           ; 17
        st      d2, (0,s)
        inc.w   fan+5               ; 18
        ld      d2, fan+3           ; 19
        add     d2, (0,s)
        st      d2, fan+3
        bsr     count               ; 20
        lea     s, (2,s)            ; 21
        rts

on_pulse:                           ; 23
        mov.b   #2, TIM0TFLG1       ; 24
        ld      d2, TIM0TC1         ; 25
        add     d2, #700
        st      d2, TIM0TC1
        ld      d2, #40             ; 26
        bsr     measure
        rti                         ; 27

regulate: lea   s, (-2,s)           ; 29
        mov.w   #300, (0,s)         ; 31
1:      dec.w   (0,s)
        bne     1b
        mov.b   #1, fan             ; 32
        clr.b   waiting             ; 33
        lea     s, (2,s)            ; 34
        rts

on_tick:                            ; 36
        mov.b   #1, TIM0TFLG1       ; 37
        ld      d2, TIM0TC0         ; 38
        add     d2, #6250
        st      d2, TIM0TC0
        cli                         ; 39
        bsr     regulate            ; 40
        rti                         ; 41

main:                               ; 43
        mov.w   #1200, fan+1        ; 44
        jsr     start_timer         ; 45
2:      mov.b   #1, waiting         ; 47
3:      ld      d0, waiting         ; 48
        bne     3b
        bsr     count               ; 49
        bra     2b                  ; 46
end:
        .vector reset, _Startup
        .vector tim0ch0, on_tick
        .vector tim0ch1, on_pulse
