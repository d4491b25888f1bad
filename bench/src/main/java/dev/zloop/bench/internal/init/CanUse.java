package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.CheckResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The frames that the firmware sends, and whether it may be a diagnostic server. */
final class CanUse implements Topic {
  private static final int MAX_IDENTIFIERS = 16;

  /** Fewer frames show neither a period nor which digits change. */
  private static final int ENOUGH_FRAMES = 3;

  /** Below the 5% that an expectation allows, since the period is rounded. */
  private static final double MAX_JITTER = 0.04;

  /** A request from the usual tester, F1, in the normal fixed addressing of ISO 15765-2. */
  private static final Pattern REQUEST_IDENTIFIER =
      Pattern.compile("(?s)\\x18\\xDA([^\\xF1])\\xF1");

  private static final String USUAL_IDENTIFIER = "0x7E0";
  private static final int MAX_ASKED = 4;
  private static final String TESTER_PRESENT =
      "  - {name: it answers TesterPresent, to: %s, request: 3E 00, reply: 7E 00, timeout: 100ms}";

  /** Long enough for the first request's default time, and a timeout for each. */
  private static final long ASKING = Time.millis(110) * (MAX_ASKED + 1);

  /** The frames with one identifier. */
  private static final class Series {
    private final long start;
    private long latest;
    private long count = 1;
    private long shortestGap = Long.MAX_VALUE;
    private long longestGap;

    /** With ? for each digit that has changed; empty once the length has. */
    private char[] data;

    Series(long time, String digits) {
      start = time;
      latest = time;
      data = digits.toCharArray();
    }

    void add(long time, String digits) {
      shortestGap = Math.min(shortestGap, time - latest);
      longestGap = Math.max(longestGap, time - latest);
      latest = time;
      count++;
      data = data.length == digits.length() ? data : new char[0];
      for (int i = 0; i < data.length; i++) {
        data[i] = data[i] == digits.charAt(i) ? data[i] : '?';
      }
    }

    String keys(long end) {
      if (count < ENOUGH_FRAMES) {
        return "";
      }
      String bytes = new String(data).replaceAll("..(?!$)", "$0 ");
      long period = (latest - start) / (count - 1);
      long slack = (long) (period * MAX_JITTER);
      boolean isPeriodic =
          shortestGap >= period - slack && Math.max(longestGap, end - latest) <= period + slack;
      return (bytes.matches("[? ]*") ? "" : ", data: \"" + bytes + "\"")
          + (isPeriodic ? ", period: " + Amounts.time(period) : "");
    }
  }

  private final Chip chip;
  private final CanBus bus;
  private final Inquiry inquiry;
  private final Map<String, Series> sent = new TreeMap<>();

  CanUse(Chip chip, CanBus bus, Inquiry inquiry) {
    this.inquiry = inquiry;
    this.chip = chip;
    this.bus = bus;
    bus.observe(passage -> see(passage.time(), passage.frame()));
  }

  private void see(long time, CanFrame frame) {
    String id = Hex.of(frame.id(), frame.extended() ? 8 : 3);
    String digits = HexFormat.of().withUpperCase().formatHex(frame.bytes());
    Series series = sent.get(id);
    if (series != null) {
      series.add(time, digits);
    } else if (sent.size() < MAX_IDENTIFIERS) {
      sent.put(id, new Series(time, digits));
    }
  }

  @Override
  public List<Double> bitRates() {
    return bus.bitTime() == 0 ? List.of() : List.of(Amounts.perSecond(bus.bitTime()));
  }

  @Override
  public void write(BenchText text) {
    if (bus.bitTime() == 0) {
      return;
    }
    BenchText.Block block = text.in(Section.SURROUNDINGS);
    block
        .paragraph(
            ("CAN runs at %sbit/s, and the firmware sent %s. Under can, \"in: FILE\" plays a candump,"
                    + " ASC, BLF or TRC log to it, and \"dbc: FILE\" gives the signals their names.")
                .formatted(
                    Amounts.rate(Amounts.perSecond(bus.bitTime())),
                    Counts.of(bus.frames(), "frame")))
        .offer("can: {log: can.log}");
    Optional<String> identifier = requestIdentifier();
    if (identifier.isPresent()) {
      block
          .paragraph("The firmware is a UDS server. Each request here is a check.")
          .set("diagnostics:")
          .set(TESTER_PRESENT.formatted(identifier.get()));
    } else {
      block
          .paragraph(
              "If it is a UDS server, put in its request identifier. Each request is a check.")
          .offer("diagnostics:\n" + TESTER_PRESENT.formatted(USUAL_IDENTIFIER));
    }
    sent.forEach(
        (id, series) ->
            text.in(Section.EXPECT).set("- {frame: " + id + series.keys(chip.now()) + "}"));
  }

  /** Asks on the identifiers that the image seems to hold, and on the usual one. */
  private Optional<String> requestIdentifier() {
    Stream<String> held =
        chip.images().runs().stream()
            .map(run -> new String(run.bytes(), StandardCharsets.ISO_8859_1))
            .flatMap(bytes -> REQUEST_IDENTIFIER.matcher(bytes).results())
            .map(match -> "0x18DA%02XF1".formatted((int) match.group(1).charAt(0)));
    List<String> asked =
        Stream.concat(held.distinct().limit(MAX_ASKED - 1), Stream.of(USUAL_IDENTIFIER)).toList();
    String yaml =
        asked.stream()
            .map(TESTER_PRESENT::formatted)
            .collect(Collectors.joining("\n", "diagnostics:\n", ""));
    return inquiry.endingAt(ASKING).run(yaml, bench -> {}).checks().stream()
        .filter(CheckResult::passed)
        .flatMapToInt(result -> Inquiry.lineOf(result).stream())
        .mapToObj(line -> asked.get(line - 1))
        .findFirst();
  }
}
