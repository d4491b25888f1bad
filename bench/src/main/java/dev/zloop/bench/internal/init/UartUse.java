package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** What one SCI sends, and how it is set up. */
final class UartUse implements Topic {
  private static final int MAX_FRAMES = 4096;

  /** The first stretch of text, which ends with its line. */
  private static final Pattern TEXT = Pattern.compile("[!-~][ -~]{2,38}[!-~]");

  private final String name;
  private final List<UartFrame> first = new ArrayList<>();
  private final UartReceiver receiver;
  private long bitTime;
  private long onSince = Time.NEVER;

  UartUse(Chip chip, String name) {
    this.name = name;
    receiver = new UartReceiver(chip.board(), name, this::sent);
    chip.board()
        .output(name + ".format")
        .as(PortType.UART_FORMAT)
        .watch(
            format -> {
              if (format.isOn()) {
                bitTime = format.bitTime();
                onSince = Math.min(onSince, chip.now());
              }
            });
  }

  private void sent(UartFrame frame) {
    bitTime = frame.format().bitTime();
    if (first.size() < MAX_FRAMES) {
      first.add(frame);
    }
  }

  String name() {
    return name;
  }

  boolean isUsed() {
    return bitTime > 0;
  }

  /** When its receiver was first switched on, or {@link Time#NEVER}. */
  long onSince() {
    return onSince;
  }

  long bitTime() {
    return bitTime;
  }

  /** The first frames that it sent. */
  List<UartFrame> frames() {
    return first;
  }

  /** Empty if it sent nothing that a person could read. */
  Optional<String> text() {
    var sent = new StringBuilder();
    first.forEach(frame -> sent.append((char) frame.data()));
    // Text ends where filler begins.
    return TEXT.matcher(sent.toString().replaceAll("(.)\\1{7,}+", "\n"))
        .results()
        .map(MatchResult::group)
        .findFirst();
  }

  @Override
  public List<Double> bitRates() {
    return isUsed() ? List.of(Amounts.perSecond(bitTime)) : List.of();
  }

  @Override
  public void write(BenchText text) {
    text.in(Section.SURROUNDINGS)
        .comment(
            "%s runs at %d baud, and sent %s."
                .formatted(
                    name, Amounts.baud(bitTime), Counts.of(receiver.characters(), "character")));
    if (first.stream().anyMatch(UartFrame::isBreak)) {
      text.in(Section.SURROUNDINGS)
          .comment("It sends breaks. For LIN, add a lin-transceiver (docs/reference/lin.md).");
    }
    text()
        .ifPresent(
            sent ->
                text.in(Section.EXPECT)
                    .set("- {uart: %s, contains: %s}".formatted(name, Quoting.yaml(sent))));
  }
}
