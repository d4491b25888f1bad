package dev.zloop.bench.internal.can;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bridge.internal.can.CanLog;
import dev.zloop.bridge.internal.can.LogPlayer;
import dev.zloop.bridge.internal.can.SlcanLink;
import dev.zloop.bridge.internal.uart.UartTarget;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The bench's CAN bus, and where on the host it leads. */
public final class CanFeature implements Hooks {
  private static final Key IN =
      Key.of(
              "can.in",
              new Schema.ListOf(Schema.TEXT),
              "Send the CAN frames of a log: candump, ASC, BLF or TRC.")
          .flag("FILE", "--can-in");
  private static final Key CHANNEL =
      Key.of("can.channel", Schema.TEXT, "The channel to send, of a log that has several.")
          .flag("NAME", "--can-channel");
  private static final Key LOG =
      Key.of(
              "can.log",
              Schema.TEXT,
              "Write every CAN frame, as candump -L does; - is standard output.")
          .flag("FILE", "--can-log");
  private static final Key SLCAN =
      Key.of(
              "can.slcan",
              new Schema.ListOf(Schema.TEXT),
              "Be an SLCAN adapter on pty:LINK or tcp:PORT, or use one on serial:DEVICE[@BAUD].")
          .flag("TARGET", "--slcan");
  private static final Key BITRATE =
      Key.of(
              "can.bitrate",
              Schema.QUANTITY,
              "The CAN bus's rate, such as 250k; default: the firmware's.")
          .flag("RATE", "--can-bitrate");
  private static final Key ACKNOWLEDGE =
      Key.of(
              "can.acknowledge",
              Schema.SWITCH,
              "Whether a partner acknowledges CAN frames; default: only for a lone ECU.")
          .flag("", "--can-acknowledge");

  public static final List<Key> KEYS = List.of(IN, CHANNEL, LOG, SLCAN, BITRATE, ACKNOWLEDGE);

  private static final Pattern RATE =
      Pattern.compile("(?i)(\\d[\\d.,]{0,12})\\s*([km]?)(?:bit/s|bit|bps|baud|bd)?");

  private final transient RunningBench bench;
  private final CanBus bus;
  private final transient Optional<Path> logPath;
  private final boolean printsLog;
  private final transient List<UartTarget> targets;
  private final transient List<SlcanLink> links = new ArrayList<>();
  private final transient List<Path> inputs = new ArrayList<>();
  private final transient List<CanLog> logs = new ArrayList<>();
  private final List<LogPlayer> players = new ArrayList<>();
  private final transient List<String> notes = new ArrayList<>();
  private final transient Map<String, Object> section = new LinkedHashMap<>();

  public CanFeature(RunningBench bench) {
    this.bench = bench;
    bus = bench.can();
    Config config = bench.config();
    long controllers = bench.ecus().stream().filter(each -> each.chip().can().isPresent()).count();
    for (Key key : controllers == 0 ? KEYS : List.<Key>of()) {
      config
          .origin(key)
          .ifPresent(
              origin -> {
                throw InputException.in(
                    origin, bench.ecu().chip().part() + " has no CAN controller");
              });
    }
    bus.setPartner(
        config.origin(ACKNOWLEDGE).isPresent() ? config.isOn(ACKNOWLEDGE) : controllers == 1);
    bus.setBitTime(config.value(BITRATE).map(rate -> rate.as(CanFeature::bitTime)).orElse(0L));
    for (Value file : bench.inbox().isReplay() ? List.<Value>of() : config.values(IN)) {
      inputs.add(bench.files().reads(file.inputPath()));
      logs.add(CanLog.read(file.inputPath(), config.value(CHANNEL).map(Value::text).orElse("")));
    }
    if (bench.inbox().isReplay() && !config.values(IN).isEmpty()) {
      config.values(IN).forEach(file -> bench.files().reads(file.path()));
      bench.report(
          Diagnostic.note("replay: CAN input comes from the recording, and its log is not read"));
    }
    printsLog = config.value(LOG).filter(name -> name.text().equals("-")).isPresent();
    logPath = config.value(LOG).filter(name -> !printsLog).map(bench.files()::writes);
    targets = config.values(SLCAN).stream().map(CanFeature::target).toList();
    // Unpaced, the firmware's timeouts would pass before any client could answer.
    if (!targets.isEmpty()) {
      bench.externalIo().hasHardware();
    }
  }

  private static long bitTime(String text) {
    Matcher match = RATE.matcher(text.strip());
    double rate = 0;
    if (match.matches()) {
      String prefix = match.group(2).toLowerCase(Locale.ROOT);
      rate = Value.number(match.group(1)) * (prefix.isEmpty() ? 1 : prefix.equals("k") ? 1e3 : 1e6);
    }
    if (rate < 5e3 || rate > 1e6) {
      throw new InputException(
          "\"" + text + "\" is not a CAN bit rate from 5k to 1M, such as 250k");
    }
    return Math.round(Time.seconds(1) / rate);
  }

  private static UartTarget target(Value value) {
    return value.resolve(value.as(SlcanLink::parse));
  }

  private static String numbered(String name, int index) {
    return index == 0 ? name : name + " " + (index + 1);
  }

  @Override
  public void open() {
    for (UartTarget target : targets) {
      links.add(
          SlcanLink.open(
              numbered("SLCAN", links.size()), target, bus, bench.inbox(), bench.terminal()::log));
    }
    for (CanLog log : logs) {
      players.add(new LogPlayer(numbered("CAN input", players.size()), log, bus, bench.inbox()));
    }
    while (bench.inbox().journal().holds(numbered("CAN input", players.size()))) {
      players.add(LogPlayer.replaying(numbered("CAN input", players.size()), bus, bench.inbox()));
    }
    if (printsLog) {
      bus.observe(passage -> bench.terminal().print(CanLog.line(passage.time(), passage.frame())));
    }
    logPath
        .map(bench.files()::open)
        .ifPresent(
            file ->
                bus.observe(passage -> file.write(CanLog.line(passage.time(), passage.frame()))));
  }

  @Override
  public void afterSlice() {
    links.forEach(SlcanLink::flush);
  }

  @Override
  public void finish(Stop stop) {
    notes.clear();
    section.clear();
    if (bus.frames() + bus.errorFrames() > 0) {
      summarise();
    }
    for (int i = 0; i < logs.size(); i++) {
      if (players.get(i).unsent() > 0) {
        notes.add(
            inputs.get(i)
                + ": "
                + players.get(i).unsent()
                + " of its "
                + logs.get(i).entries().size()
                + " frames had not been sent when the run ended"
                + (bus.hasAudience() ? "" : "; no CAN controller was on the bus"));
      }
      if (logs.get(i).fdFrames() > 0) {
        notes.add(inputs.get(i) + ": CAN FD frames left out: " + logs.get(i).fdFrames());
      }
      if (logs.get(i).errorFrames() > 0) {
        notes.add(inputs.get(i) + ": error frames left out: " + logs.get(i).errorFrames());
      }
    }
    close();
  }

  private void summarise() {
    Map<String, Object> nodes = new LinkedHashMap<>();
    List<String> lines = new ArrayList<>();
    for (CanBus.Tally tally : bus.tallies()) {
      if (tally.sent() + tally.lostArbitration() > 0) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("sent", tally.sent());
        figures.put("lost_arbitration", tally.lostArbitration());
        nodes.put(tally.node(), figures);
        lines.add(
            "\n  "
                + tally.node()
                + ": sent "
                + tally.sent()
                + ", lost arbitration "
                + tally.lostArbitration());
      }
    }
    section.put("frames", bus.frames());
    section.put("error_frames", bus.errorFrames());
    section.put("load", bus.load());
    section.put("nodes", nodes);
    notes.add(
        String.format(
                Locale.ROOT,
                "CAN: frames %d, error frames %d, load %.1f%%",
                bus.frames(),
                bus.errorFrames(),
                100 * bus.load())
            + (!printsLog && logPath.isEmpty() && targets.isEmpty()
                ? "; --can-log FILE lists the frames"
                : "")
            + (lines.size() > 1 ? String.join("", lines) : ""));
  }

  @Override
  public void report(Map<String, Object> report) {
    if (!section.isEmpty()) {
      report.put("can", section);
    }
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public void close() {
    while (!links.isEmpty()) {
      links.remove(0).close();
    }
  }
}
