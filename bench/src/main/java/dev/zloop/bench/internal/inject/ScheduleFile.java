package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.plan.Key;
import dev.zloop.bench.internal.plan.Plan;
import dev.zloop.bench.internal.plan.Shape;
import dev.zloop.bench.internal.rig.Bench;
import dev.zloop.bench.internal.rig.Hooks;
import dev.zloop.bench.internal.rig.Station;
import dev.zloop.bus.InputException;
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
      Key.of("schedule", Shape.TEXT, "Replay a schedule that zloop sweep wrote.")
          .flag("FILE", "--schedule");
  public static final List<Key> KEYS = List.of(KEY);

  private static final Key VERSION = Key.of("schedule-version", Shape.QUANTITY, "").required();
  private static final Key FIRMWARE = Key.of("firmware-sha256", Shape.TEXT, "");
  private static final Key ECU = Key.of("ecu", Shape.TEXT, "");
  private static final Key FOR = Key.of("for", Shape.QUANTITY, "").required();
  private static final Key UNTIL = Key.of("until", Shape.QUANTITY, "");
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
    Shape.section(VERSION, FIRMWARE, ECU, FOR, UNTIL, Injections.INJECT).check(file);
  }

  /** Reads the schedule that a plan names, if it does. */
  public static Optional<ScheduleFile> of(Plan plan) {
    return plan.value(KEY).map(name -> new ScheduleFile(name.inputPath()));
  }

  /** Adds the injections of the bench's schedule to those of its ECU. */
  public static Hooks play(Bench bench) {
    of(bench.plan()).ifPresent(schedule -> schedule.addTo(bench));
    return new Hooks() {};
  }

  private void addTo(Bench bench) {
    bench.files().reads(path);
    Station station = station(bench, ECU.in(file), file.origin());
    if (FIRMWARE.in(file).filter(sum -> !sum.text().equals(checksum(station.chip()))).isPresent()) {
      bench.say(
          "warning: "
              + path
              + " was made with other firmware, so its times may fall on other instructions");
    }
    Injections.add(station, Injections.INJECT.in(file).map(Shape::items).orElse(List.of()));
  }

  /** The ECU of this name, which a lone one does without. */
  public static Station station(Bench bench, Optional<YamlNode> name, String origin) {
    String wanted = name.map(YamlNode::text).orElse("");
    List<String> names = bench.stations().stream().map(Station::name).toList();
    String advice =
        bench.hasNamedEcus()
            ? "\"ecu\" must be one of " + String.join(", ", names)
            : "\"ecu\" needs a bench with \"ecus\"";
    return bench.stations().stream()
        .filter(each -> each.name().equalsIgnoreCase(wanted))
        .findFirst()
        .orElseThrow(() -> InputException.in(name.map(YamlNode::origin).orElse(origin), advice));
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

  /** The lines before the injections. {@code ecu} and {@code until} may be empty. */
  public static String head(
      String subject, String checksum, String ecu, long duration, String until) {
    return HEADING
        + "\n# "
        + comment(subject)
        + "\nschedule-version: 1\nfirmware-sha256: "
        + quoted(checksum)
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

  private static String exactly(long time) {
    return BigDecimal.valueOf(time, MICROSECOND_DIGITS).stripTrailingZeros().toPlainString() + "us";
  }

  private static String quoted(String text) {
    return "'" + comment(text).replace("'", "''") + "'";
  }

  private static String comment(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }
}
