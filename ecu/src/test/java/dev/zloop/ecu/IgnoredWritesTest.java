package dev.zloop.ecu;

import static dev.zloop.bus.Time.millis;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the chip ignores in silence is explained once, and what loses nothing is not. */
class IgnoredWritesTest {
  private static final String RELOCK = "mov.b #0x5F, CPMUSYNR\n";

  private static Ecu run(Ecu.Builder builder, String code) {
    String source = "reset: ld s, #0x1400\n" + code.replace("; ", "\n") + "\ndone: bra done\n";
    return builder.onMessage(message -> {}).build().assemble(source).runFor(millis(2));
  }

  private static List<String> messages(String code) {
    return run(Ecu.builder("zvc64"), code).messages();
  }

  @ParameterizedTest
  @CsvSource({
    "MODRR2, 'bset.b MODRR2, #3', 'bset.b MODRR2, #7', 0x08, 0x88",
    "IRQCR, 'clr.b IRQCR', 'mov.b #0xC0, IRQCR', 0x40, 0xC0",
    "CPMUCOP, 'bset.b CPMUCOP, #6', 'bset.b CPMUCOP, #0', 0x40, 0x41"
  })
  void aSecondWriteNamesBothInstructions(
      String register, String first, String second, String normal, String special) {
    String code = "first: " + first + "; second: " + second + "; " + second;
    Ecu free = run(Ecu.builder("zvc64"), code);
    assertThat(free.read(register)).isEqualTo(Long.decode(normal));
    assertThat(free.messages())
        .singleElement()
        .asString()
        .contains("(second)", register, "ignores the write", "first write was at", "(first)");

    Ecu debugged = run(Ecu.builder("zvc64").specialMode(), code);
    assertThat(debugged.read(register)).isEqualTo(Long.decode(special));
    assertThat(debugged.messages()).singleElement().asString().contains("only in special mode");
  }

  @ParameterizedTest
  @CsvSource({
    "'clr.b CPMUPROT; lost: mov.b #0x5F, CPMUSYNR', CPMUSYNR, CPMUPROT.PROT is set",
    "'lost: bclr.b CPMUCLKS, #7', CPMUCLKS.PLLSEL, UPOSC is 0",
    "'lost: bset.b CPMUCLKS, #1', CPMUCLKS.RTIOSCSEL, UPOSC is 0",
    "'clr.b CPMUCOP; lost: bset.b CPMUCLKS, #4', CPMUCLKS.COPOSCSEL1, had its one write",
    "'bset.b CPMUAPICTL, #2; lost: mov.w #9, CPMUAPIR', CPMUAPIR, clear APIFE",
    "'lost: mov.w #0x1234, TIM0TCNT', TIM0TCNT, special mode",
    "'lost: mov.w #0x1234, TIM0TC2', TIM0TC2, the channel captures",
    "'lost: mov.b #1, CAN0RIER', CAN0RIER, initialisation mode",
    "'mov.b #0x45, FCLKDIV; lost: mov.b #0x4F, FCLKDIV', FCLKDIV.FDIV, FDIVLCK is set",
    "'clr.b DFPROT; lost: mov.b #0xFF, DFPROT', DFPROT, cannot be removed"
  })
  void aWriteUnderProtectionGivesTheCause(String code, String register, String cause) {
    assertThat(messages(code)).singleElement().asString().contains("(lost)", register + " ", cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bset.b MODRR2, #3; bset.b MODRR2, #3",
        "clr.b IRQCR; bset.b IRQCR, #6",
        "mov.b #0x20, CPMUCOP; mov.b #7, CPMUCOP; mov.b #0x60, CPMUCOP",
        "clr.w TIM0TCNT; mov.b #0xFF, TIM0TFLG1",
        "mov.b #5, CPMUVREGCTL; mov.b #0x0C, FCNFG"
      })
  void aWriteThatLosesNothingIsNotMentioned(String code) {
    assertThat(messages(code)).isEmpty();
  }

  private static List<String> afterLock(String code) {
    return messages("up: brclr.b CPMUIFLG, #3, up\n" + RELOCK + code);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait: brclr.b CPMUIFLG, #4, wait",
        "wait: brclr.b CPMUIFLG, #4, wait; bset.b CPMUIFLG, #4",
        "wait: ld d0, CPMUIFLG; bit d0, #0x10; beq wait",
        "wait: bfext.b d0, CPMUIFLG, #1:4; tbeq d0, wait"
      })
  void runningOnAfterAStaleLockFlagIsExplained(String code) {
    assertThat(afterLock(code)).singleElement().asString().contains("(wait)", "LOCKIF");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait: brclr.b CPMUIFLG, #3, wait",
        "mov.b #0x10, CPMUIFLG; wait: brclr.b CPMUIFLG, #4, wait",
        "wait: brclr.b CPMUIFLG, #4, wait; locked: brclr.b CPMUIFLG, #3, locked",
        "bset.b CPMUIFLG, #4"
      })
  void aProperWaitForTheLockIsNotMentioned(String code) {
    assertThat(afterLock(code)).isEmpty();
  }

  @Test
  void aWideAccessWhereThereIsNoRegisterIsOneWarning() {
    assertThat(messages("mov.w #1, 0xF00; ld d6, 0xF10"))
        .hasSize(2)
        .satisfies(all -> assertThat(String.join(" ", all)).contains("0x000F00", "0x000F10"));
  }
}
