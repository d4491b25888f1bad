package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Target;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.ecu.internal.image.FirmwareFile;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Puts a setup and a trial into words, and then runs the result. */
final class Draft {
  private static final int MAX_MESSAGES = 5;

  private final BenchText text = new BenchText();
  private final List<String> notes = new ArrayList<>();
  private final Setup setup;
  private final Config config;
  private final Folder folder;
  private final String name;
  private final Trial trial;

  Draft(Setup setup, Folder folder, String name, Trial trial) {
    this.setup = setup;
    this.folder = folder;
    this.name = name;
    this.trial = trial;
    config = setup.config();
    writeFirmware();
    text.in(Section.EXPECT)
        .comment(
            "What must hold of a signal, a variable, a uart, a CAN frame or a LIN frame. Active lines are what the firmware did in the trial run, right or"
                + " wrong, so compare them with your requirements.");
    text.in(Section.OUTPUTS)
        .comment("Files for each run to write: a page to open in a browser, waveforms, and more.")
        .offer(
            "html: run.html\nvcd: run.vcd"
                + (trial.hasSourceLines() ? "\ncoverage: coverage.info" : ""));
    trial.write(text);
  }

  private void writeFirmware() {
    BenchText.Block block = text.in(Section.FIRMWARE);
    block
        .comment(
            "A zloop bench. \"zloop run %1$s\" runs it, and \"zloop check %1$s\" looks for interrupt bugs."
                    .formatted(name)
                + " To switch a line on, remove the # that stands directly before it."
                + " The keys are in zloop's manual, in docs/reference/bench-file.md.")
        .set("version: 1")
        .paragraph(trial.summary());
    notes.add(trial.summary());
    for (Key key : BenchFile.KEYS) {
      Optional<String> value = valueOf(key);
      String reason = setup.reasons().get(key);
      if (value.isPresent() && reason != null) {
        block.comment(reason);
        notes.add(key.name() + ": " + value.get() + ". " + reason);
      }
      value.ifPresent(yaml -> block.set(key.name() + ": " + yaml));
    }
    block
        .comment("In virtual time. With \"until: PLACE\" the run ends at a function or a line.")
        .set(
            "stop: {for: "
                + typed(config.value(Limits.FOR).orElseThrow())
                + config.value(Limits.UNTIL).map(place -> ", until: " + typed(place)).orElse("")
                + "}");
  }

  /** Empty if the key has no value, or is no key at the top level. */
  private Optional<String> valueOf(Key key) {
    List<Value> values = config.values(key);
    if (values.isEmpty() || Limits.KEYS.contains(key)) {
      return Optional.empty();
    }
    Value first = values.get(0);
    if (key.equals(Config.FIRMWARE) || key.equals(EcuNode.SOURCES)) {
      return Optional.of(
          Quoting.yaml(values.stream().map(each -> folder.nameOf(each.path())).toList()));
    } else if (key.equals(EcuNode.DEFINE)) {
      Map<String, Long> symbols = new LinkedHashMap<>();
      values.stream()
          .map(each -> each.as(Target::definition))
          .forEach(symbol -> symbols.put(symbol.getKey(), symbol.getValue()));
      return Optional.of(
          symbols.entrySet().stream()
              .map(symbol -> Quoting.yaml(symbol.getKey()) + ": " + symbol.getValue())
              .collect(Collectors.joining(", ", "{", "}")));
    } else if (key.equals(EcuNode.PART)) {
      String file = Parts.namesFile(first.text()) ? folder.nameOf(first.path()) : "";
      return Optional.of(
          Quoting.yaml(
              file.isEmpty()
                  ? trial.chip().part().name()
                  : Parts.namesFile(file) ? file : "./" + file));
    } else if (key.equals(EcuNode.RESET_VECTOR)) {
      return Optional.of(Quoting.yaml(winner(first.path())));
    }
    return Optional.of(typed(first));
  }

  /** It is matched with the end of a path, so it must not depend on where a run starts. */
  private String winner(Path typed) {
    return config.values(Config.FIRMWARE).stream()
        .map(file -> FirmwareFile.pathOf(file.path()))
        .filter(file -> file.normalize().endsWith(FirmwareFile.pathOf(typed).normalize()))
        .map(file -> folder.nameOf(file).replaceFirst("^(\\.\\./)+", ""))
        .findFirst()
        .orElseThrow();
  }

  private static String typed(Value value) {
    return value.text().matches("\\w[\\w.]*") ? value.text() : Quoting.yaml(value.text());
  }

  /** Runs the file, and withdraws each line that fails, until no more do. */
  BenchFile prove(Cancellation cancellation) {
    while (true) {
      String yaml = text.toString();
      RunResult result = run(yaml, cancellation);
      List<String> lines = yaml.lines().toList();
      boolean changed = false;
      // A run that is cut short fails lines that are not at fault.
      for (CheckResult failure :
          result.stop().isAsAsked() ? result.failures() : List.<CheckResult>of()) {
        String line = Inquiry.lineOf(failure).stream().mapToObj(lines::get).findFirst().orElse("");
        String reason = "expected " + failure.expected() + ", but " + failure.actual();
        if (text.withdraw(line, "This failed in the trial run: " + reason)) {
          notes.add("warning: a check is commented out, because it fails: " + reason);
          changed = true;
        }
      }
      if (!changed) {
        result.diagnostics().stream().limit(MAX_MESSAGES).forEach(each -> notes.add(each.text()));
        if (result.exitStatus() != 0) {
          notes.add(
              "the bench fails as it is: "
                  + (result.stop().isAsAsked() ? result.failures().get(0) : result.stop()));
        }
        return new BenchFile(
            yaml, trial.console(), trial.hasSourceLines(), notes, result.exitStatus() == 0);
      }
    }
  }

  private RunResult run(String yaml, Cancellation cancellation) {
    Config written =
        Config.of(
            Features.keys(), Yaml.parse(folder.resolve(name).toString(), yaml).map(), Map.of());
    return Inquiry.run(written, cancellation, bench -> {});
  }
}
