package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bench.Bench;
import dev.zloop.bus.CallFrame;
import dev.zloop.bus.Time;
import dev.zloop.ecu.Ecu;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines and C paths at each front end. The program is ecu's sample/Sources/main.c. */
class DebugInfoTest {
  private static final Path SAMPLE = Command.ROOT.resolve("fuzz/inputs/dwarf/sample.elf");

  @TempDir Path folder;

  private Path bench(String keys) {
    return write(
        folder.resolve("bench.yaml"),
        "version: 1\npart: zvc64\nfirmware: ['" + SAMPLE + "']\nstop: {for: 1ms}\n" + keys);
  }

  @Test
  void flagsTakeLinesAndPaths() throws IOException {
    Object[] run = {"run", SAMPLE, "--part", "zvc64", "--for", "1ms", "--until", "main.c:48"};
    List<Object> arguments = new ArrayList<>(List.of(run));
    for (String path : List.of("current->speed", "motor.state", "motor.next->id", "motor+1:1")) {
      arguments.addAll(List.of("--dump", path));
    }
    assertThat(zloop(arguments.toArray()).err())
        .contains(
            "current->speed = -400\n  0x001001  FE 70\n",
            "motor.state = run\n",
            "motor.next->id = <unavailable: motor.next is a null pointer>\n",
            "motor+1:1\n  0x001001  FE\n");
    arguments.addAll(List.of("--report", folder.resolve("r.json")));
    assertThat(zloop(arguments.toArray()).status()).isZero();
    assertThat(Files.readString(folder.resolve("r.json")).replaceAll("\\s", ""))
        .contains("speed\":-400,\"motor.state\":\"run\"");
  }

  @Test
  void lineNumberIsNotTakenForTheLengthOfADump() {
    assertThat(zloop("run", bench("outputs: {dump: ['main.c:44']}")).err())
        .contains("give a length too, as in main.c:44:16");
  }

  @Test
  void expectationsAndChecksUseSignBitsAndEnumNames() {
    Command run =
        zloop(
            "run",
            bench(
                """
                expect:
                  - {variable: motor.speed, equals: -400}
                  - {variable: motor.speed, signed: false, equals: 65136}
                  - {variable: current->state, equals: run}
                  - {variable: motor.flag.B.done, equals: 1}
                  - {variable: motor.speed, max: "main::count"}
                checks:
                  - {variable: "on_swi::count", max: "main::count"}
                """));
    assertThat(run.status()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable: motor.state, equals: idle                | 1 | run (5)
          variable: motor.next->id, equals: motor.next->id   | 1 | a pointer leads nowhere
          variable: motor.state, equals: rnu                 | 2 | did you mean "run"?
          variable: motor.stat, equals: 1                    | 2 | bench.yaml:5: no member "stat" in motor; did you mean "state"?
          variable: motor, equals: 1                         | 2 | name a part such as motor.id
          variable: motor.flag.B.done, size: 1, equals: 1    | 2 | is a bit field
          """)
  void wrongValueOrNameIsExplained(String item, int status, String message) {
    Command run = zloop("run", bench("expect: [{" + item + "}]"));
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void tableTellsAPathFromAPort() {
    String table = "outputs: {signals: {file: t.csv, every: 1ms, columns: [%s]}}";
    zloop(
        "run",
        bench(
            table.formatted(
                "CPU.waiting, motor.speed, motor.state, {variable: motor.state, names: true}")));
    assertThat(folder.resolve("t.csv")).content().endsWith("\n0,0,0,0,idle\n0.001,0,-400,5,run\n");
    assertThat(zloop("run", bench(table.formatted("motor.sped"))).err())
        .contains("no member \"sped\"");
    assertThat(zloop("run", bench(table.formatted("CPU.wating"))).err()).contains("\"waiting\"");
  }

  /**
   * The loop's line runs before the first call and after each, and the third arrival follows the
   * second call.
   */
  @Test
  void injectionCountsArrivalsAtEveryAddressOfALineAndFlipsABitOfAField() {
    Path file =
        bench("inject: [{at: {place: 'main.c:45', nth: 3}, flip: motor.flag.B.trim, bit: 3}]");
    try (Bench bench = Bench.load(file)) {
      bench.runUntil("main.c:38", Time.millis(1));
      assertThat(bench.ecu().read("motor.flag.B.trim")).isEqualTo(-8);
    }
  }

  /** Four instructions lie between line 38 and the second address of line 45. */
  @Test
  void sweepTakesLinesForItsWindow() {
    Command sweep =
        zloop(
            "sweep",
            bench(
                """
                sweep: {sources: [tim0ch0], from: "main.c:38", to: "main.c:45"}
                """));
    assertThat(sweep.err() + sweep.out()).contains("4 of 4 schedules");
  }

  @Test
  void javaReadsWritesAndShowsTheStack() {
    Ecu ecu = Ecu.of("zvc64").load(SAMPLE).runUntil("main.c:19", Time.millis(1));
    assertThat(ecu.callStack())
        .map(CallFrame::function)
        .containsExactly("on_swi", "swi_isr", "send", "choose", "main", "_Startup");
    ecu.write("table[2].speed", -7).write("table[2].state", "fault").write("table[2].gain", 1.5);
    ecu.write("table[2].flag.B.done", 2, 1);
    assertThat(ecu.read("table[2].speed")).isEqualTo(-7);
    assertThat(ecu.read("table[2].speed", 2)).isEqualTo(0xFFF9);
    assertThat(ecu.read("table[2].flag")).isEqualTo(0x4000);
    assertThat(ecu.readDouble("table[2].gain")).isEqualTo(1.5);
    assertThat(ecu.readText("table[2].state")).isEqualTo("fault");
    assertThatThrownBy(() -> ecu.runUntil("main.c:44", Time.millis(1)))
        .hasMessageContainingAll("in main at main.c:48", "in _Startup at start.c:6");
  }

  @Test
  void reportAndTraceGiveLinesAndStacks() throws IOException {
    Path report = folder.resolve("r.json");
    Path trace = folder.resolve("t.txt");
    zloop(
        "run",
        bench("inject: [{at: 'main.c:28', exception: machine}]"),
        "--interrupts",
        "--report",
        report,
        "--trace",
        trace);
    assertThat(Files.readString(report).replaceAll("\\s", ""))
        .containsPattern("\"line\":\\d+,\"call_stack\":\\[\\{\"function\":\"send\".*\"choose\"")
        .containsPattern(
            "\"stacks\".*\"call_stack\":\\[\\{\"function\":\"send\",\"file\":\"C:/Users/");
    assertThat(trace).content().containsPattern("main +main.c:44 +mov.p");
  }

  @Test
  void listingHasLinesPathsAndSwitchTables() {
    assertThat(zloop("disasm", SAMPLE, "--part", "zvc64").out())
        .contains("inc.w on_swi::count ; main.c:18", "st d2, motor.speed\n");
    assertThat(
            zloop("disasm", SAMPLE, "--part", "zvc64", "--from", "main.c:35", "--to", "main.c:37")
                .out())
        .contains(
            "cmp d2, #1 ; main.c:35\n", "; switch entry 2: ", "mov.l #-2, (-s) ; main.c:36\n");
  }

  @Test
  void runThatSaysNothingLoadsNoDebugInformation() throws IOException, InterruptedException {
    ProcessBuilder builder =
        Command.process("run", SAMPLE, "--part", "zvc64", "--for", "1ms", "--until", "on_swi");
    builder.command().add(1, "-verbose:class");
    Process process = builder.redirectErrorStream(true).start();
    String classes = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isZero();
    assertThat(classes.lines().filter(line -> line.matches(".*(ElfReader|internal\\.dwarf\\.).*")))
        .isNotEmpty()
        .noneMatch(line -> line.contains("internal.dwarf."));
  }
}
