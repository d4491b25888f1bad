; A gauge on a ZVH. An I2C master writes the position that it wants, and reads the one that the
; needle has. A timer handler damps the request, and the stepper handler moves the needle a
; microstep each PWM period, also while the timer handler runs.

        .equ    ADDRESS, 0x30
        .equ    PERIOD, 1000            ; 160 us at the 6.25 MHz bus that a reset leaves
        .equ    TICK, 12500             ; 2 ms
        .equ    MICROSTEPS, 24          ; in one electrical turn
        .equ    NEG, 0x8000

        .data
request:  .byte 0
target:   .byte 0
position: .byte 0

        .text
reset:  ld      s, #0x1400
        clr.b   request
        clr.b   target
        clr.b   position
        mov.b   #0x18, INT_CFADDR       ; vectors 96 to 103
        mov.b   #5, INT_CFDATA6         ; mctimovf outranks the others, which stay at level 1
        mov.w   #0xD0D0, MCCC0          ; channels 0 and 1: dual full bridge, left-aligned
        bsr     drive
        mov.w   #PERIOD, MCPER
        mov.b   #mMCCTL1_MCTOIE, MCCTL1
        mov.b   #1, TIM0TIOS
        mov.w   #TICK, TIM0TC0
        mov.b   #1, TIM0TIE
        mov.b   #mTIM0TSCR1_TEN, TIM0TSCR1
        mov.b   #2 * ADDRESS, IIC0IBAD
        mov.b   #mIIC0IBCR_IBEN | mIIC0IBCR_IBIE, IIC0IBCR
        cli
idle:   wai
        bra     idle

; The cosine coil is channel 0. Both duties take effect together, after channel 1's is written.
drive:  clr     d2
        ld      d0, position
        tfr     d0, d2
        modu.w  d2, d2, #MICROSTEPS
        add     d2, d2
        lea     x, (sine, d2)
        mov.w   (MICROSTEPS / 2, x), MCDC0
        mov.w   (0, x), MCDC1
        rts

stepper:
        mov.b   #mMCCTL0_MCTOIF, MCCTL0
        ld      d0, position
        cmp     d0, target
        beq     held
        bhi     back
        inc.b   position
        bra     moved
back:   dec.b   position
moved:  bsr     drive
held:   rti

; Moves the target by half of what is left, and then stands for slow work such as drawing the LCD.
timer:  mov.b   #1, TIM0TFLG1
        ld      d2, TIM0TC0
        add     d2, #TICK
        st      d2, TIM0TC0
        cli
        ld      d0, request
        tfr     d0, d2
        ld      d1, target
        tfr     d1, d3
        add     d3, d2
        cmp     d0, d1
        bls     halve
        inc     d3                      ; rounds towards the request
halve:  lsr     d3, d3, #1
        tfr     d3, d1
        st      d1, target
        ld      d2, #500
draw:   dbne    d2, draw
        rti

i2c:    mov.b   #mIIC0IBSR_IBIF, IIC0IBSR
        brset.b IIC0IBSR, #IIC0IBSR_IAAS, addressed
        brset.b IIC0IBCR, #IIC0IBCR_TX_RX, listen
        mov.b   IIC0IBDR, request
        rti
addressed:
        brclr.b IIC0IBSR, #IIC0IBSR_SRW, listen
        bset.b  IIC0IBCR, #IIC0IBCR_TX_RX
        mov.b   position, IIC0IBDR
        rti
listen: bclr.b  IIC0IBCR, #IIC0IBCR_TX_RX
        ld      d0, IIC0IBDR            ; lets go of SCL
        rti

; PERIOD x sin(15 degrees x n), for a turn and a quarter, as sign and magnitude.
sine:
        .word   0, 259, 500, 707, 866, 966
        .word   1000, 966, 866, 707, 500, 259
        .word   0, NEG + 259, NEG + 500, NEG + 707, NEG + 866, NEG + 966
        .word   NEG + 1000, NEG + 966, NEG + 866, NEG + 707, NEG + 500, NEG + 259
        .word   0, 259, 500, 707, 866, 966

        .vector mctimovf, stepper
        .vector tim0ch0, timer
        .vector iic0, i2c
