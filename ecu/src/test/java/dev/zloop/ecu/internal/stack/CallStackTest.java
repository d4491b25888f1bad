package dev.zloop.ecu.internal.stack;

import static dev.zloop.ecu.internal.dwarf.Sample.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.CallFrame;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.CallStacks;
import dev.zloop.ecu.internal.dwarf.Sample;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.Images;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallStackTest {
  /** Recursion, a call through a pointer, a tail call, and a timer that interrupts all of it. */
  private static final String ASSEMBLY =
      """
      reset:  ld s, #0x1400
              mov.b #1, TIM0TIOS
              mov.b #1, TIM0TIE
              mov.b #0x80, TIM0TSCR1
              mov.w #50, TIM0TC0
              cli
      loop:   ld d0, #3
              bsr count
              ld x, #far
              jsr (0,x)
              wai
              bra loop
      count:  psh d0, d2
              dec d0
              beq 1f
              bsr count
      1:      pul d0, d2
              rts
      far:    psh d6
              bsr leaf
              pul d6
              jmp leaf
      leaf:   nop
              rts
      tick:   psh d2
              mov.b #1, TIM0TFLG1
              ld d2, 0x1000
              inc d2
              and d2, #127
              st d2, 0x1000
              add d2, TIM0TCNT
              add d2, #30
              st d2, TIM0TC0
              bsr leaf
              pul d2
              rti
              .vector tim0ch0, tick
      """;

  private Chip chip = Sample.chip(message -> {});

  private void load(Image image) {
    chip = new Chip(Images.PART, new Chip.Options(0, false), message -> {});
    chip.load(List.of(image));
  }

  private void runTo(int address) {
    chip.cpu().addBreakpoint(address);
    assertThat(chip.run(Time.seconds(1))).isEqualTo(Halt.BREAKPOINT);
    chip.cpu().removeBreakpoint(address);
  }

  private Frame frame(int index) {
    return chip.callStack().frames().get(index);
  }

  private String locals(int index) {
    return frame(index).locals().stream()
        .map(local -> local.name() + "=" + (local.unavailable().isEmpty() ? local.text() : "?"))
        .collect(Collectors.joining(" "));
  }

  private static List<String> brief(List<CallFrame> stack) {
    return stack.stream()
        .map(each -> (each.function() + ":" + each.line() + " " + each.handler()).strip())
        .toList();
  }

  private Diagnostic crash(String source) {
    load(Images.parse("a.s", source.replace('/', '\n')));
    chip.run(Time.millis(20));
    return chip.diagnosis().takeCrash().orElseThrow();
  }

  @Test
  void stackOfCEqualsTheCallsExecuted() {
    var shadow = new ShadowStack(chip);
    chip.run(Time.millis(1));
    assertThat(shadow.seen()).contains(at("case_1"), at("case_2"), at("case_3"), at("main_idle"));
    assertThat(shadow.deepest()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void stackOfAssemblyEqualsTheCallsExecutedWithOrWithoutSymbols(boolean symbols) {
    Image image = Images.parse("a.s", ASSEMBLY);
    load(symbols ? image : new Image("a.sx", image.segments(), List.of()));
    var shadow = new ShadowStack(chip);
    chip.run(Time.millis(10));
    assertThat(shadow.seen()).hasSize(36);
    assertThat(shadow.deepest()).isEqualTo(6);
  }

  @Test
  void frameThatASleepStacksInAdvanceIsSteppedOver() {
    load(Images.parse("a.s", "reset: ld s, #0x1400\nbsr idle\nbra *\nidle: wai\nrts"));
    chip.run(Time.millis(1));
    assertThat(brief(CallStacks.describe(chip.callStack()))).containsExactly("idle:5", "reset:2");
  }

  @Test
  void callersShowTheLineOfTheCallThroughAHandler() {
    runTo(at("on_swi"));
    assertThat(brief(CallStacks.describe(chip.callStack())))
        .containsExactly(
            "on_swi:18", "swi_isr:23 swi", "send:29", "choose:37", "main:46", "_Startup:6");
    assertThat(locals(2)).isEqualTo("character=97 'a' channel=300 extra=0 last=-2 total=300");
    assertThat(locals(3)).isEqualTo("target=? which=? other=? kept=7");
    assertThat(chip.variable("count", frame(0)).address()).isEqualTo(at("swi_count"));
    assertThat(chip.variable("table[count].id", frame(4)).address()).isEqualTo(at("table") + 13);
  }

  @Test
  void parameterIsInItsRegisterOrOnTheStackOnceStoredAndOtherwiseUnavailable() {
    runTo(at("send"));
    assertThat(locals(0)).isEqualTo("character=97 'a' channel=? extra=? last=-2 total=?");
    runTo(at("send_stored"));
    assertThat(locals(0)).startsWith("character=97 'a' channel=? extra=? last=-2");
    chip.cpu().step();
    assertThat(locals(0)).startsWith("character=97 'a' channel=300 extra=? last=-2");
    runTo(at("send_return"));
    assertThat(locals(0)).isEqualTo("character=? channel=? extra=? last=-2 total=?");
    assertThatThrownBy(() -> chip.variable("total", frame(0)).write("1"))
        .hasMessage("total is unavailable: not live here");
  }

  @Test
  void optimisedRegisterCountsOnlyUntilItIsWritten() {
    runTo(at("choose_room"));
    assertThat(locals(0)).startsWith("target=0x001000 which=1 other=?");
    chip.variable("which", frame(0)).write("3");
    assertThat(chip.cpu().get(Register.D2)).isEqualTo(3);
    runTo(at("case_3"));
    assertThat(locals(0)).isEqualTo("target=0x001000 which=? other=? kept=7");
    chip.cpu().step();
    assertThat(chip.variable("motor.state").text()).isEqualTo("run");
  }

  @Test
  void overwrittenReturnAddressIsAGapAndTheInterruptedCodeStillShows() {
    runTo(at("on_swi"));
    chip.poke(chip.cpu().get(Register.S), 3, at("send_room"));
    assertThat(chip.callStack().gaps()).containsExactly(0);
    assertThat(brief(CallStacks.describe(chip.callStack())))
        .containsExactly("on_swi:18 swi", "send:29", "choose:37", "main:46", "_Startup:6");
  }

  @Test
  void crashShowsItsStackThroughAHandler() {
    String text =
        crash(
                "reset: ld s, #0x1400/bsr work/bra */work: swi/rts/isr: psh x/bsr save/pul x/rti/"
                    + "save: st d2, reset/rts/.vector swi, isr")
            .text();
    assertThat(text.replaceAll("0x\\p{XDigit}{6} in", "in"))
        .endsWith(
            """

              #0  in save at a.s:10
              #1  in isr at a.s:7
                  <handler of swi>
              #2  in work at a.s:4
              #3  in reset at a.s:2\
            """);
  }

  @Test
  void callThroughABadPointerShowsItsCaller() {
    Diagnostic crash =
        crash("reset: ld s, #0x1400/bsr work/bra */work: ld x, #0x80000/jsr (0,x)/rts");
    assertThat(brief(crash.location().orElseThrow().callStack()))
        .containsExactly(":0", "work:5", "reset:2");
  }

  /** The faulting instruction has itself moved SP. */
  @ParameterizedTest
  @ValueSource(strings = {"mov.l (s+), reset", "mov.w 0x80000, (-s)", "jsr [0x80000]"})
  void faultThatChangesSpStillShowsItsCallers(String fault) {
    Diagnostic crash =
        crash("reset: ld s, #0x1400/bsr work/bra */work: psh d6/" + fault + "/bra *");
    assertThat(brief(crash.location().orElseThrow().callStack()))
        .containsExactly("work:5", "reset:2");
  }

  /** The first byte below RAM is that of Y, of X, and of the return address. */
  @ParameterizedTest
  @ValueSource(ints = {0x1015, 0x1018, 0x101B})
  void overflowInTheMiddleOfAPushShowsEveryCaller(int top) {
    List<Diagnostic> warnings = new ArrayList<>();
    chip = new Chip(Images.PART, new Chip.Options(0, false), warnings::add);
    String source = "reset: ld s, #%d\nbsr down\nbra *\ndown: psh x, y\nbsr down\nrts";
    chip.load(List.of(Images.parse("a.s", source.formatted(top))));
    chip.run(Time.micros(20));
    assertThat(warnings.get(0).message()).contains("overflowed");
    assertThat(warnings.get(0).location().orElseThrow().callStack())
        .map(CallFrame::function)
        .containsExactly("down", "down", "down", "reset");
  }

  @Test
  void endlessRecursionIsCutShortInText() {
    Diagnostic crash =
        crash(
            "reset: ld s, #0x1400/ld d0, #100/bsr down/bra */down: dec d0/beq 1f/bsr down/rts/1: st d0, reset/rts");
    assertThat(crash.location().orElseThrow().callStack()).hasSize(101);
    assertThat(crash.text())
        .contains("#17 ", "...\n  #95 ")
        .doesNotContain("#18 ")
        .endsWith("a.s:3");
  }
}
