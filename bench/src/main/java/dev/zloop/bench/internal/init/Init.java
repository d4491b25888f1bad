package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.OperatingSystem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives a project a bench file, a launch file and a CI job. It changes no file that exists. */
public final class Init {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w-]{0,63}");

  /**
   * @param folder where the files go
   * @param name tells this bench from others in the folder; null for the first
   * @param service null for the one that the project uses
   * @param version zloop's
   */
  public record Options(
      Path folder, @Nullable String name, @Nullable CiService service, String version) {}

  private final Config config;
  private final Options options;
  private final Folder folder;
  private final Map<String, String> files = new LinkedHashMap<>();
  private final List<String> advice = new ArrayList<>();

  private Init(Config config, Options options) {
    this.config = config;
    this.options = options;
    folder = new Folder(options.folder());
    if (options.name() != null && !NAME.matcher(options.name()).matches()) {
      throw InputException.in(
          "--name " + options.name(), "give up to 64 ASCII letters, digits, - and _, such as boot");
    }
  }

  /** Whether this key has a flag here. */
  public static boolean takes(Key key) {
    return BenchFile.KEYS.contains(key);
  }

  /** {@code config} holds firmware and flags, or a bench file that needs only the other two. */
  public static ExitStatus execute(
      Config config, Options options, Terminal terminal, Cancellation cancellation) {
    return new Init(config, options).execute(terminal, cancellation);
  }

  private ExitStatus execute(Terminal terminal, Cancellation cancellation) {
    String name = options.name() == null ? "bench.yaml" : options.name() + ".bench.yaml";
    Path path = config.benchFile().orElse(folder.resolve(name));
    Optional<BenchFile> bench = Optional.empty();
    if (config.benchFile().isPresent()) {
      refuseFlags();
    } else if (folder.has(name)) {
      throw InputException.in(
          path,
          "it exists already, and init overwrites nothing. --name NAME writes NAME.bench.yaml"
              + " instead, and \"zloop init "
              + path
              + "\" adds only the launch file and the job");
    } else {
      bench = Optional.of(BenchFile.of(config, folder, name, cancellation));
      files.put(name, bench.get().text());
    }
    if (cancellation.isRequested()) {
      terminal.log("interrupted; nothing was written");
      return ExitStatus.INTERRUPTED;
    }
    addLaunch(path, bench.flatMap(BenchFile::console));
    addJob(path, bench.filter(BenchFile::hasSourceLines).isPresent());
    folder.create(files);

    bench.ifPresent(made -> made.notes().forEach(terminal::log));
    files.keySet().forEach(file -> terminal.log("wrote " + folder.resolve(file)));
    advice.forEach(terminal::log);
    terminal.log(
        "next: " + OperatingSystem.current().commandLine(List.of("zloop", "run", path.toString())));
    return bench.map(BenchFile::passes).orElse(true)
        ? ExitStatus.AS_ASKED
        : ExitStatus.FIRMWARE_FAILED;
  }

  private void refuseFlags() {
    for (Key key : BenchFile.KEYS) {
      if (!config.arguments(key).isEmpty()) {
        throw InputException.in(
            config.arguments(key).get(0),
            "init does not change a bench file; give either that file, or firmware and flags");
      }
    }
  }

  private void addLaunch(Path bench, Optional<String> console) {
    Map<String, Object> launch = LaunchFile.configuration(folder.nameOf(bench), console);
    add(
        LaunchFile.NAME,
        LaunchFile.text(launch),
        "add this to its \"configurations\"",
        Json.of(launch));
  }

  private void addJob(Path bench, boolean withCoverage) {
    Folder top = folder.top();
    CiService service =
        Objects.requireNonNullElseGet(options.service(), () -> CiService.usedIn(top));
    String job = options.name() == null ? "zloop" : "zloop-" + options.name();
    String file = service.file(job);
    String text = service.text(job, top.nameOf(bench), withCoverage, options.version());
    add(file, text, "this is the job that it would have got", text);
    if (files.containsKey(file)) {
      advice.add(
          "set ZLOOP_ARCHIVE in " + folder.resolve(file) + " to where you keep zloop's archive");
      if (!top.isSame(folder)) {
        advice.add(
            "CI finds the job only at the top of the repository, so it belongs in "
                + top.resolve(file));
      }
    }
    for (Value firmware : config.values(Config.FIRMWARE)) {
      if (!top.holds(firmware.path())) {
        advice.add(firmware.text() + " is outside the project, so the job will not find it");
      }
    }
  }

  /** Plans a file or, if its name is taken, shows what to put into that one. */
  private void add(String name, String text, String instruction, String excerpt) {
    if (folder.has(name)) {
      advice.add(
          "kept "
              + folder.resolve(name)
              + ", which exists already; "
              + instruction
              + ":\n"
              + excerpt.indent(2).stripTrailing());
    } else {
      files.put(name, text);
    }
  }
}
