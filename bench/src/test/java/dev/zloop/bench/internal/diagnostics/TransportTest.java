package dev.zloop.bench.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanTester;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tester's side of ISO-TP, against a node that the test plays frame by frame. */
class TransportTest implements DiagnosticChannel.Listener {
  private final Scheduler scheduler = new Scheduler();
  private final CanBus bus = new CanBus(scheduler, warning -> {});
  private final CanTester ecu = bus.addTester("ecu");
  private final IsoTpChannel channel = new IsoTpChannel("tester", bus, scheduler, this);
  private final List<CanBus.Passage> frames = new ArrayList<>();
  private final List<String> outcomes = new ArrayList<>();

  @Override
  public void awaits(String what, long delay) {}

  @Override
  public void sent() {
    outcomes.add("sent");
  }

  @Override
  public void replied(List<Integer> reply) {
    outcomes.add(LinProtocol.spell(reply));
  }

  @Override
  public void failed(String reason) {
    outcomes.add(reason);
  }

  private void request(int length) {
    bus.join("controller", scheduler, event -> {})
        .accept(new CanNode(CanNode.Mode.ERROR_ACTIVE, Time.micros(2), null));
    bus.observe(
        passage -> {
          if (passage.frame().id() == 0x7E0) {
            frames.add(passage);
          }
        });
    var route = new DiagnosticRequest.OverCan(CanFrame.parse("7E0#"), CanFrame.parse("7E8#"), 0x55);
    channel.begin(
        new DiagnosticRequest(
            "",
            "",
            route,
            IntStream.range(0, length).boxed().toList(),
            BytePattern.parse("none"),
            0,
            0));
    scheduler.advanceTo(Time.millis(1));
  }

  private void answer(String data) {
    ecu.send(CanFrame.parse("7E8#" + data));
    scheduler.advanceTo(scheduler.now() + Time.millis(50));
  }

  @Test
  void longRequestObeysFlowControl() {
    request(22);
    answer("310000");
    assertThat(frames).hasSize(1);
    answer("300205");
    assertThat(frames).hasSize(3);
    assertThat(frames.get(2).time() - frames.get(1).time())
        .isBetween(Time.millis(5), Time.micros(5400));
    answer("300000");
    assertThat(frames)
        .map(passage -> passage.frame().toString())
        .containsExactly(
            "7E0#1016000102030405",
            "7E0#21060708090A0B0C",
            "7E0#220D0E0F10111213",
            "7E0#2314155555555555");
    assertThat(outcomes).containsExactly("sent");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 | 1008010203040506 210708AA | 01 02 03 04 05 06 07 08
      1 | 1008010203040506 220708   | the consecutive frame 2 where 1 was due
      1 | 1008010203040506 0101     | a new frame after 6 of 8 bytes
      1 | 030102                    | too short
      1 | 1003010203040506          | wrong type or length
      9 | 320000                    | no room
      """)
  void replyIsGatheredOrItsFaultNamed(int length, String answers, String outcome) {
    request(length);
    Stream.of(answers.split(" ")).forEach(this::answer);
    assertThat(outcomes).last().asString().contains(outcome);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 8})
  void everyLengthSurvivesSplitting(int room) throws Segments.Violation {
    var segments = new Segments(room);
    for (int length : List.of(1, 6, 7, 8, 11, 12, 13, 14, 130, 4095)) {
      List<Integer> bytes = IntStream.range(0, length).mapToObj(i -> i & 0xFF).toList();
      for (List<Integer> frame : segments.split(bytes)) {
        assertThat(frame.size()).isLessThanOrEqualTo(room);
        segments.accept(frame);
      }
      assertThat(segments.message()).isEqualTo(bytes);
    }
  }

  @Test
  void patternHasWildcardsAndText() {
    BytePattern pattern = BytePattern.parse("62 0xF1?5 \"v 1\" ...");
    assertThat(pattern.matches(List.of(0x62, 0xF1, 0x95, 0x76, 0x20, 0x31, 0))).isTrue();
    assertThat(pattern.matches(List.of(0x62, 0xF1, 0x96, 0x76, 0x20, 0x31))).isFalse();
    assertThat(BytePattern.parse("62").matches(List.of(0x62, 0))).isFalse();
    assertThatThrownBy(() -> BytePattern.parse("22 F 95")).hasMessageContaining("\"F 95\"");
  }
}
