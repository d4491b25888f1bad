package dev.zloop.bench.internal.interrupts;

import static dev.zloop.bench.internal.interrupts.Rig.SETUP;
import static dev.zloop.bench.internal.interrupts.Rig.cycles;
import static dev.zloop.bench.internal.interrupts.Rig.handler;
import static dev.zloop.bench.internal.interrupts.Rig.timer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Histogram;
import dev.zloop.bench.internal.interrupts.measure.Masking;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.core.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The expected values are worked out from the CPU manual, in bus cycles: NOP 1 (table 8-2); MOV of
 * a short immediate to an address 3 (8-3); an interrupt or SWI 8 (8-46, 8-48); RTI 6.5, or 8.5 into
 * the next handler (8-49); out of WAI 3 (8-50); the refill at a multiple of 4, 1 (4-1). CLI and SEI
 * take 1. A frame has 29 bytes (7-1) and a return address 3.
 */
class MeasurementTest {
  /** The deepest call comes late, once the loop is translated, and others overwrite its frames. */
  @ParameterizedTest
  @EnumSource(Engine.class)
  void stackMarkKeepsTheCallsOfItsMoment(Engine engine) {
    var rig =
        new Rig(
            """
            reset: ld s, #0x1800
                   ld d2, #30000
            1:     bsr outer
                   bsr other
                   dbne d2, 1b
                   bra *
            outer: cmp d2, #5
                   bne 2f
                   bsr inner
            2:     rts
            inner: psh d6
                   pul d6
            other: rts
            """,
            engine);
    rig.run(2_000_000);
    StackUse stack = rig.measured().stacks().deepest().orElseThrow();
    assertThat(stack.bytes()).isEqualTo(10);
    assertThat(rig.monitor.names().calls(stack))
        .map(frame -> frame.function() + ":" + frame.line())
        .containsExactly("inner:11", "outer:9", "reset:3");
  }

  private static final String SLEEP = " cli\n1: wai\n bra 1b\n";
  private static final String NOPS = " .rept %s\n nop\n .endr\n";

  @Test
  void latencyIsTheRestOfTheInstructionAndTheEntry() {
    var rig =
        new Rig(SETUP + " cli\n" + NOPS.formatted(400) + "irq: nop\n rti\n .vector spi0, irq\n");
    rig.run(100);
    // A run ends on a boundary. This request comes a quarter into the next NOP: 0.75 + 8.
    rig.chip.board().scheduler().timer(() -> rig.drive("INT.spi0", true)).after(cycles(0.25));
    rig.run(5);
    rig.drive("INT.spi0", false);
    rig.run(50);

    VectorFigures figures = rig.of("spi0");
    assertThat(figures.entries().count()).isOne();
    assertThat(figures.latency().most()).isEqualTo(cycles(8.75));
    // Own time is the entry, the NOP and the RTI: 8 + 1 + 6.5.
    assertThat(figures.own().most()).isEqualTo(cycles(15.5));
    assertThat(figures.response().most()).isEqualTo(cycles(0.75 + 15.5));
    // 8.75 cycles are 1400 ns, in the bucket from 1280 to 1408.
    assertThat(figures.latencies().buckets())
        .containsExactly(new Histogram.Bucket(1_280_000, 1_408_000, 1));
    assertThat(rig.measured().share(figures.vector()))
        .isCloseTo((double) cycles(15.5) / rig.chip.now(), within(1e-12));
    assertThat(rig.measured().stacks().all().get(0).bytes()).isEqualTo(29);
  }

  @Test
  void wakingFromWaiAndChainingSkipTheStacking() {
    var rig = new Rig(SETUP + timer(100, 100) + SLEEP + handler(0, "") + handler(1, "")).run(500);

    // Channel 1 wins: 3 to wake + 1 refill. It clears its flag in 3 and returns in 6.5.
    assertThat(rig.of("tim0ch1").latency().most()).isEqualTo(cycles(4));
    assertThat(rig.of("tim0ch1").response().most()).isEqualTo(cycles(4 + 3 + 6.5));
    // Channel 0 follows through the chained RTI: 4 + 3 + 8.5 + 1 refill.
    assertThat(rig.of("tim0ch0").latency().most()).isEqualTo(cycles(16.5));
    // Its own time has the 2 + 1 that chaining adds to the RTI.
    assertThat(rig.of("tim0ch0").own().most()).isEqualTo(cycles(3 + 3 + 6.5));
    assertThat(rig.of("tim0ch0").preempted()).isEmpty();
    assertThat(rig.measured().deepest().chain()).hasSize(1);
    assertThat(rig.measured().stacks().all().get(0).bytes()).isEqualTo(29);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void nestedHandlersShareOutTheirTimeAndStack(Engine engine) {
    String source =
        SETUP
            + timer(100, 120, 150)
            + SLEEP
            + handler(0, " cli\n" + NOPS.formatted(40))
            + handler(1, " cli\n" + NOPS.formatted(40))
            + handler(2, " psh d6, x\n pul d6, x\n");
    var rig = new Rig(source, engine).run(1000);

    // Channel 0 starts at 104 and runs NOPs from 108, so channel 1 finds a boundary at 120. That
    // starts at 128 and runs NOPs from 132, so channel 2 finds one at 150.
    assertThat(rig.of("tim0ch1").latency().most()).isEqualTo(cycles(8));
    assertThat(rig.of("tim0ch2").latency().most()).isEqualTo(cycles(8));
    // Channel 1 is interrupted after 18 NOPs, and channel 0 after 12. Each has its entry, MOV,
    // CLI, 40 NOPs and RTI, and the refill after the return into it.
    long own1 = cycles(8 + 3 + 1 + 40 + 6.5) + refill(rig, "ch1", 18);
    long own0 = cycles(4 + 3 + 1 + 40 + 6.5) + refill(rig, "ch0", 12);
    long own2 = rig.of("tim0ch2").own().most();
    assertThat(rig.of("tim0ch1").own().most()).isEqualTo(own1);
    assertThat(rig.of("tim0ch0").own().most()).isEqualTo(own0);
    assertThat(rig.of("tim0ch0").total().most()).isEqualTo(own0 + own1 + own2);
    assertThat(rig.of("tim0ch2").level()).isEqualTo(6);
    assertThat(rig.of("tim0ch2").preempted()).containsOnlyKeys(12, 13);
    assertThat(rig.of("tim0ch1").preempted()).containsOnlyKeys(12);

    StackUse stack = rig.measured().stacks().all().get(0);
    assertThat(stack.bytes()).isEqualTo(3 * 29 + 4 + 3);
    assertThat(rig.chain(stack.chain())).isEqualTo("main > tim0ch0 > tim0ch1 > tim0ch2");
    assertThat(rig.measured().deepest().chain()).isEqualTo(stack.chain());
  }

  /** Table 4-1, for a return to the NOP after this many; the MOV has 4 bytes and the CLI 2. */
  private static long refill(Rig rig, String handler, int nops) {
    return cycles((rig.chip.address(handler) + 4 + 2 + nops) % 4 == 0 ? 1 : 2);
  }

  @Test
  void theMainProgramsDeepCallIsNotChargedToTheNextHandler() {
    String main = " lea s, (-60,s)\n bsr leaf\n lea s, (60,s)\n" + SLEEP + "leaf: rts\n";
    var rig = new Rig(SETUP + timer(100) + main + handler(0, "")).run(300);

    StackUse stack = rig.measured().stacks().all().get(0);
    assertThat(stack.bytes()).isEqualTo(63);
    assertThat(stack.chain()).isEmpty();
  }

  @Test
  void longestMaskedStretchLeavesOutStartUp() {
    String main =
        NOPS.formatted(90)
            + " cli\n nop\nlock: sei\n"
            + NOPS.formatted(30)
            + "free: cli\n1: bra 1b\n";
    var rig = new Rig(SETUP + main).run(300);

    Masking.Stretch stretch = rig.measured().masking().longest(rig.chip.now()).orElseThrow();
    // From the end of SEI to the end of CLI: 30 + 1.
    assertThat(stretch.duration()).isEqualTo(cycles(31));
    assertThat(stretch.from()).isEqualTo(rig.chip.address("lock"));
    assertThat(stretch.to()).isEqualTo(rig.chip.address("free"));
  }

  @Test
  void softwareExceptionsAndXirqNestWithoutALevel() {
    String source =
        SETUP
            + " andcc #0xBF\n swi\n sys\n1: bra 1b\n"
            + ("soft:" + NOPS.formatted(100) + " rti\nfast: nop\n rti\n")
            + " .vector swi, soft\n .vector sys, fast\n .vector xirq, fast\n";
    var rig = new Rig(source).run(80);
    rig.drive("CPU.xirq", true);
    rig.run(5).drive("CPU.xirq", false);
    rig.run(300);

    assertThat(rig.of("swi").latency().most()).isEqualTo(cycles(8));
    assertThat(rig.of("sys").total().most()).isEqualTo(cycles(8 + 1 + 6.5));
    assertThat(rig.of("xirq").response().most()).isEqualTo(cycles(8 + 1 + 6.5));
    assertThat(rig.chain(rig.measured().deepest().chain())).isEqualTo("main > swi > xirq");
    assertThat(rig.measured().stacks().all().get(0).bytes()).isEqualTo(58);
  }

  @Test
  void aResetInsideAHandlerEndsItWithoutATime() {
    String reset = " mov.b #1, CPMUCOP\n mov.b #0, CPMUARMCOP\n1: bra 1b";
    var rig = new Rig(SETUP + timer(100) + SLEEP + handler(0, reset)).run(20_000);

    long entries = rig.of("tim0ch0").entries().count();
    assertThat(entries).isGreaterThan(2);
    assertThat(rig.measured().copResets().count()).isBetween(entries - 1, entries);
    assertThat(rig.of("tim0ch0").response().count()).isZero();
    assertThat(rig.of("tim0ch0").latency().most()).isEqualTo(cycles(4));
    assertThat(rig.measured().deepest().chain()).hasSize(1);
    assertThat(rig.measured().stacks().all()).hasSize(1);
    assertThat(rig.monitor.checks().deadline(12, Time.seconds(1)).judge().actual())
        .isEqualTo("not evaluated: tim0ch0 never ended");
    assertThat(rig.monitor.checks().noCopReset().judge().passed()).isFalse();
  }

  @Test
  void aRequestThatFallsBeforeTheVectorFetchIsWithdrawnAndSpurious() {
    var rig = new Rig(SETUP + " cli\n" + NOPS.formatted(200) + "none: rti\n .vector si, none\n");
    rig.run(60).drive("INT.spi0", true);
    rig.chip.board().scheduler().timer(() -> rig.drive("INT.spi0", false)).after(cycles(0.5));
    rig.run(40);

    assertThat(rig.of("spi0").withdrawn()).isOne();
    assertThat(rig.of("spi0").entries().count()).isZero();
    assertThat(rig.of("si").latency().most()).isEqualTo(cycles(8));
    assertThat(rig.monitor.checks().noSpurious().judge().passed()).isFalse();
  }

  @Test
  void aMachineExceptionRunsInsideTheHandlerAndStacksNothing() {
    String trap = " .align 4\ntrap: bra trap\n .vector me, trap\n";
    var rig = new Rig(SETUP + timer(100) + SLEEP + handler(0, " clr.b 0x800000") + trap).run(300);

    // 4 cycles (table 8-45) and the refill.
    assertThat(rig.of("me").latency().most()).isEqualTo(cycles(5));
    assertThat(rig.of("tim0ch0").response().count()).isZero();
    assertThat(rig.measured().depth()).isEqualTo(2);
    assertThat(rig.measured().stacks().all().get(0).bytes()).isEqualTo(29);
    assertThat(rig.monitor.checks().noMachineException().judge().passed()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {28, 29})
  void theLinkersStackMustHoldAFrame(int size) {
    String symbol = " .equ __SEG_START_SSTACK, 0x1800 - " + size + "\n";
    var rig = new Rig(symbol + SETUP + timer(100) + SLEEP + handler(0, "")).run(300);

    Check check = rig.monitor.checks().stackFloor(Checks.linkedFloor(rig.chip));
    assertThat(check.judge().passed()).isEqualTo(size == 29);
  }

  @Test
  void aHandlerThatJumpsBackToMainDoesNotPileUp() {
    String restart = " ld s, #0x1800\n ld d2, #0\n tfr d2, ccw\n bra 1b";
    var rig = new Rig(SETUP + timer(100) + SLEEP + handler(0, restart)).run(3 * 65_536);

    assertThat(rig.of("tim0ch0").response().count()).isEqualTo(3);
    assertThat(rig.measured().deepest().chain()).hasSize(1);
  }

  /** Two tasks that take turns at each tick, in the handler itself or in an SWI within it. */
  private static String switcher(String tick) {
    return """
               .bss
        other: .space 3
        turns: .space 2
        """
        + SETUP
        + """
               ld    x, #0x1400 - 29     ; task B's first frame
               clr.w (0,x)
               mov.p #task_b, (26,x)
               st    x, other
               clr.w turns
        """
        + timer(1000)
        + """
               cli
               lea   s, (-10,s)
        1:     bra   1b
        task_b: lea  s, (-40,s)
        1:     bra   1b
               .macro swap
               ld    x, other
               st    s, other
               tfr   x, s
               inc.w turns
               .endm
        yield: swap
               rti
               .vector swi, yield
        """
        + handler(0, " ld d2, TIM0TC0\n add d2, #1000\n st d2, TIM0TC0\n" + tick)
        + handler(1, "");
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aTaskSwitcherHasAStackForEachTask(Engine engine) {
    var rig = new Rig(switcher(" swap"), engine).run(2_000_600);

    VectorFigures tick = rig.of("tim0ch0");
    assertThat(tick.entries().count()).isEqualTo(2000);
    assertThat(tick.response().count()).isEqualTo(2000);
    assertThat(rig.chip.board().space().peek(rig.chip.address("turns"), 2)).isEqualTo(2000);
    assertThat(rig.measured().deepest().chain()).hasSize(1);
    // The same instructions each time, whichever task is left; the other task's time is not in it.
    assertThat(tick.total().most()).isEqualTo(tick.own().least()).isLessThan(cycles(50));
    // At most a BRA of 1.5 with a refill of 2 is in the way.
    assertThat(tick.latency().least()).isGreaterThanOrEqualTo(cycles(8));
    assertThat(tick.latency().most()).isLessThanOrEqualTo(cycles(8 + 3.5));
    assertThat(rig.measured().stacks().all())
        .extracting(
            use ->
                Integer.toHexString(use.top()) + " " + use.bytes() + " " + rig.chain(use.chain()))
        .containsExactly("1800 39 main > tim0ch0", "1400 69 main > tim0ch0");
    assertThat(rig.findings()).isEmpty();
  }

  @Test
  void aSwitchInsideANestedSwiEndsBothHandlers() {
    var rig = new Rig(switcher(" swi")).run(10_600);

    assertThat(rig.of("tim0ch0").response().count()).isEqualTo(10);
    assertThat(rig.of("swi").response().count()).isEqualTo(10);
    assertThat(rig.of("tim0ch0").total().most()).isLessThan(cycles(80));
    assertThat(rig.chain(rig.measured().deepest().chain())).isEqualTo("main > tim0ch0 > swi");
    assertThat(rig.measured().stacks().all())
        .extracting(StackUse::bytes)
        .containsExactly(10 + 2 * 29, 40 + 2 * 29);
  }

  @Test
  void aRestoredSnapshotGivesTheSameFiguresAndQuietSilencesOnlyListeners() {
    String source =
        SETUP
            + timer(100, 120)
            + SLEEP
            + handler(0, " cli\n" + NOPS.formatted(40))
            + handler(1, "");
    var rig = new Rig(source);
    rig.monitor.detectRaces();
    List<String> heard = new ArrayList<>();
    rig.monitor.addListener(
        new TimelineListener() {
          @Override
          public void entered(long time, Activation handler) {
            heard.add("enter " + handler.vector());
          }

          @Override
          public void left(long time, Activation handler, boolean completed) {
            heard.add("leave " + handler.vector());
          }
        });
    while (rig.measured().depth() < 2) {
      rig.run(1);
    }
    Snapshot snapshot = Snapshot.of(rig.chip);
    Map<String, Object> first = InterruptJson.of(rig.run(60_000).monitor);
    assertThat(heard).containsExactly("enter 12", "enter 13", "leave 13", "leave 12");

    rig.monitor.setQuiet(true);
    rig.run(200_000);
    snapshot.restore();
    assertThat(InterruptJson.of(rig.run(60_000).monitor)).isEqualTo(first);
    assertThat(heard).hasSize(4);
  }
}
