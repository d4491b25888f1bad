package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.Segment;
import dev.zloop.ecu.internal.image.Sha256;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A file of injections with the time to stop, as a sweep writes for each failure. */
public final class ScheduleFile {
  /** How every schedule that zloop writes begins. */
  public static final String HEADING = "# A schedule from zloop sweep.";

  private static final Key KEY =
      Key.of("schedule", Schema.TEXT, "Replay a schedule that zloop sweep wrote.")
          .flag("FILE", "--schedule");
  public static final List<Key> KEYS = List.of(KEY);

  private static final Key VERSION = Key.of("schedule-version", Schema.QUANTITY, "").required();
  private static final Key FIRMWARE = Key.of("firmware-sha256", Schema.TEXT, "");
  private static final Key ECU = Key.of("ecu", Schema.TEXT, "");
  private static final Key FOR = Key.of("for", Schema.QUANTITY, "").required();
  private static final Key UNTIL = Key.of("until", Schema.QUANTITY, "");
  private static final int MICROSECOND_DIGITS = 6;

  private final Path path;
  private final YamlMap file;

  private ScheduleFile(Path path) {
    this.path = path;
    file = Yaml.read(path).map();
    YamlNode version =
        VERSION
            .in(file)
            .orElseThrow(() -> file.error("this is no schedule: it has no \"schedule-version\""));
    if (!version.text().equals("1")) {
      throw version.isNot("1, the only version that this zloop reads");
    }
    Schema.section(VERSION, FIRMWARE, ECU, FOR, UNTIL, Injections.INJECT).check(file);
  }

  /** Reads the schedule that a configuration names, if it does. */
  public static Optional<ScheduleFile> of(Config config) {
    return config.value(KEY).map(name -> new ScheduleFile(name.inputPath()));
  }

  /**
   * The configuration with the stop of its schedule, if it has one, in place of the bench file's.
   */
  public static Config withItsStop(Config config) {
    ScheduleFile schedule = of(config).orElse(null);
    if (schedule == null) {
      return config;
    }
    Config timed = config.withDefault(Limits.FOR, schedule.duration() + "ps");
    if (schedule.until().isPresent()) {
      return timed.withDefault(Limits.UNTIL, schedule.until().get());
    }
    return config.arguments(Limits.UNTIL).isEmpty() ? timed.without(Limits.UNTIL::equals) : timed;
  }

  /** Adds the injections of the bench's schedule to those of its ECU. */
  public static Hooks play(RunningBench bench) {
    of(bench.config()).ifPresent(schedule -> schedule.addTo(bench));
    return new Hooks() {};
  }

  private void addTo(RunningBench bench) {
    bench.files().reads(path);
    EcuNode ecu = ecu(bench, ECU.in(file), file.origin());
    if (FIRMWARE.in(file).filter(sum -> !sum.text().equals(checksum(ecu.chip()))).isPresent()) {
      bench.report(
          Diagnostic.warning(
              path + " was made with other firmware, so its times may fall on other instructions"));
    }
    Injections.add(ecu, Injections.INJECT.in(file).map(Schema::items).orElse(List.of()));
  }

  /** The ECU of this name, which a lone one does without. */
  public static EcuNode ecu(RunningBench bench, Optional<YamlNode> name, String origin) {
    return Value.from(
        name.map(YamlNode::origin).orElse(origin),
        () -> bench.ecu(name.map(YamlNode::text).orElse("")));
  }

  public long duration() {
    return FOR.in(file).orElseThrow().as(Quantities::duration);
  }

  public Optional<String> until() {
    return UNTIL.in(file).map(YamlNode::text);
  }

  /** Stands for the bytes of a chip's firmware and their addresses. */
  public static String checksum(Chip chip) {
    List<byte[]> pieces = new ArrayList<>();
    for (Segment run : chip.images().runs()) {
      pieces.add(BigInteger.valueOf(run.address()).toByteArray());
      pieces.add(run.bytes());
    }
    return Sha256.of(pieces);
  }

  /** The lines before the injections. All but the first may be empty. */
  public static String head(
      String subject, String checksum, String ecu, long duration, String until) {
    return HEADING
        + "\n# "
        + comment(subject)
        + "\nschedule-version: 1"
        + (checksum.isEmpty() ? "" : "\nfirmware-sha256: " + quoted(checksum))
        + (ecu.isEmpty() ? "" : "\necu: " + quoted(ecu))
        + "\nfor: "
        + exactly(duration)
        + (until.isEmpty() ? "" : "\nuntil: " + quoted(until))
        + "\ninject:\n";
  }

  /** The line of one injection. */
  public static String line(long time, Request request, String remark) {
    var line = new StringBuilder("  - {at: " + exactly(time));
    request
        .entries()
        .forEach(
            (key, value) ->
                line.append(", ")
                    .append(key)
                    .append(": ")
                    .append(value instanceof String text ? quoted(text) : value));
    return line + "}  # " + comment(remark) + "\n";
  }

  static String exactly(long time) {
    return BigDecimal.valueOf(time, MICROSECOND_DIGITS).stripTrailingZeros().toPlainString() + "us";
  }

  private static String quoted(String text) {
    return "'" + comment(text).replace("'", "''") + "'";
  }

  private static String comment(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }
}
