package dev.zloop.bridge.internal.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.proto.v1.SensorInput;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextSensorTest {
  private final Board board = new Board(false, warning -> {});
  private final List<String> messages = new ArrayList<>();
  private final List<Double> temperatures = new ArrayList<>();
  private final TextSensor sensor = sensor("pair", "temp", "rpm");

  private TextSensor sensor(String name, String... fields) {
    var spec =
        new SensorSpec(
            "unused",
            9600,
            Stream.of(fields).map(field -> new SensorSpec.Field(field, "C", -1)).toList(),
            Duration.ofSeconds(5));
    TextSensor made = board.add(name, 0, Map.of(), slot -> new TextSensor(slot, spec));
    made.logTo(messages::add);
    board.output(name + ".temp").as(PortType.number("C")).watch(temperatures::add);
    return made;
  }

  private static void send(TextSensor to, long millis, SensorInput.Builder input) {
    to.accept(new Inbox.Entry("", 0, input.setWallMillis(millis).build().toByteArray()));
  }

  private static void send(TextSensor to, long millis, String text) {
    send(to, millis, SensorInput.newBuilder().setText(ByteString.copyFromUtf8(text)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "23.4,1200",
        "23.4, 1200,",
        "23.4\t1200",
        "23.4;1200",
        "23,4;1200",
        "  23.4   1200 ",
        "2.34e1,+1200.",
        "temp:23.4 rpm:1200",
        "RPM=1200;Temp=23.4",
        "temp: 23.4 C, rpm: 1200",
        "temp:23,4\trpm:1200",
        ">temp:23.4,state:idle,rpm:1200"
      })
  void readsALine(String line) {
    send(sensor, 0, "\n" + line + "\r\n");
    assertThat(temperatures).containsExactly(23.4);
    assertThat(board.output("pair.rpm").get()).isEqualTo(1200.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Sensor 2, version 3",
        "23.4",
        "23.4,1200,7",
        "23.4,,1200",
        "23.4,nan",
        "23.4,1e999",
        "23.4,0x10",
        "23.4,12\u00010",
        "1,013;5",
        "temp:ovf rpm:3",
        "temp:23.4 F",
        "temp:1 temp:2",
        "max temp: 80",
        "temp:23.4 rpm:12temp:23.5",
        "temp:23.4 rpm:",
        "version:2"
      })
  void skipsALineAsAWhole(String line) {
    send(sensor, 0, "\n" + line + "\n");
    assertThat(temperatures).isEmpty();
    assertThat(sensor.summary().get(0)).startsWith("pair: 0 readings; lines skipped: 1 ");
  }

  @Test
  void saysOnceThatLinesMayBeLost() {
    send(sensor, 0, SensorInput.newBuilder().setGap(true));
    send(sensor, 1, SensorInput.newBuilder().setGap(true));
    assertThat(messages).singleElement().asString().contains("unused", "whole lines may be lost");
  }

  @Test
  void countsEachKindOfSkip() {
    send(sensor, 0, "3.4,9\nhello\nnan,1\n\u0007\n1," + "2".repeat(1023) + "\n\n5,6\n");
    assertThat(temperatures).containsExactly(5.0);
    assertThat(sensor.figures().get("skipped"))
        .isEqualTo(
            Map.of(
                "partial", 1L, "other_text", 1L, "not_a_number", 1L, "noise", 1L, "too_long", 1L));
  }

  @Test
  void lineCutAnywhereGivesNoWrongValue() {
    int run = 0;
    for (String line : List.of("123.5\r\n", "temp:123.5\r\n")) {
      for (int head = 0; head < line.length(); head++) {
        // Unplugged after the head, and plugged in again anywhere.
        for (int tail = 0; tail < line.length(); tail++) {
          TextSensor single = sensor("s" + run++, "temp");
          send(single, 0, "\n" + line.substring(0, head));
          send(single, 1, SensorInput.newBuilder().setLost("gone"));
          send(single, 2, SensorInput.newBuilder().setRestored(true));
          send(single, 3, line.substring(tail) + line);
        }
        // Restarted after the head, with the port still open.
        TextSensor single = sensor("s" + run++, "temp");
        send(single, 0, "\n" + line.substring(0, head));
        send(single, 1500, line + line);
      }
    }
    assertThat(temperatures).hasSize(run).containsOnly(123.5);
  }

  @Test
  void sketchMayTakeItsTimeBetweenValues() {
    send(sensor, 0, "\ntemp:");
    send(sensor, 750, "23.5");
    send(sensor, 1500, ",rpm:7\n");
    assertThat(temperatures).containsExactly(23.5);
  }

  @Test
  void reportsAFieldThatNeverArrivesAndASensorThatFallsSilent() {
    send(sensor, 4000, "\ntemp:1\n");
    assertThat(messages).isEmpty();
    send(sensor, 5001, "");
    send(sensor, 9001, "");
    send(sensor, 9500, "");
    send(sensor, 9600, "temp:2\n");
    assertThat(messages)
        .map(message -> message.replaceAll(".*: | for .*", ""))
        .containsExactly(
            "no reading of rpm", "no reading of temp", "readings of temp are arriving");
    assertThat(sensor.summary()).contains("warning: pair.rpm never arrived, and stayed at -1.0");
  }

  @Test
  void warnsOnceOfASkippedReadingButNotOfABanner() {
    send(sensor, 0, "\nDHT test!\ntemp:70 F\ntemp:71 F\n");
    assertThat(messages)
        .singleElement()
        .asString()
        .contains("reading stopped at \"70 F\" for temp");
  }
}
