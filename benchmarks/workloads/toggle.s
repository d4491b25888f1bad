; Benchmark: bit-bangs a pin that nothing is connected to. toggle.c is the same in C. Define ROUNDS,
; the number of pulses. Ends at `done`, with the number of times that the pin read high in `result`.

        .bss
result: .space  2

        .text
reset:  .include "fast-clock.inc"
        bset.b  DDRS, #2
        clr     d2
        ld      d6, #ROUNDS
1:      bset.b  PTS, #2
        brclr.b PTS, #2, 2f
        inc     d2
2:      bclr.b  PTS, #2
        dbne    d6, 1b
        st      d2, result
done:   bra     done
