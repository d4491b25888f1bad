package dev.zloop.fuzz.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardsTest {
  @TempDir Path folder;
  private Scratch scratch;
  private Path externalIo;

  @BeforeEach
  void makeFiles() throws IOException {
    scratch = new Scratch(Files.createDirectory(folder.resolve("scratch")));
    externalIo = Files.writeString(folder.resolve("outside.s"), "not assembly");
  }

  @Test
  void assemblyIncludesNothingFromOutside() {
    for (String name : List.of("../outside.s", externalIo.toString())) {
      byte[] source = (".incbin \"" + name + "\"").getBytes(UTF_8);
      assertThatThrownBy(() -> Target.ASSEMBLER.in(scratch).accept(source))
          .hasMessageContaining("outside the scratch folder");
    }
  }

  /** If either were built, it would be refused. */
  @Test
  void benchThatLeadsOutsideOrStartsAProgramIsNotBuilt() {
    for (String rest :
        List.of(
            "firmware: ../outside.s", "firmware: app.s, MODELS: {a: {Launch: [touch, started]}}")) {
      byte[] bench = ("{version: 1, " + rest + "}").getBytes(UTF_8);
      assertThat(Target.accepts(Target.BENCH.in(scratch), bench)).isTrue();
    }
    assertThat(scratch.folder().resolve("started")).doesNotExist();
  }

  @Test
  void confinementStopsWhatGetsPastThose() {
    var guard = new Confinement(scratch);
    List<Runnable> forbidden =
        List.of(
            () -> guard.checkRead(externalIo.toString()),
            () -> guard.checkWrite(scratch.folder() + "/../outside.s"),
            () -> guard.checkDelete(externalIo.toString()),
            () -> guard.checkExec("a program"),
            () -> guard.checkConnect("a host", 0),
            () -> guard.checkListen(0),
            () -> guard.checkLink("jssc"));

    guard.confine(() -> guard.checkWrite(scratch.folder() + "/input"));
    for (Runnable action : forbidden) {
      assertThatThrownBy(() -> guard.confine(action)).hasMessageStartingWith("the target tried");
    }
  }
}
