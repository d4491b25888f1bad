package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PowerLossTest {
  private static final Path EXAMPLE = Command.ROOT.resolve("examples/power-cut");

  /** Reads an EEPROM word, and then programs it, which takes 0.1 ms. */
  private static final String SAVE =
      """
      reset:  ld    s, #0x1400
              inc.b 0x1000
              mov.b CPMURFLG, 0x1001
              mov.b #0xFF, CPMURFLG
              ld    d2, 0x100000
      read:   mov.b #5, FCLKDIV
              mov.b #2, FCCOBIX
              mov.l #0x11100000, FCCOB0
              mov.w #0x1234, FCCOB2
      launch: mov.b #0x80, FSTAT
      done:   bra   done
      """;

  @TempDir Path folder;

  private Command run(Object... options) {
    return Command.run(folder, SAVE, options);
  }

  private Command cut(String injection, Object... options) {
    Path bench = write(folder.resolve("bench.yaml"), "version: 1\ninject: [" + injection + "]\n");
    return run(Stream.concat(Stream.of(bench), Stream.of(options)).toArray());
  }

  @Test
  void aCommandThatTheEndOfTheRunCutsLeavesItsWordUnreadable() {
    Path state = folder.resolve("state.s19");
    assertThat(run("--for", "60us", "--nvm", state).err()).contains("as when power fails");
    for (int again = 0; again < 2; again++) {
      Command next = run("--until", "read", "--nvm", state);
      assertThat(next.status()).isOne();
      assertThat(next.err())
          .contains("load of 2 bytes from EEPROM at 0x100000", "uncorrectable ECC error");
    }
    assertThat(zloop("disasm", state, "--part", "zvc64").status())
        .as("it is still an image")
        .isZero();

    Command programmed =
        Command.run(folder, SAVE + ".org 0x100000\n.word 7\n", "--until", "read", "--nvm", state);
    assertThat(programmed.status()).as(programmed.err()).isZero();
  }

  @Test
  void aFinishedCommandLeavesNoDamage() {
    Path state = folder.resolve("state.s19");
    run("--for", "1ms", "--nvm", state);
    assertThat(run("--until", "read", "--nvm", state, "--dump", "0x100000:2").err())
        .contains("12 34")
        .doesNotContain("ECC");
  }

  @Test
  void aCorrectableErrorIsKeptAsOne() {
    Path state = folder.resolve("state.s19");
    cut("{at: 0.5ms, flip: 0x100001, bit: 0, ecc: true}", "--for", "1ms", "--nvm", state);
    assertThat(
            run("--until", "read", "--nvm", state, "--dump", "0x100000:2", "--dump", "FERSTAT")
                .err())
        .contains("0x100000  12 34", "0x000387  01");
  }

  @Test
  void aCutAtAPlaceComesBeforeItsInstruction() {
    Command result = cut("{at: launch, power: cut}", "--for", "1ms", "--dump", "0x1000:2");
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.err()).contains("0x001000  01 60").doesNotContain("cut flash command");
  }

  @Test
  void theChipStaysOffAndThenFindsTheDamage() {
    Command result = cut("{at: 50us, power: cut, for: 3ms}", "--for", "5ms");
    assertThat(result.status()).isOne();
    assertThat(result.err())
        .contains("a loss of power cut flash command 0x11", "machine exception at 3.05");
  }

  @Test
  void theNaiveSaveFailsItsSweepAndItsScheduleReplays() {
    Path bench = EXAMPLE.resolve("naive.yaml");
    Command sweep = zloop("sweep", bench, "--budget", "300", "--schedules", folder);
    assertThat(sweep.status()).isOne();
    assertThat(sweep.out() + sweep.err())
        .contains("a power cut at", "the old or the new value survives");
    Command replay = zloop("run", bench, "--schedule", folder.resolve("expectation-1.yaml"));
    assertThat(replay.status()).isOne();
    assertThat(replay.err()).contains("injections: 1 of 1 happened", "expectations: 0 of 1 passed");
  }

  @Test
  void theSaveWithTwoCopiesPassesItsSweep() {
    Command sweep = zloop("sweep", EXAMPLE.resolve("two-copies.yaml"), "--schedules", folder);
    assertThat(sweep.status()).as(sweep.out() + sweep.err()).isZero();
    assertThat(sweep.out() + sweep.err()).contains("(the whole space)");
  }
}
