package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.Peripheral;
import dev.zloop.cpu.internal.core.CpuRig;
import java.util.Map;
import java.util.Random;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** A loop of the instructions that delays and timeouts are made of, with values near the edges. */
final class RandomCountingLoop {
  private static final int COUNTER = 0x200;
  private static final int TICKS_PER_COUNT = 7;

  private static final String[] REGISTERS = {"d0", "d2", "d3", "d6", "d7"};
  private static final String[] PLACES = {"RAM", "RAM", "RAM + 1", "RAM + 4", "(-4,s)", "(8,x)"};
  private static final String[] SIZES = {".b", ".w", ".w", ".l"};
  private static final int[] VALUES = {
    0, 1, 3, 0x7F, 0xFF, 900, 0x7E00, 0x8100, 0xFE00, 0xFFFF, 0x7FFFFE00, -400
  };
  private static final String[] BRANCHES = {
    "bhi", "bls", "bcc", "bcs", "bne", "beq", "bvc", "bvs", "bpl", "bmi", "bge", "blt", "bgt", "ble"
  };

  /** R is a register, M memory, Z a size, N a number, B a branch and C the counter. */
  private static final String[] FORMS = {
    "inc R",
    "dec R",
    "incZ M",
    "decZ M",
    "add R, #3",
    "sub R, #1",
    "add R, R",
    "sub R, R",
    "cmp R, R",
    "cmp R, M",
    "ld R, M",
    "st R, M",
    "add R, M",
    "tfr R, R",
    "sex d2, d6",
    "sex d0, d3",
    "movZ M, M",
    "movZ M, R",
    "movZ R, M",
    "clr R",
    "clrZ M",
    "ld d2, C",
    "ld d3, C; sub d3, d2",
    "cmp d3, C",
    "mov.w C, M",
    "and d6, #0xFFFF",
    "and d2, #0x3FF",
    "and d3, #0x3F0",
    "psh d2,d3; psh d6; pul d7; pul d2; pul d4",
    "cmp d6, #N; B 1f; nop; 1:",
    "cmp d2, #N & 0xFFFF; B 1f; inc d4; 1:",
    "B 1f; nop; 1:",
    "dbne R, 1f; inc d5; 1:",
    "dbplZ M, 1f; nop; 1:",
    "tbmi R, 1f; nop; 1:",
    "tfr ccl, d1",
    "adc d4, #0",
    "bsr routine",
    "neg.w M"
  };

  private RandomCountingLoop() {}

  static String source(Random random) {
    var text =
        new StringBuilder(
            "ld x, #RAM - 4; ld d2, #N & 0xFFFF; ld d3, #N & 0xFFFF; ld d6, #N; ld d7, #N; mov.l #N, RAM; mov.l #N, RAM + 4; loop: ");
    for (int i = random.nextInt(5); i >= 0; i--) {
      text.append(pick(random, FORMS)).append("; ");
    }
    text.append("bra loop; routine: incZ M; rts");
    return Pattern.compile("\\b[RMNBC]\\b|Z")
        .matcher(text)
        .replaceAll(
            found ->
                switch (found.group()) {
                  case "R" -> pick(random, REGISTERS);
                  case "M" -> pick(random, PLACES);
                  case "Z" -> pick(random, SIZES);
                  case "B" -> pick(random, BRANCHES);
                  case "C" -> String.valueOf(COUNTER);
                  default -> String.valueOf(VALUES[random.nextInt(VALUES.length)]);
                })
        .replace(';', '\n');
  }

  /** A 16-bit counter that soon wraps. */
  static void addCounter(CpuRig rig) {
    long period = TICKS_PER_COUNT * CpuRig.TICK;
    long start = 0xF400;
    rig.board.add(
        "TIMER",
        COUNTER,
        Map.of(),
        slot -> {
          LongSupplier count = () -> (start + slot.now() / period) & 0xFFFF;
          LongBinaryOperator within =
              (lowest, highest) ->
                  count.getAsLong() < lowest || count.getAsLong() > highest
                      ? 0
                      : (slot.now() / period + Math.min(highest, 0xFFFF) - count.getAsLong() + 1)
                          * period;
          slot.registers()
              .add("COUNT", 0, 2)
              .withinUntil(within)
              .steadyUntil(() -> (slot.now() / period + 1) * period)
              .field("COUNT", 0, 16)
              .readsAs(() -> (int) count.getAsLong());
          return new Peripheral() {};
        });
  }

  private static String pick(Random random, String[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
