package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagnosisTest {
  @TempDir Path folder;

  private Command run(String source, Object... options) {
    return Command.run(folder, "reset: ld s, #0x1400\n" + source + "\n", options);
  }

  private static void assertEnds(Command command, int status, String... phrases) {
    assertThat(command.err()).containsSubsequence(phrases);
    assertThat(command.status()).isEqualTo(status);
  }

  @Test
  void machineExceptionNamesTheDataAddressTheInstructionAndTheHandlerAroundIt() {
    assertEnds(
        run(
            """
                mov.b #0x70, INT_CFADDR
                mov.b #2, INT_CFDATA4
                mov.b #0x80, CPMURTI
                mov.b #0x80, CPMUINT
                ld x, #0xFF0410
                cli
                bra *
                .org 0xFF8000
        save:   nop
                st d2, (0,x)
                .vector rti, save
        """),
        1,
        "machine exception at 1.00",
        "store of 2 bytes to P-flash at 0xFF0410\n",
        "  by  st d2, (0,x)  at 0xFF8001 (save+0x1), IPL 2, inside rti\n",
        "  MMCEC = 0x1441 (CPU, P-flash, data store, illegal access)\n",
        "vector 5 (me) at 0xFFFFE8 is erased");
  }

  @Test
  void machineExceptionWithAHandlerIsExplainedAndTheRunGoesOn() {
    assertEnds(
        run("ld d0, 0x500000\nme: bra me\n.vector me, me", "--for", "1ms"),
        0,
        "load of 1 byte from unmapped space at 0x500000",
        "(me) runs",
        "stopped at 1.000 ms",
        "inside me");
  }

  @Test
  void returnFromAMachineExceptionIsACrash() {
    assertEnds(
        run("st d0, 0xFF0000\nme: rti\n.vector me, me"),
        1,
        "a machine exception stacks nothing to return to");
  }

  @Test
  void callThroughANullPointerNamesTheCaller() {
    assertEnds(
        run("ld x, #0\njsr (0,x)\nback: bra back"),
        1,
        "opcode fetch from register space at 0x000000",
        "stack holds",
        "(back)");
  }

  @Test
  void stackOverflowIsOneWarningAndNotOneForEachRegister() {
    Command command = run("again: bsr again");
    assertEnds(
        command,
        1,
        "(again): SP is 0x000FF",
        "the stack has overflowed from RAM into the registers");
    assertThat(command.err()).doesNotContain("which is not modelled: it reads as 0");
  }

  @Test
  void runningIntoErasedFlashIsNotCalledASoftwareInterrupt() {
    assertEnds(run("jmp 0xFF9000"), 1, "execution ran into erased memory", "at 0xFF9000");
    assertEnds(run("swi"), 1, "software interrupt", "vector 3 (swi) at 0xFFFFF0 is erased");
  }

  @Test
  void erasedVectorIsNamedAtItsPlaceInAMovedTable() {
    assertEnds(
        run("mov.w #0xFF80, IVBR\nmov.b #0x80, CPMURTI\nmov.b #0x80, CPMUINT\ncli\nidle: bra idle"),
        1,
        "interrupt rti at 1.00",
        "(idle)",
        "vector 11 (rti) at 0xFF81D0 is erased");
  }

  @Test
  void trapsAreExplainedOnceAtEachPlaceAndCounted() {
    Command command =
        run(
            "ld d0, #9\nbad: .byte 0x1B, 0x92\ndbne d0, bad\ndone: bra done\nh: rti\n.vector trap, h",
            "--until",
            "done");
    assertEnds(
        command, 0, "unimplemented opcode (TRAP)", "(bad)", "in all: 9 unimplemented opcodes");
    assertThat(command.err()).containsOnlyOnce("(TRAP)");
  }

  @Test
  void copResetsSayWhichRuleWasBroken() {
    // 2^14 clocks of 1 us.
    assertEnds(
        run("mov.b #1, CPMUCOP\nstuck: bra stuck", "--for", "40ms"),
        0,
        "COP reset at 16.38",
        "not serviced in time",
        "(stuck)",
        "in all: 2 COP resets");
    assertEnds(
        run("mov.b #1, CPMUCOP\nclr.b CPMUARMCOP\nbra *", "--for", "10us"),
        0,
        "neither 0x55 nor 0xAA",
        "by  clr.b CPMUARMCOP");
    assertEnds(
        run("mov.b #0x81, CPMUCOP\nmov.b #0x55, CPMUARMCOP\nbra *", "--for", "10us"),
        0,
        "before its window");
  }

  @Test
  void sleepThatNothingCanEndSaysWhy() {
    assertEnds(
        run("mov.b #0x80, CPMURTI\nmov.b #0x80, CPMUINT\nnap: wai"),
        1,
        "nothing can end this sleep: WAI",
        "(nap)",
        "I is set",
        "rti is pending");
    assertEnds(
        run("andcc #0x6F\nstop"),
        1,
        "nothing can end this sleep: STOP",
        "no enabled interrupt source");
    assertEnds(
        run("cli\nwai", "--for", "12h"), 0, "nothing can end this sleep", "stopped at 43200.000 s");
  }

  @Test
  void bgndHaltsOnlyInSpecialMode() {
    assertEnds(
        run("bgnd\ndone: bra done", "--until", "done"), 0, "with no debugger it does nothing");
    assertEnds(
        run("bgnd\ndone: bra done", "--until", "done", "--special-mode"),
        1,
        "the CPU waits for the debugger");
  }

  @Test
  void divisionByZeroIsNotPassedOffAsTheChipsResult() {
    assertEnds(
        run("clr d2\ndivu d3, d3, d2\ndone: bra done", "--until", "done"),
        0,
        "division by zero",
        "undefined");
  }

  @Test
  void unmodelledModuleWarnsOnceAndOnceMoreOfAnInterruptThatWillNeverCome() {
    String code =
        """
        clr.b ACMP0C0
        mov.b #0xFF, ACMP0C1
        clr.b ACMP0C2
        mov.b #mACMP0C2_ACIE, ACMP0C2
        mov.b #mACMP0C2_ACIE, ACMP0C2
        clr.b ACMP1C2
        idle: bra idle
        """;
    Command command =
        Command.zloop(
            "run",
            Command.write(folder.resolve("test.s"), "reset: ld s, #0x1400\n" + code),
            "--part",
            "zvca64",
            "--for",
            "1ms");
    assertThat(command.err().lines().filter(line -> line.startsWith("warning")))
        .satisfiesExactly(
            line -> assertThat(line).contains("write to ACMP0C0", "nor is the rest of ACMP0"),
            line ->
                assertThat(line).contains("ACMP0C2.ACIE enables an interrupt that will never come"),
            line -> assertThat(line).contains("write to ACMP1C2", "nor is the rest of ACMP1"));
  }

  @Test
  void unmodelledRegisterWarnsOnceAndAWaitOnItIsNamed() {
    Command command = run("clr.b DBGSR\npoll: brclr.b DBGSR, #0, poll", "--for", "1ms");
    assertEnds(
        command,
        0,
        "PC 0xFF000",
        "write to DBGSR, which is not modelled",
        "(poll), waiting on DBGSR");
    assertThat(command.err()).containsOnlyOnce("warning");
  }
}
