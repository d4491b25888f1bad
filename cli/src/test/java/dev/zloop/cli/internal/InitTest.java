package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code zloop init} finds out about firmware. Rates are from the 6.25 MHz bus of a reset. */
class InitTest {
  private static final Path EXAMPLES = Command.ROOT.resolve("examples");

  private Project project;

  @BeforeEach
  void start(@TempDir Path folder) {
    project = new Project(folder);
  }

  private Path source(String text) {
    return project.write("app.s", text);
  }

  private Path setUpAndIdle(String instructions) {
    return source("reset: ld s, #0x1100\n" + instructions + "\nidle: bra idle\n");
  }

  @Test
  void textOnAUartIsExpectedAndOtherTextThenFails() {
    String program =
        """
        reset:  mov.w   #651, SCI1BD
                mov.b   #mSCI1CR2_TE, SCI1CR2
                ld      x, #text
        next:   brclr.b SCI1SR1, #SCI1SR1_TDRE, next
                ld      d0, (x+)
        idle:   beq     idle
                st      d0, SCI1DRL
                bra     next
        text:   .asciz  "%s\\r\\nmore"
        """;
    assertThat(project.bench(source(program.formatted("\\\"v1\\\" #2: {up}")), "--for", "30ms"))
        .contains("SCI1 runs at 9600 baud, and sent 19 characters", "#uart: {SCI1: stdio}")
        .contains("\n  - {uart: SCI1, contains: \"\\\"v1\\\" #2: {up}\"}\n");
    assertThat(project.read(".vscode/launch.json")).contains("\"--uart\", \"SCI1=stdio\"");
    source(program.formatted("v2 is up"));
    assertThat(project.run().status()).isOne();
  }

  @Test
  void canFramesGetTheirPeriodAndHandlersTheirChecks() {
    Path node = EXAMPLES.resolve("can-network/node.s");
    assertThat(project.bench(node, "--part", "zvc64", "-D", "ID=0x101", "--for", "55ms"))
        .contains("part: MC9S12ZVC64\n", "define: {ID: 257}", "CAN runs at 250kbit/s")
        .containsPattern("\n  - \\{frame: 0x101, .*period: 10ms}")
        .containsPattern("\n  - \\{frame: 0x301, .*period: 10ms}")
        .containsPattern("tim0ch0 \\(\\w+\\) ran 5 times")
        .contains("\n  - {vector: tim0ch0, never: lost}", "#diagnostics:")
        .contains("#- {variable: sequence, size: 1, min: 0, max: 5}");
  }

  @Test
  void aUdsServerIsFoundByAsking() {
    Path server =
        setUpAndIdle(
            """
                    mov.b   #mCP0CR_CPE, CP0CR
                    mov.b   #mCAN0CTL1_CANE | mCAN0CTL1_CLKSRC, CAN0CTL1
                    mov.b   #0x7F, CAN0BTR1
                    mov.l   #0xFFFFFFFF, CAN0IDMR0
                    clr.b   CAN0CTL0
            listen: brclr.b CAN0RFLG, #CAN0RFLG_RXF, listen
                    ld      d6, CAN0RXIDR0
                    mov.b   #mCAN0RFLG_RXF, CAN0RFLG
                    cmp     d6, #0xC6DC85E2         ; 18DA42F1 in the layout of IDR0 to IDR3
                    bne     listen
                    mov.b   #1, CAN0TBSEL
                    mov.l   #0xC6DDE284, CAN0TXIDR0 ; 18DAF142
                    mov.l   #0x027E0000, CAN0TXDSR0
                    mov.b   #8, CAN0TXDLR
                    mov.b   #1, CAN0TFLG
                    bra     listen
                    .long   0x18DA10F1, 0x18DA42F1
            """);
    assertThat(project.bench(server, "--for", "150ms"))
        .contains("\ndiagnostics:\n  - {name: it answers TesterPresent, to: 0x18DA42F1,");
  }

  @Test
  void aLinSlaveIsAskedForEveryFrame() {
    assertThat(
            project.bench(EXAMPLES.resolve("lin-node/node.s"), "--part", "zvl32", "--for", "130ms"))
        .contains("\n  baud: 19200\n", "  schedule:\n    - {request: 0x11, length: 2}\n#")
        .contains("\n  - {lin: 0x11}\n")
        .doesNotContain("uart:");
  }

  @Test
  void aLinSlavesClassicChecksumIsRecognised() {
    Path slave =
        setUpAndIdle(
            """
                    mov.w   #326, SCI0BD
                    mov.b   #mLP0CR_LPE, LP0CR
                    mov.b   #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2
            get:    brclr.b SCI0SR1, #SCI0SR1_RDRF, get
                    ld      d0, SCI0DRL
                    cmp     d0, #0x85               ; 0x05 with its parity
                    bne     get
            one:    brclr.b SCI0SR1, #SCI0SR1_TDRE, one
                    mov.b   #0x01, SCI0DRL
            two:    brclr.b SCI0SR1, #SCI0SR1_TDRE, two
                    mov.b   #0xFE, SCI0DRL
                    bra     get
            """);
    assertThat(project.bench(slave, "--part", "zvl32", "--for", "120ms"))
        .contains("\n    - {request: 0x05, length: 1, checksum: classic}\n", "\n  - {lin: 0x05}\n");
  }

  @Test
  void aMotorIsOffered() {
    assertThat(
            project.bench(
                EXAMPLES.resolve("motor-drive/pump.s"), "--part", "zvml128", "--for", "20ms"))
        .contains("#    type: pmsm", "#- {signal: motor.speed,");
  }

  @Test
  void anI2cSlaveGetsAScriptWithItsAddress() {
    assertThat(project.bench(EXAMPLES.resolve("gauge/gauge.s"), "--part", "zvh128", "--for", "5ms"))
        .contains("#i2c:\n#  address: 0x30\n");
  }

  @Test
  void spiAndUnmodelledRegistersAreNamed() {
    Path program =
        setUpAndIdle(
            """
                    mov.b   #mSPI1CR1_SPE | mSPI1CR1_CPOL, SPI1CR1
                    mov.b   #mSPI0CR1_SPE | mSPI0CR1_MSTR | mSPI0CR1_CPHA, SPI0CR1
                    ld      d0, SPI0SR
                    mov.b   #0x55, SPI0DRL
            wait:   brclr.b DBGSR, #7, wait
            """);
    assertThat(project.bench(program, "--for", "2ms"))
        .contains("SPI0 is a master at 3.13MHz in mode 1", "#spi:\n#  module: SPI1\n#  mode: 2\n")
        .contains("#unmodelled: {DBGSR: 0}");
  }

  @Test
  void aPinThatStopsSwitchingFails() {
    String program =
        "reset: bset.b DDRP, #3\nloop: %s.b PTP, #3\nld d2, #999\n1: dbne d2, 1b\nbra loop\n";
    assertThat(project.bench(source(program.formatted("btgl")), "--for", "10ms"))
        .contains("\n  - {signal: PP3, equals: low, eventually: true, from: 5ms}");
    source(program.formatted("bset"));
    assertThat(project.run().status()).isOne();
  }

  /** Each has the VCO at 64 MHz, and only that crystal puts the reference in REFFRQ's range too. */
  @ParameterizedTest
  @CsvSource({"4MHz, 0x03, 0x5F", "8MHz, 0x80, 0x43", "16MHz, 0x43, 0x47", "20MHz, 0x09, 0x4F"})
  void theCrystalFollowsFromThePll(String crystal, String divider, String multiplier) {
    Path program =
        setUpAndIdle(
            """
                    mov.b   #%s, CPMUREFDIV
                    mov.b   #%s, CPMUSYNR
                    clr.b   CPMUPOSTDIV
                    mov.b   #mCPMUOSC_OSCE, CPMUOSC
            wait:   brclr.b CPMUIFLG, #CPMUIFLG_LOCK, wait
            """
                .formatted(divider, multiplier));
    assertThat(project.bench(program, "--part", "zvc64", "--for", "10ms"))
        .contains("\ncrystal: " + crystal + "\n", "is a guess", "32MHz");
  }

  @Test
  void aGivenCrystalIsNoGuessAndNoneIsFittedUnasked() throws IOException {
    Path program = setUpAndIdle("mov.b #mCPMUOSC_OSCE, CPMUOSC");
    assertThat(project.bench(program, "--part", "zvc64", "--crystal", "10MHz", "--for", "2ms"))
        .contains("\ncrystal: 10MHz\n")
        .doesNotContain("guess");
    Files.delete(project.folder().resolve("bench.yaml"));
    assertThat(project.bench(source(Project.IDLE), "--for", "2ms")).doesNotContain("crystal");
  }

  @Test
  void recordsGetAPartThatHasTheirRegisters() {
    Path records = project.folder().resolve("app.sx");
    Path program = setUpAndIdle("mov.b #1, GDUE\nmov.b #mLP0CR_LPE, LP0CR\nclr.b PTUC\nwai");
    assertThat(zloop("asm", program, "--part", "zvml128", "-o", records).status()).isZero();
    assertThat(project.bench(records, "--for", "1ms"))
        .contains("\npart: MC9S12ZVML128\n", "A guess", "firmware: [app.sx]")
        .doesNotContain("coverage");
    assertThat(project.read(".github/workflows/zloop.yml")).doesNotContain("coverage");
  }

  @Test
  void anElfFileGivesItsVariablesAndCoverage() {
    assertThat(project.bench(Editor.NESTED, "--part", "zvc64", "--for", "5ms"))
        .contains("#- {variable: ", "#coverage: coverage.info", "# tim0ch1 (");
    assertThat(project.read(".github/workflows/zloop.yml")).contains("--coverage");
  }

  @Test
  void recordsTakeThePartOfTheirElfFileUnlessThatIsAnotherBuild() throws IOException {
    Path elf = Files.copy(Editor.NESTED, project.folder().resolve("app.elf"));
    Files.writeString(elf, "mc9s12zvca64.h\0", StandardOpenOption.APPEND);
    Path records = project.folder().resolve("app.sx");
    zloop("asm", elf, "-o", records);
    assertThat(project.bench(records, "--for", "5ms")).contains("part: MC9S12ZVCA64\n", "app.elf");
    zloop("asm", source(Project.IDLE), "--part", "zvc64", "-o", records);
    assertThat(project.init(records, "--for", "1ms", "--name", "other").err())
        .contains("part: MC9S12ZVC192. A guess");
  }

  @Test
  void anApplicationWithNoResetVectorStartsAtItsEntryPoint() throws IOException {
    byte[] elf = Files.readAllBytes(Editor.NESTED);
    // The reset vector is in the last program header, and this lowers e_phnum.
    elf[0x2D]--;
    Path file = Files.write(project.folder().resolve("app.elf"), elf);
    assertThat(project.bench(file, "--part", "zvc64", "--for", "5ms"))
        .contains("\nstart: _Startup\n", "no reset vector", "# tim0ch0 (on_tick) ran");
  }

  @Test
  void aLinMastersOwnFramesAreExpected() {
    Path master =
        setUpAndIdle(
            """
                    mov.w   #651, SCI0BD
                    mov.b   #mSCI0SR2_BRK13, SCI0SR2
                    mov.b   #mLP0CR_LPE, LP0CR
                    mov.b   #mSCI0CR2_TE, SCI0CR2
                    bset.b  SCI0CR2, #SCI0CR2_SBK
                    bclr.b  SCI0CR2, #SCI0CR2_SBK
                    ld      x, #frame
            next:   brclr.b SCI0SR1, #SCI0SR1_TDRE, next
                    ld      d0, (x+)
                    beq     idle
                    st      d0, SCI0DRL
                    bra     next
            frame:  .byte   0x55, 0x50, 0x01, 0xAE, 0 ; 0x10 with its parity, data, enhanced checksum
            """);
    assertThat(project.bench(master, "--part", "zvl32", "--for", "40ms"))
        .contains("is a LIN master", "\n  baud: 9600\n", "\n  - {lin: 0x10}\n")
        .doesNotContain("schedule");
  }

  @Test
  void aConvertedInputIsOfferedAVoltage() {
    Path controller = EXAMPLES.resolve("thermal-plant/controller.s");
    assertThat(project.bench(controller, "--part", "zvc64", "--for", "200ms"))
        .containsOnlyOnce("stuck:")
        .contains("#- {at: 0s, stuck: ADC0.AN0, value: 2.5 V}");
  }

  @Test
  void aCheckThatFailsIsCommentedOutWithAWarning() {
    Command init = project.init(setUpAndIdle("mov.b #1, CPMUCOP"), "--for", "40ms");
    assertThat(init.status()).isZero();
    assertThat(init.err()).contains("warning: a check is commented out", "COP");
    assertThat(project.read("bench.yaml"))
        .contains(
            "This failed in the trial run", "#- {never: cop-reset}", "\n  - {never: spurious}");
    assertThat(project.run().status()).isZero();
  }

  @Test
  void firmwareThatCrashesGetsItsFilesAndStatusOne() {
    Command init = project.init(setUpAndIdle("st d0, 0xFF0400"), "--part", "zvc64");
    assertThat(init.status()).isOne();
    assertThat(init.err()).contains("machine exception", "the bench fails as it is");
    assertThat(project.contents()).contains("bench.yaml", ".vscode/launch.json");
    assertThat(project.run().status()).isOne();
  }

  @Test
  void flagsAndFilesCarryOverFromAnotherFolder(@TempDir Path elsewhere) throws IOException {
    Path part = Command.write(elsewhere.resolve("my part.yaml"), "version: 1\nextends: zvc64\n");
    Path boot =
        Command.write(elsewhere.resolve("boot.s"), ".org 0xFFC000\nreset: nop\nend: bra end\n");
    Path raw = Files.write(project.folder().resolve("table.bin"), HexFormat.of().parseHex("0102"));
    assertThat(
            project.bench(
                source(Project.IDLE),
                boot,
                raw + "@0xFF8000",
                "--part",
                part,
                "--reset-vector",
                boot,
                "--until",
                "end",
                "--special-mode",
                "--sources",
                project.folder()))
        .contains("\"table.bin@0xFF8000\"", "stop: {for: 1s, until: end}", "special-mode: true")
        .contains("part: \"../" + elsewhere.getFileName() + "/my part.yaml\"", "sources: [\".\"]");
  }
}
