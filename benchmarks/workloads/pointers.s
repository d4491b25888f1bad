; Benchmark: drivers as a compiler writes them. Each is a small function that is given the base of
; its module in X, so no register is at a fixed address. The main loop shifts a byte out on two port
; pins, reads an input, keeps a 1 ms tick by the timer's count, and feeds the SCI when that has room.

        .equ    STACK, 0x1800
        .equ    TICK, 32000             ; 1 ms in bus cycles
        .equ    CLOCK, 0x01             ; pins of port T
        .equ    DATA, 0x02
        .equ    BUTTON, 0x04

        .bss
port:   .space  3                       ; the modules' bases
timer:  .space  3
serial: .space  3
last:   .space  2
ticks:  .space  4
sent:   .space  4
pushes: .space  4
value:  .space  1

        .text
reset:  ld      s, #STACK
        .include "fast-clock.inc"
        mov.p   #PTT, port
        mov.p   #TIM0TIOS, timer
        mov.p   #SCI0BD, serial
        ld      x, port
        mov.b   #CLOCK | DATA, (DDRT - PTT,x)
        ld      x, timer
        mov.b   #1, (0,x)               ; channel 0 compares
        mov.b   #mTIM0TSCR1_TEN, (TIM0TSCR1 - TIM0TIOS,x)
        ld      x, serial
        mov.w   #32000000 / 115200, (0,x)
        mov.b   #mSCI0CR2_TE, (SCI0CR2 - SCI0BD,x)

main:   inc.b   value
        ld      d0, value
        jsr     shift_out
        ld      x, port
        jsr     port_read
        and     d0, #BUTTON
        beq     1f
        inc.l   pushes
1:      ld      x, timer
        jsr     timer_count
        sub     d2, last
        cmp     d2, #TICK
        blo     2f
        ld      d2, last
        add     d2, #TICK
        st      d2, last
        inc.l   ticks
        ld      x, timer
        jsr     timer_compare
2:      ld      x, serial
        jsr     sci_ready
        tbeq    d0, main
        ld      x, serial
        ld      d0, value
        jsr     sci_send
        inc.l   sent
        bra     main

; D0: the byte, which goes out with its top bit first.
shift_out:
        lea     s, (-2,s)               ; 0: the byte, 1: the bits left
        st      d0, (0,s)
        mov.b   #8, (1,s)
1:      ld      x, port
        ld      d0, #DATA
        brset.b (0,s), #7, 2f
        jsr     port_clear
        bra     3f
2:      jsr     port_set
3:      ld      x, port
        ld      d0, #CLOCK
        jsr     port_set
        ld      x, port
        ld      d0, #CLOCK
        jsr     port_clear
        lsl.b   (0,s), #1
        dbne.b  (1,s), 1b
        lea     s, (2,s)
        rts

port_set:
        or      d0, (0,x)
        st      d0, (0,x)
        rts

port_clear:
        eor     d0, #0xFF
        and     d0, (0,x)
        st      d0, (0,x)
        rts

port_read:
        ld      d0, (PTIT - PTT,x)
        rts

timer_count:
        ld      d2, (TIM0TCNT - TIM0TIOS,x)
        rts

timer_compare:
        st      d2, (TIM0TC0 - TIM0TIOS,x)
        mov.b   #1, (TIM0TFLG1 - TIM0TIOS,x)
        rts

sci_ready:
        ld      d0, (SCI0SR1 - SCI0BD,x)
        and     d0, #mSCI0SR1_TDRE
        rts

sci_send:
        st      d0, (SCI0DRL - SCI0BD,x)
        rts
