package dev.zloop.bench.internal.interrupts;

import static dev.zloop.bench.internal.interrupts.Rig.SETUP;
import static dev.zloop.bench.internal.interrupts.Rig.handler;
import static dev.zloop.bench.internal.interrupts.Rig.timer;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a semicolon separates instructions. */
class RaceTest {
  private static final String DATA =
      """
             .bss
      count: .space 4
      flag:  .space 1
      other: .space 1
      ring:  .space 32
      last:  .space 1
      """;

  /** The main program runs its code once, long before the handler runs. */
  private static Rig apart(String main, String tick) {
    return run(
        timer(2000) + " cli\n nop\n" + lines(main) + "\n9: bra 9b\n" + handler(0, lines(tick)));
  }

  private static Rig run(String code) {
    var rig = new Rig(DATA + SETUP + code);
    rig.monitor.detectRaces();
    return rig.run(3000);
  }

  @Test
  void raceInASharedRoutineNamesTheLinesAndBothCallers() {
    Rig rig = apart("bsr bump; bra 9f; bump: ld d0,flag; inc d0; st d0,flag; rts", "bsr bump");
    assertThat(rig.monitor.findings().all().get(0).message())
        .containsPattern("main reads: ld d0, flag at \\S+ \\(bump\\) in test.s:\\d+\n")
        .containsPattern("can come between: .*, called from \\S+ in ch0 at test.s:\\d+\n")
        .containsPattern("main writes it back: .*, called from \\S+ in reset at test.s:\\d+$");
  }

  private static String lines(String code) {
    return " " + code.replace(";", "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ld d6,count; add d6,#1; st d6,count | inc.l count | lost-update:count
          ld d0,flag; tfr d0,d1; or d1,#2; st d1,flag | bset.b flag,#0 | lost-update:flag
          ld d0,flag; bsr 1f; st d0,flag; bra 9f; 1: inc d0; rts | clr.b flag | lost-update:flag
          ld d0,flag; psh d0; clr d0; pul d1; st d1,flag | clr.b flag | lost-update:flag
          ld d0,PTP; or d0,#2; st d0,PTP | btgl.b PTP,#0 | lost-update:PTP
          sei; ld d0,flag; cli; nop; sei; st d0,flag; cli | inc.b flag | lost-update:flag
          ld d2,#0x100; tfr d2,ccw; ld d0,flag; inc d0; st d0,flag | inc.b flag | lost-update:flag
          ld d2,count; ld d3,count+2 | inc.l count | torn-read:count
          ld d2,count+2; ld d3,count | inc.w count+2; inc.w count | torn-read:count
          ld d2,ring+4; ld d3,ring+6 | inc.l ring+4 | torn-read:ring
          clr.w count; clr.w count+2 | ld d6,count | torn-write:count
          """)
  void findsWhatCouldHappenThoughItDidNot(String main, String tick, String identity) {
    assertThat(apart(main, tick).findings())
        .containsExactly("possible race " + identity + ":main:tim0ch0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          masked | sei; ld d6,count; add d6,#1; st d6,count; cli | inc.l count
          masked pieces | sei; ld d2,count; ld d3,count+2; cli | inc.l count
          delay after CLI | sei; ld d0,flag; inc d0; cli; st d0,flag | inc.b flag
          IPL raised | ld d2,#0x200; tfr d2,ccw; ld d0,flag; inc d0; st d0,flag; clr d2; tfr d2,ccw | inc.b flag
          source disabled | bclr.b TIM0TIE,#0; ld d0,flag; inc d0; st d0,flag; bset.b TIM0TIE,#0 | inc.b flag
          one instruction | inc.l count; bset.b flag,#1 | inc.l count; bclr.b flag,#1
          one wide read | ld d6,count | inc.l count
          single writer | ld d0,flag; inc d0; st d0,flag | ld d0,flag
          flag acknowledged | ld d0,flag; clr.b flag | mov.b #1,flag
          flag acknowledged from a register | ld d0,flag; ld d0,#0; st d0,flag | mov.b #1,flag
          neighbours | ld d0,flag; ld d1,other | inc.b flag; inc.b other
          array elements | ld d0,ring; ld d1,ring+1 | inc.b ring; inc.b ring+1
          one piece written | ld d2,count; ld d3,count+2 | inc.w count+2
          read with retry | 1: ld d2,count; ld d3,count+2; cmp d2,count; bne 1b | inc.l count
          locals | lea s,(-40,s); ld d0,(2,s); inc d0; st d0,(2,s); lea s,(40,s) | lea s,(-11,s); clr.b (2,s); lea s,(11,s)
          """)
  void isSilentAboutSoundCode(String why, String main, String tick) {
    Rig rig = apart(main, tick);

    assertThat(rig.of("tim0ch0").entries().count()).isOne();
    assertThat(rig.findings()).as(why).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ld d6,count | st d6,count | inc.l count | lost-update
          ld d2,count | ld d3,count+2 | inc.l count | torn-read
          clr.w count | clr.w count+2 | ld d6,count | torn-write
          """)
  void saysSoWhenItDidHappen(String first, String second, String tick, String hazard) {
    String main = " cli\n nop\nfirst: %s\n wai\nsecond: %s\n9: bra 9b\n".formatted(first, second);
    Rig rig = run(timer(200) + main + handler(0, "intruder: " + tick));

    assertThat(rig.findings()).containsExactly("observed race " + hazard + ":count:main:tim0ch0");
    assertThat(rig.monitor.findings().all().get(0).message())
        .containsSubsequence("of count", "main", "(first)", "tim0ch0", "(intruder)", "(second)");
  }

  @Test
  void onlyAHigherLevelThreatensAHandlerAndOnlyAfterCli() {
    String update = " ld d0,flag\n inc d0\n st d0,flag";
    String open = " cli\n nop\n" + update;
    String main = timer(200, 400) + " cli\n9: bra 9b\n";

    assertThat(run(main + handler(0, open) + handler(1, open)).findings())
        .containsExactly("possible race lost-update:flag:tim0ch0:tim0ch1");
    assertThat(run(main + handler(0, update) + handler(1, open)).findings()).isEmpty();
  }

  @Test
  void xirqIgnoresTheIBit() {
    String main = " andcc #0xBF\n ld d0,flag\n inc d0\n st d0,flag\n9: bra 9b\n";
    Rig rig = run(main + "fast: inc.b flag\n rti\n .vector xirq, fast\n");
    rig.drive("CPU.xirq", true);
    rig.run(6).drive("CPU.xirq", false);

    assertThat(rig.run(100).findings()).containsExactly("possible race lost-update:flag:main:xirq");
  }

  @ParameterizedTest
  @CsvSource({
    "count,0",
    "co*,0",
    "torn-read:count:main:tim0ch0,0",
    "torn-*:*:tim0ch0,0",
    "coun,1",
    "*:sci0,1"
  })
  void aFindingCanBeSuppressed(String pattern, int left) {
    Rig rig = apart("ld d2,count; ld d3,count+2", "inc.l count");
    rig.monitor.suppress(pattern);

    assertThat(rig.findings()).hasSize(left);
    assertThat(rig.monitor.findings().unusedSuppressions()).hasSize(left);
    assertThat(rig.monitor.checks().noRaces(true).judge().passed()).isEqualTo(left == 0);
    assertThat(rig.monitor.checks().noRaces(false).judge().passed()).isTrue();
  }
}
