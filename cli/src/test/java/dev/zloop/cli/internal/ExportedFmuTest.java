package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What FMUs from real tools do: use the C library, a large stack, arrays and any names. */
@Timeout(120)
class ExportedFmuTest {
  private static final String SOURCE =
      """
      #include <locale.h>
      #include <math.h>
      #include <stdlib.h>
      #include <string.h>
      static double v[9][4];
      void *fmi3InstantiateCoSimulation() { return v; }
      void fmi3FreeInstance() {}
      int fmi3EnterInitializationMode() { return 0; }
      int fmi3ExitInitializationMode() { return 0; }
      int fmi3Terminate() { return 0; }
      int fmi3SetFloat64(void *m, unsigned *at, size_t n, double *x, size_t count) { memcpy(v[*at], x, 8 * count); return 0; }
      int fmi3GetFloat64(void *m, unsigned *at, size_t n, double *x, size_t count) { memcpy(x, v[*at], 8 * count); return 0; }
      int fmi3DoStep() {
        volatile double work[900000];
        for (int i = 899999; i >= 0; i--) work[i] = i;
        for (int i = 0; i < 4; i++) v[1][i] = v[0][i] * v[2][0] + v[3][0];
        v[5][0] = strcmp(setlocale(LC_NUMERIC, 0), "C") ? -1 : work[7];
        v[6][0] = INFINITY;
        return 0;
      }
      """;
  private static final String DESCRIPTION =
      """
      <fmiModelDescription fmiVersion="3.0"><CoSimulation modelIdentifier="m"/><ModelVariables>
      <Float64 name="u" valueReference="0" causality="input" start="1 2 3 4"><Dimension start="2"/><Dimension valueReference="7"/></Float64>
      <Float64 name="y" valueReference="1" causality="output"><Dimension start="4"/></Float64>
      <Float64 name="k" valueReference="2" causality="parameter" start="0"/>
      <Float64 name="K" valueReference="3" causality="parameter" start="0"/>
      <Float64 name="t" valueReference="4" causality="input" unit="1" start="0"/>
      <Float64 name="T" valueReference="5" causality="output"/>
      <Float64 name="far" valueReference="6" causality="output"/>
      <UInt64 name="n" valueReference="7" causality="structuralParameter" start="2"/>
      </ModelVariables></fmiModelDescription>
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void build() throws Exception {
    assumeTrue(
        "true".equals(System.getenv("CI")) || Files.exists(Path.of("/usr/bin/cc")),
        "there is no C compiler");
    write(folder.resolve("m.c"), SOURCE);
    assertThat(
            new ProcessBuilder("cc", "-shared", "-fPIC", "m.c", "-o", "m.so")
                .directory(folder.toFile())
                .start()
                .waitFor())
        .isZero();
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("m.fmu")))) {
      zip.putNextEntry(new ZipEntry("modelDescription.xml"));
      zip.write(DESCRIPTION.getBytes(StandardCharsets.UTF_8));
      zip.putNextEntry(
          new ZipEntry(
              "binaries/"
                  + System.getProperty("os.arch").replace("amd64", "x86_64")
                  + "-linux/m.so"));
      zip.write(Files.readAllBytes(folder.resolve("m.so")));
    }
    write(folder.resolve("idle.s"), "reset: ld s, #0x1400\n1: bra 1b\n");
    write(folder.resolve("in.csv"), "time_ms;m.t;m.u[2,1]\n0;0.51;21\n");
  }

  private static String run(String columns, int status) throws Exception {
    Path bench =
        write(
            folder.resolve("bench.yaml"),
            """
        version: 1
        part: zvc64
        firmware: idle.s
        models: {m: {fmu: m.fmu, step: 1ms, timeout: 30s, settings: {k: 10, K: 0.5, "u[1,2]": 7}}}
        inputs: in.csv
        stop: {for: 2ms}
        outputs: {vcd: out.vcd, signals: {file: out.csv, columns: %s, every: 2ms}}
        """
                .formatted(columns));
    ProcessBuilder command = Command.process("run", bench).redirectErrorStream(true);
    // The one locale other than C that every machine has.
    command.environment().put("LC_ALL", "C.UTF-8");
    Process process = command.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  @Test
  void runsAsUnderAHostInC() throws Exception {
    run("[m.t, m.T, 'm.y[1]', 'm.y[2]', 'm.y[3]', 'm.y[4]']", 0);
    assertThat(Files.readString(folder.resolve("out.csv")))
        .endsWith("0.002,0.51,7,10.5,70.5,210.5,40.5\n");
  }

  @Test
  void infiniteOutputFailsOnceTheBenchUsesIt() throws Exception {
    assertThat(run("[m.far]", 3)).contains("m.far", "Infinity");
  }
}
