; A six-step drive for a pump. The Hall sensors on PP0 to PP2 commutate it and give its speed. Every
; 100 us the PTU has the ADC sample the shunt in the middle of a PWM pulse, and the ADC's interrupt
; runs a current controller. Every tenth time a speed controller gives that its set point.

        .equ    STACK, 0x2000
        .equ    MODULUS, 2500           ; core clocks in half a period: 20 kHz
        .equ    DEAD_TIME, 50           ; 0.5 us
        .equ    MIN_DUTY, 100           ; leaves a pulse to sample in
        .equ    MAX_DUTY, 2400
        .equ    SAMPLE_CLOCKS, 24       ; bus clocks from a trigger to the end of sampling
        .equ    NO_CURRENT, 2048        ; ADC counts, of which 81.92 make an ampere
        .equ    RPM_MICROSECONDS, 60000000 / 24 ; a turn has 24 Hall edges
        .equ    STALLED_MS, 50          ; less than the timer takes to wrap
        .equ    PHASE_A, 0x03           ; each phase's two PMF outputs
        .equ    PHASE_B, 0x0C
        .equ    PHASE_C, 0x30

; Try others with -D, as in: -D SET_POINT=2000
        .ifndef SET_POINT
        .equ    SET_POINT, 2500         ; rpm
        .endif
        .ifndef MAX_CURRENT
        .equ    MAX_CURRENT, 737        ; 9 A
        .endif
        .ifndef SPEED_KI
        .equ    SPEED_KI, 8
        .endif

; The fields of a controller's constants. Gains are in 256ths.
        .equ    KP, 0
        .equ    KI, 2
        .equ    LEAST, 4
        .equ    MOST, 8

        .bss
        .balign 4
reading:          .space 2              ; the ADC's result list
triggers:         .space 4              ; the PTU's list
current:          .space 2
current_wanted:   .space 2
current_integral: .space 4
speed:            .space 2              ; rpm
speed_integral:   .space 4
last_edge:        .space 2              ; the timer's count
quiet_ms:         .space 1              ; since that edge
countdown:        .space 1              ; to the speed controller's next turn

        .text
reset:  ld      s, #STACK
        mov.b   #0xC0 | 49, CPMUSYNR            ; a 100 MHz core and a 50 MHz bus
        clr.b   CPMUPOSTDIV
1:      brclr.b CPMUIFLG, #CPMUIFLG_LOCK, 1b
        clr.w   current_wanted
        mov.l   #MIN_DUTY * 256, current_integral
        clr.w   speed
        clr.l   speed_integral
        mov.b   #STALLED_MS, quiet_ms
        mov.b   #1, countdown

        mov.b   #49, TIM0PTPSR                  ; counts microseconds
        mov.b   #mTIM0TSCR1_TEN | mTIM0TSCR1_PRNT, TIM0TSCR1

        mov.b   #mGDUE_GFDE | mGDUE_GCPE | mGDUE_GCSE0, GDUE
        mov.b   #mGDUOC0_GOCA0 | mGDUOC0_GOCE0 | 8, GDUOC0      ; all FETs off above 18.75 A
        mov.b   #0xFF, GDUF

        mov.b   #2, ADC0TIM
        mov.b   #mADC0FMT_DJM | 4, ADC0FMT      ; 12 bits
        mov.p   #commands, ADC0CBP
        mov.p   #reading, ADC0RBP
        mov.w   #mADC0CONIE_EOL_IE, ADC0CONIE
        mov.b   #0x84, ADC0CTL_0                ; on, in restart mode, controlled by the PTU

        ; A pulse is centred on the end of a period, and the dead time moves that a little.
        mov.w   #MODULUS + DEAD_TIME / 4 - SAMPLE_CLOCKS, triggers
        clr.w   triggers + 2
        mov.p   #triggers, PTUPTR
        mov.b   #mPTUE_TG0EN, PTUE
        mov.b   #mPTUC_PTULDOK, PTUC

        mov.b   #mPMFCFG2_REV0 | 0x3F, PMFCFG2  ; reloads go to the PTU; every output is masked
        mov.b   #0x08, PMFCFG3                  ; a write to PMFVAL0 sets all six values
        mov.b   #0x2A, PMFOUTB                  ; a phase under software control has its low side on
        mov.w   #MODULUS, PMFMODA
        mov.w   #DEAD_TIME, PMFDTMA
        mov.w   #MIN_DUTY, PMFVAL0
        mov.b   #0x10, PMFFQCA                  ; a reload every second period
        mov.b   #mPMFENCA_PWMENA | mPMFENCA_GLDOKA, PMFENCA

        bsr     commutate
        mov.b   #7, PIEP
        cli
1:      wai
        bra     1b

; Drives the two phases that suit the Hall sensors, and waits for each sensor's opposite edge.
commutate:
        ld      d0, PTIP
        and     d0, #7
        tfr     d0, d1
        eor     d1, #7
        st      d1, PPSP
        mov.b   #7, PIFP
        ld      x, #idle_phase
        ld      d1, (d0, x)
        or      d1, #mPMFCFG2_REV0
        st      d1, PMFCFG2
        ld      x, #low_phase
        mov.b   (d0, x), PMFOUTC
        rts

hall:   ld      d2, TIM0TCNT
        bsr     commutate
        tfr     d2, d3
        sub     d3, last_edge
        st      d2, last_edge
        ld      d0, quiet_ms
        clr.b   quiet_ms
        cmp     d0, #STALLED_MS
        bhs     1f                              ; the first edge after a rest gives no speed
        ld      d6, #RPM_MICROSECONDS
        divu.lw d6, d6, d3
        tfr     d6, d2
        st      d2, speed
1:      rti
        .vector portp, hall

control:
        mov.w   #mADC0CONIF_EOL_IF, ADC0CONIF
        dec.b   countdown
        bne     1f
        mov.b   #10, countdown
        bsr     control_speed
1:      ld      d3, reading
        sub     d3, #NO_CURRENT
        st      d3, current
        ld      d2, current_wanted
        sub     d2, d3
        ld      x, #current_constants
        ld      y, #current_integral
        bsr     regulate
        st      d2, PMFVAL0
        mov.b   #mPTUC_PTULDOK, PTUC            ; the next reload takes the new duty
        rti
        .vector adc0conv_compl, control

control_speed:
        ld      d0, quiet_ms
        cmp     d0, #STALLED_MS
        blo     1f
        clr.w   speed
        bra     2f
1:      inc.b   quiet_ms
2:      ld      d2, #SET_POINT
        sub     d2, speed
        ld      x, #speed_constants
        ld      y, #speed_integral
        bsr     regulate
        st      d2, current_wanted
        rts

; One step of a PI controller, from the error in D2 to the output in D2. X points at its constants
; and Y at its integral, which grows only while the output is within its limits.
regulate:
        muls.ww d7, d2, (KI, x)
        add     d7, (0, y)
        muls.ww d6, d2, (KP, x)
        add     d6, d7
        cmp     d6, (LEAST, x)
        blt     1f
        cmp     d6, (MOST, x)
        bgt     2f
        st      d7, (0, y)
        bra     3f
1:      ld      d6, (LEAST, x)
        bra     3f
2:      ld      d6, (MOST, x)
3:      asr     d6, d6, #8
        tfr     d6, d2
        rts

speed_constants:
        .word   512, SPEED_KI
        .long   0, MAX_CURRENT * 256
current_constants:
        .word   384, 38
        .long   MIN_DUTY * 256, MAX_DUTY * 256

; By the sensors' levels, with A in bit 0. The phase in neither table has the PWM.
idle_phase:
        .byte   0x3F, PHASE_C, PHASE_A, PHASE_B, PHASE_B, PHASE_A, PHASE_C, 0x3F
low_phase:
        .byte   0, PHASE_B, PHASE_C, PHASE_C, PHASE_A, PHASE_B, PHASE_A, 0

        .balign 4
commands:
        .long   0xC0D00000              ; convert AN0, the amplifier's output, and end the list
