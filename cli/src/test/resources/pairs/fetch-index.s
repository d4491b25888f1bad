; if (channel < 4) hits[channel]++;      The fix copies `channel` to a local.
;; sweep: {sources: [tim0ch0], from: work, to: idle}
        .include "frame.inc"
        frame   0b1, verify=verify
        var     channel, 1
        var     hits, 4
        var     beyond, 4

work:   lea     s, (-1,s)
        ld      d0, channel
        fix     st d0, (0,s)
        cmp     d0, #4
        bhs     1f
        ld      x, #hits
        bug     ld d0, channel
        fix     ld d0, (0,s)
        inc.b   (d0,x)
1:      lea     s, (1,s)
        rts

        handler select, 0
        btgl.b  channel, #2
        rti

verify: ld      d6, beyond
        assert  d6, eq, #0
        rts
