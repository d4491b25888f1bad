package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files {@code zloop init} writes, and that names stay text in them. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell, links and file names")
class InitFilesTest {
  private static final String LAUNCH = ".vscode/launch.json";
  private static final String GITHUB = ".github/workflows/zloop.yml";
  private static final String GITLAB = ".gitlab-ci.yml";

  private Project project;
  private Path app;

  @BeforeEach
  void start(@TempDir Path folder) {
    project = new Project(folder);
    app = project.write("app.s", Project.IDLE);
  }

  private Command init(Object file, Object... more) {
    return project.init(
        Stream.concat(Stream.of(file, "--part", "zvc64", "--for", "1ms"), Stream.of(more))
            .toArray());
  }

  private JsonObject launch() {
    return JsonParser.parseString(project.read(LAUNCH))
        .getAsJsonObject()
        .getAsJsonArray("configurations")
        .get(0)
        .getAsJsonObject();
  }

  private static String script(Project in, String file) {
    YamlNode job = Yaml.read(in.folder().resolve(file));
    return file.equals(GITLAB)
        ? job.map().get("zloop").map().get("script").items().get(0).text()
        : job.map()
            .get("jobs")
            .map()
            .get("zloop")
            .map()
            .get("steps")
            .items()
            .get(2)
            .map()
            .get("run")
            .text();
  }

  /** What a script gives a zloop that it has to unpack, and that only lists its arguments. */
  private List<String> argumentsIn(String script, Path tools) throws Exception {
    Path launcher =
        new Project(tools).write("zloop-1/bin/zloop", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    Path job =
        Command.write(
            tools.resolve("job"), "tar -czf \"$ZLOOP_ARCHIVE\" -C \"$TMPDIR\" zloop-1\n" + script);
    var shell = new ProcessBuilder("/bin/sh", "-eu", job.toString()).redirectErrorStream(true);
    shell.environment().put("PATH", "/usr/bin:/bin");
    shell.environment().put("TMPDIR", tools.toString());
    shell.environment().put("ZLOOP_ARCHIVE", tools.resolve("an archive.tar.gz").toString());
    Process process = shell.directory(project.folder().toFile()).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().toList();
  }

  @Test
  void theLaunchStopsAtABreakpoint() throws IOException {
    assertThat(init(app).err()).contains("wrote " + project.folder().resolve(LAUNCH));
    assertThat(launch().get("type").getAsString()).isEqualTo("zloop");
    Path bench = project.folder().resolve(launch().getAsJsonArray("args").get(0).getAsString());
    try (var editor = Editor.launch("skipOutputs", bench)) {
      editor.runTo("idle", "");
      assertThat(editor.stack()).containsExactly("idle:2");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b, [c]: #d",
        "it's \"so\" \\",
        "$HOME `id` $(id) ${{ x }} %s",
        "-x",
        "Prüfstand 電"
      })
  void namesStayText(String name, @TempDir Path tools) throws Exception {
    assumeTrue(
        name.chars().allMatch(each -> each < 128)
            || "UTF-8".equals(System.getProperty("sun.jnu.encoding")),
        "this locale has no such file names");
    assertThat(project.bench(project.write(name + "/" + name + ".s", Project.IDLE), "--for", "1ms"))
        .isNotEmpty();
    assertThat(Yaml.read(project.folder().resolve("bench.yaml")).map().get("firmware").items())
        .extracting(YamlNode::text)
        .containsExactly(name + "/" + name + ".s");

    Path bench =
        Files.move(
            project.folder().resolve("bench.yaml"), project.folder().resolve(name + ".yaml"));
    Files.delete(project.folder().resolve(LAUNCH));
    Files.delete(project.folder().resolve(GITHUB));
    assertThat(project.init(bench).status()).isZero();
    assertThat(project.init(bench, "--ci", "GitLab").status()).isZero();
    String argument = (name.startsWith("-") ? "./" : "") + name + ".yaml";
    assertThat(launch().getAsJsonArray("args").get(0).getAsString()).isEqualTo(argument);
    assertThat(project.read(GITHUB)).doesNotContain("${{");
    for (String job : List.of(GITHUB, GITLAB)) {
      assertThat(argumentsIn(script(project, job), tools)).startsWith("run", argument, "--junit");
    }
  }

  @Test
  void theJobsCommandsAreZloopsOwn(@TempDir Path tools) throws Exception {
    init(app);
    String script = script(project, GITHUB).replace("#zloop check", "echo; zloop check");
    for (String command : String.join(" ", argumentsIn(script, tools)).split("  ")) {
      Object[] arguments =
          Stream.of(command.split(" "))
              .map(word -> word.matches(".*[./].*") ? project.folder().resolve(word) : word)
              .toArray();
      assertThat(Command.zloop(arguments).status()).isZero();
    }
    assertThat(project.contents())
        .contains(
            "zloop-results/junit.xml",
            "zloop-results/coverage.xml",
            "zloop-results/junit-check.xml");
  }

  @Test
  void inASubfolderTheJobCountsFromTheTopOfTheRepository() {
    project.write(".git/HEAD", "");
    project.write(GITLAB, "mine");
    Path inner = project.write("my boot/app.s", Project.IDLE);
    var boot = new Project(inner.getParent());
    assertThat(boot.init(inner, "--for", "1ms").err())
        .contains("only at the top of the repository");
    assertThat(script(boot, GITLAB)).contains("zloop run 'my boot/bench.yaml' ");
    assertThat(project.read(GITLAB)).isEqualTo("mine");
  }

  @Test
  void anExistingBenchStopsItAndANameGivesASecondOne() {
    project.write("bench.yaml", "mine");
    Command refused = init(app);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("exists already", "--name");
    assertThat(project.contents()).containsExactlyInAnyOrder("app.s", "bench.yaml");

    assertThat(init(app, "--name", "boot").status()).isZero();
    assertThat(project.read("bench.yaml")).isEqualTo("mine");
    assertThat(project.read(".github/workflows/zloop-boot.yml")).contains("run boot.bench.yaml");
    assertThat(project.read("boot.bench.yaml")).contains("firmware: [app.s]");
  }

  @Test
  void anExistingLaunchFileAndJobAreKeptAndTheirTextIsShown() {
    project.write(LAUNCH, "// mine");
    project.write(GITLAB, "mine");
    Command result = init(app);
    assertThat(result.status()).isZero();
    assertThat(result.err())
        .contains("kept", "\"type\" : \"zloop\"", "zloop run bench.yaml --junit");
    assertThat(project.read(LAUNCH)).isEqualTo("// mine");
    assertThat(project.read(GITLAB)).isEqualTo("mine");
    assertThat(project.contents()).contains("bench.yaml").doesNotContain(".github");
  }

  @Test
  void nothingIsWrittenThroughALink() throws IOException {
    Files.createSymbolicLink(project.folder().resolve("bench.yaml"), Path.of("target"));
    assertThat(init(app).status()).isEqualTo(2);
    assertThat(project.contents()).doesNotContain("target");
  }

  @Test
  void ifTheLastFileCannotBeMadeTheOthersGo() {
    project.write(".github", "a file");
    Command result = init(app);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(".github", "a file is in the way", "nothing was written");
    assertThat(project.contents()).containsExactlyInAnyOrder("app.s", ".github");
  }

  @Test
  void aPathHoldsWhenTheFolderIsALink(@TempDir Path elsewhere) throws IOException {
    Path deep = Files.createDirectories(elsewhere.resolve("a/b"));
    var linked = new Project(Files.createSymbolicLink(project.folder().resolve("link"), deep));
    assertThat(linked.init(app, "--for", "1ms").err()).contains("outside the project");
    assertThat(linked.run().status()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bad.elf|not an image|--for=1ms|not an ELF file",
        "bad.sx|S1040000FF00|--for=1ms|bad.sx:1: checksum",
        "bad.s|reset: frob|--for=1ms|bad.s:1",
        "bad.s|nop|--for=1ms|no reset vector",
        "bad.s|reset: nop|--part=zvc65|no part",
        "bad.s|reset: nop|--crystal=fast|--crystal fast",
        "bad.s|reset: nop|--for=soon|--for soon",
        "bad.s|reset: nop|--until=nowhere|no symbol",
        "bad.s|reset: nop|--name=../x|--name",
        "bad.s|reset: nop|--ci=jenkins|github or gitlab",
        "bad.s|reset: nop|missing.elf|missing.elf",
        "bad\ttab.s|reset: bra reset|--for=1ms|control character",
        "bad.yaml|version: 1|--part=zvc64|does not change a bench file",
        "bad.yaml|frob: 1|--ci=github|version: 1"
      })
  void badInputWritesNothing(String name, String text, String argument, String complaint) {
    Command result = project.init(project.write(name, text + "\n"), argument);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(complaint).doesNotContain("\tat ");
    assertThat(project.contents()).containsExactlyInAnyOrder("app.s", name);
  }
}
