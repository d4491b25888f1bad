; Lost wake-up before WAI. sci0: rx_byte[rx_in & 3] = SCI0DRL; rx_in++; (dropped if all four are full)    tim0ch0: ticks++;
; main: while (rx_out != rx_in) lamp_cmd = rx_byte[rx_out & 3], rx_out++;
;       if (ecu_may_sleep()) { sleeps++; WAI; }        where ecu_may_sleep() is rx_out == rx_in
; A command that comes after the test waits up to 10 ms for the next tick; it is due in 1 ms.
; The fix masks: SEI; if (ecu_may_sleep()) { sleeps++; CLI; WAI; } else CLI;     (the instruction after CLI is protected)
;; sweep: {sources: [{request: sci0, value: 0x55}], from: {place: work, nth: 2}, to: idle, follow: end}
;; inject: [{at: 18ms, request: sci0, value: 0x11}, {at: 29ms, request: sci0, value: 0x12}, {at: 50ms, request: sci0, value: 0x13}]
        .include "frame.inc"
        frame   0b1, setup=lin_init
        var     rx_byte, 4
        var     rx_in, 1
        var     rx_out, 1
        var     lamp_cmd, 1
        var     ticks, 2
        var     sleeps, 2
        .if     ORACLE
        var     came_at, 2
        .endif

lin_init:
        mov.w   #326, SCI0BD
        mov.b   #mSCI0CR2_RE | mSCI0CR2_RIE, SCI0CR2
        rts

lin_poll:
        ld      d0, rx_out
        cmp     d0, rx_in
        beq     1f
        and     d0, #3
        ld      x, #rx_byte
        mov.b   (d0,x), lamp_cmd
        inc.b   rx_out
        .if     ORACLE
        ld      d3, came_at
        ld      d2, TIM0TCNT
        sub     d2, d3
        assert  d2, lo, #6250
        .endif
        bra     lin_poll
1:      rts

ecu_may_sleep:
        clr     d0
        ld      d1, rx_out
        cmp     d1, rx_in
        bne     1f
        inc     d0
1:      rts

work:   jsr     lin_poll
        .if     !BUG
        sei
        .endif
        jsr     ecu_may_sleep
        tbeq    d0, 1f
        inc.w   sleeps
        .if     !BUG
        cli
        .endif
        wai
        rts
1:
        .if     !BUG
        cli
        .endif
        rts

        .vector sci0, lin_isr
lin_isr:
        ld      d0, SCI0SR1
        ld      d1, SCI0DRL
        ld      d0, rx_in
        sub     d0, rx_out
        cmp     d0, #4
        bhs     1f
        ld      d0, rx_in
        and     d0, #3
        ld      x, #rx_byte
        st      d1, (d0,x)
        inc.b   rx_in
        .if     ORACLE
        mov.w   TIM0TCNT, came_at
        .endif
1:      rti

        handler tick_isr, 0
        inc.w   ticks
        rti
