; Check-then-set between two handlers.
; nvm_request(block, value): if (nvm_state != IDLE) return 0; job_block = block; job_value = value; nvm_state = PENDING; return 1;
; tim0ch0 (level 2, nests): odo_dirty = !nvm_request(0, ++odometer);    portp (level 5): ign_dirty = !nvm_request(1, ++ign_cycles);
; main: if (nvm_state == PENDING) { mirror[job_block] = job_value; nvm_state = IDLE; }
; Both are told yes and one job is lost. The fix raises the IPL to the ceiling, 5, in nvm_request.
;; sweep: {sources: [{request: portp, value: 0}], from: odo_isr, to: idle, follow: end}
;; inject: [{at: 8ms, request: portp, value: 0}, {at: 27ms, request: portp, value: 0}, {at: 41ms, request: portp, value: 0}]
        .include "frame.inc"
        frame   0b1, setup=nvm_init, verify=verify
        var     nvm_state, 1
        var     job_block, 1
        var     job_value, 2
        var     mirror, 4
        var     odometer, 2
        var     ign_cycles, 2
        var     odo_dirty, 1
        var     ign_dirty, 1
        .if     ORACLE
        var     owed, 1
        .endif

nvm_init:
        mov.b   #0x40, INT_CFADDR
        mov.b   #5, INT_CFDATA3
        mov.b   #1, PIFP
        mov.b   #1, PIEP
        rts

get_resource:                           ; d0 = ceiling; returns the old level
        tfr     cch, d1
        tfr     d0, cch
        tfr     d1, d0
        rts

release_resource:
        tfr     d0, cch
        rts

nvm_request:                            ; d0 = block, d2 = value
        lea     s, (-5,s)
        st      d0, (0,s)
        st      d2, (1,s)
        clr.b   (3,s)
        .if     !BUG
        ld      d0, #5
        jsr     get_resource
        st      d0, (4,s)
        .endif
        ld      d0, nvm_state
        bne     1f
        mov.b   (0,s), job_block
        mov.w   (1,s), job_value
        mov.b   #1, nvm_state
        mov.b   #1, (3,s)
        .if     ORACLE
        inc.b   owed
        .endif
1:
        .if     !BUG
        ld      d0, (4,s)
        jsr     release_resource
        .endif
        ld      d0, (3,s)
        lea     s, (5,s)
        rts

work:   ld      d0, nvm_state
        cmp     d0, #1
        bne     1f
        ld      d0, job_block
        lsl     d0, d0, #1
        ld      x, #mirror
        mov.w   job_value, (d0,x)
        .if     ORACLE
        dec.b   owed
        .endif
        clr.b   nvm_state
1:      rts

        handler odo_isr, 0
        cli
        inc.w   odometer
        ld      d2, odometer
        clr     d0
        jsr     nvm_request
        eor     d0, #1
        st      d0, odo_dirty
        rti

        .vector portp, ignition_isr
ignition_isr:
        mov.b   #1, PIFP
        inc.w   ign_cycles
        ld      d2, ign_cycles
        ld      d0, #1
        jsr     nvm_request
        eor     d0, #1
        st      d0, ign_dirty
        rti

verify:
        .if     ORACLE
        ld      d0, owed
        assert  d0, eq, nvm_state
        .endif
        rts
