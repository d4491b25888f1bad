; A handler that spins on a lower level. dem_lock(): while (dem_locked); dem_locked = 1;
; dem_report(i): dem_lock(); dtc[i].count++; dtc[i].age = 40; dem_locked = 0;
; main, every 8th lap: dem_lock(); for (i = 0; i < 4; i++) if (dtc[i].age) dtc[i].age--; dem_locked = 0;
; portp (the high-side driver's fault pin): dem_report(2); which never ends if main holds the lock.
; The fix is a mailbox. portp: if ((u8)(posted + 1) != taken) posted++;    main: while (taken != posted) { dem_report(2); taken++; }
;; sweep: {sources: [{request: portp, value: 1}], from: {place: dem_age, nth: 3}, to: idle, follow: end}
;; inject: [{at: 5ms, request: portp, value: 1}, {at: 21ms, request: portp, value: 1}, {at: 44ms, request: portp, value: 1}]
        .include "frame.inc"
        frame   0, setup=dem_init, verify=verify
        var     dem_locked, 1
        var     dtc, 8                  ; struct { u8 count, age; } [4]
        var     laps, 1
        var     posted, 1
        var     taken, 1
        .if     ORACLE
        var     meant, 1
        .endif

dem_init:
        mov.b   #0x40, INT_CFADDR
        mov.b   #3, INT_CFDATA3
        mov.b   #2, PIFP
        mov.b   #2, PIEP
        rts

dem_lock:
        .if     ORACLE
        ld      d4, #200
        .endif
1:      ld      d1, dem_locked
        .if     ORACLE
        beq     2f
        dbne    d4, 1b
        mov.b   #1, errors
2:
        .else
        bne     1b
        .endif
        mov.b   #1, dem_locked
        rts

dem_report:                             ; d0 = i
        lea     s, (-1,s)
        st      d0, (0,s)
        jsr     dem_lock
        ld      d0, (0,s)
        lsl     d0, d0, #1
        ld      x, #dtc
        lea     x, (d0,x)
        inc.b   (0,x)
        mov.b   #40, (1,x)
        clr.b   dem_locked
        lea     s, (1,s)
        rts

dem_age:
        jsr     dem_lock
        ld      x, #dtc
1:      ld      d0, (1,x)
        beq     2f
        dec     d0
        st      d0, (1,x)
2:      lea     x, (2,x)
        cmp     x, #dtc+8
        blo     1b
        clr.b   dem_locked
        rts

work:
        .if     !BUG
1:      ld      d0, taken
        cmp     d0, posted
        beq     2f
        ld      d0, #2
        jsr     dem_report
        inc.b   taken
        bra     1b
2:
        .endif
        inc.b   laps
        ld      d0, laps
        and     d0, #7
        bne     3f
        jsr     dem_age
3:      rts

        .vector portp, fault_isr
fault_isr:
        mov.b   #2, PIFP
        .if     ORACLE
        inc.b   meant
        .endif
        .if     BUG
        ld      d0, #2
        jsr     dem_report
        .else
        ld      d0, posted
        inc     d0
        cmp     d0, taken
        beq     1f
        st      d0, posted
1:
        .endif
        rti

verify:
        .if     ORACLE
        ld      d0, posted
        sub     d0, taken
        add     d0, dtc+4
        assert  d0, eq, meant
        .endif
        rts
