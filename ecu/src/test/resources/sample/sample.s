; Sources/main.c as CodeWarrior would compile it. A number in a comment starts a row of that line.
        .bss
motor:  .space  13
table:  .space  52
current: .space 3
grid:   .space  16
name:   .space  6
swi_count: .space 2
main_count: .space 2

        .text
_Startup:
        ld      s, #0x1400          ; 5
        jsr     main                ; 6
        rts                         ; 7

on_swi:                             ; 16
        inc.w   swi_count           ; 18
        bset.w  motor+4, #14        ; 19
        rts                         ; 20

swi_isr:                            ; 22
        bsr     on_swi              ; 23
        rti                         ; 24

send:   lea     s, (-9,s)           ; 26
send_room:
        st      d0, (0,s)
send_stored:
        st      d2, (1,s)
        st      d6, (3,s)
        mov.w   (1,s), (7,s)        ; 28
        swi                         ; 29
        clr     d2                  ; 30
        sub     d2, (7,s)
        st      d2, motor+1
        lea     s, (9,s)            ; 31
send_return:
        rts

choose: lea     s, (-2,s)           ; 33
choose_room:
        mov.w   #7, (0,s)           ; 34
        cmp     d2, #1              ; 35
        bcs     choose_done
        cmp     d2, #3
        bhi     choose_done
        dec     d2
        lea     y, (8,p)
        mov.b   (d2,y), d6
        jmp     (d6,y)
choose_table:
        .byte   case_1 - choose_table, case_2 - choose_table, case_3 - choose_table
case_1: mov.l   #-2, (-s)           ; 36
case_1_pushed:
        ld      d0, #'a'
        ld      d2, #300
        bra     choose_call
case_2: mov.l   #-3, (-s)           ; 37
case_2_pushed:
        ld      d0, #'b'
        ld      d2, #400
choose_call:
        clr     d6                  ; 40
        bsr     send                ; 37
        lea     s, (4,s)
choose_popped:
        bra     choose_done
case_3: mov.b   #5, (3,x)           ; 38
choose_done:
        lea     s, (2,s)            ; 40
        rts

main:                               ; 42
        mov.p   #motor, current     ; 44
        mov.w   #1, main_count      ; 45
        bra     main_test
main_body:
        mov.p   #table, (-s)        ; 46
        ld      x, #motor
        ld      d2, main_count
        bsr     choose
        lea     s, (3,s)
main_next:
        inc.w   main_count          ; 45
main_test:
        ld      d2, main_count
        cmp     d2, #4
        bcs     main_body
main_idle:
        bra     main_idle           ; 48
end:
        .vector reset, _Startup
        .vector swi, swi_isr
