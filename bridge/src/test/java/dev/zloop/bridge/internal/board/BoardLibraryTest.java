package dev.zloop.bridge.internal.board;

import static dev.zloop.bus.Time.micros;
import static dev.zloop.bus.Time.millis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Reset;
import dev.zloop.proto.v1.SpiFrame;
import dev.zloop.proto.v1.Value;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The C library against protobuf-java. Its pins are D2, D4, D9 and A0, in that order. */
class BoardLibraryTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(1);
  private static final int D4 = 1;
  private static final int D9 = 2;

  private Desk desk;
  private Link link;

  @BeforeEach
  void connect() throws Exception {
    desk = new Desk();
    link = new Link(new NoisyLine(desk::feed, 0), 115_200, 0, () -> false);
    link.open(TIMEOUT);
  }

  private Reply ask(Request request) throws IOException {
    return Reply.parseFrom(link.exchange(request.toByteArray(), TIMEOUT));
  }

  private Description start(String... settings) throws IOException {
    Description description = ask(Desk.hello(settings)).getDescription();
    ask(Request.newBuilder().setReset(Reset.getDefaultInstance()).build());
    return description;
  }

  private Reply input(int port, Value.Builder value) throws IOException {
    PortValue.Builder input = PortValue.newBuilder().setPort(port).setValue(value);
    return ask(Request.newBuilder().setInput(input).build());
  }

  private Reply wake(long time) throws IOException {
    return ask(Request.newBuilder().setTime(time).setWake(0).build());
  }

  private static List<PortValue> outputs(Reply reply) {
    return reply.getEffectsList().stream()
        .filter(Effect::hasOutput)
        .map(Effect::getOutput)
        .toList();
  }

  @Test
  void seededNumbersAndFramesCrossTheCodec() throws IOException {
    start("pins.D9=pwm", "pins.A0=analog", "reference=3,3 V", "spi=true");
    var random = new Random(3);
    for (int i = 1; i <= 1000; i++) {
      double duty = Math.scalb(random.nextDouble(), -random.nextInt(12));
      input(0, Value.newBuilder().setNumber(duty));
      assertThat((double) desk.output(D9)).isCloseTo(duty, within(duty * 2e-7));

      int count = i * 37 % 1024;
      long time = random.nextLong() >>> 2 + random.nextInt(60);
      desk.call("analog", count);
      Reply polled = wake(time);
      assertThat(polled.getEffects(0).getOutput().getValue().getNumber())
          .isCloseTo(count * 3.3 / 1024, within(1e-6));
      assertThat(polled.getEffects(1).getSetTimer().getTime()).isEqualTo(time + millis(10));

      int high = random.nextInt(254);
      int low = random.nextInt(254);
      boolean lsbFirst = random.nextBoolean();
      var frame = SpiFrame.newBuilder().setBits(16).setData(high << 8 | low).setLsbFirst(lsbFirst);
      PortValue shifted = outputs(input(1, Value.newBuilder().setSpiFrame(frame))).get(0);
      assertThat(shifted.getPort()).isEqualTo(1);
      assertThat(shifted.getValue().getSpiReply())
          .isEqualTo(frame.getData() + (lsbFirst ? 0x0201 : 0x0102));
    }
  }

  @Test
  void anyBytesGetAWellFormedReply() throws IOException {
    var random = new Random(5);
    byte[] hello = Desk.hello("pins.D2=interrupt", "poll=2.5ms", "safe.D4=high").toByteArray();
    for (int i = 0; i < 3000; i++) {
      link.open(TIMEOUT);
      byte[] bytes = hello.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      Reply reply = Reply.parseFrom(link.exchange(bytes, TIMEOUT));
      assertThat(reply.hasFailure() || reply.hasDescription()).isTrue();
    }
    assertThat(Reply.parseFrom(link.exchange(new byte[700], TIMEOUT)).getFailure().getMessage())
        .contains("too long");
  }

  @ParameterizedTest
  @CsvSource({"poll=2ms,2000", "POLL=2.5 MS,2500", "'poll=0,02s',20000", "poll=1500us,1500"})
  void timesAreReadAsPeopleTypeThem(String setting, long expected) throws IOException {
    assertThat(start(setting).getStep()).isEqualTo(micros(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pol=1ms                     | "pol" is unknown
          poll=10                     | "poll" must be a time from 1ms
          poll=4295s                  | "poll" must be a time from 1ms
          watchdog=100ms              | "watchdog" must be a time from 300ms
          reference=5mV               | "reference" must be a voltage
          i2c=true                    | "i2c" is not offered
          spi=maybe                   | "spi" must be true or false
          pins=D2                     | "pins" must be a section
          pins.D1=input               | "D1" is not one of the board's free pins
          pins.D4=in                  | "D4" must be input, pullup
          pins.D4=pwm                 | "D4" has no PWM
          pins.D4=analog              | "D4" has no analog input
          pins.D4=interrupt           | "D4" has no interrupt
          pins.D4=select              | "D4" selects, so it needs spi: true
          pins.D4=input pins.d4=input | "d4" is given twice
          pins.D4=input safe.D4=high  | "D4" has a safe state
          """)
  void mistakeInTheSettingsIsNamedAndMovesNoPin(String settings, String message)
      throws IOException {
    Reply reply = ask(Desk.hello(("pins.D9=output " + settings).split(" ")));
    assertThat(reply.getFailure().getMessage()).contains(message);
    assertThat(reply.getFailure().getBadInput()).isTrue();
    assertThat(desk.output(D9)).isEqualTo(-1);
  }

  @Test
  void outputsAreSafeBeforeTheRunDuringSilenceAndAfterTheEnd() throws IOException {
    ask(Desk.hello("pins.D4=output", "pins.D9=pwm", "safe.D4=high", "safe.D9=floating"));
    input(0, Value.newBuilder().setLevel(false));
    input(1, Value.newBuilder().setNumber(0.25));
    assertOutputs(1, -1);
    ask(Request.newBuilder().setReset(Reset.getDefaultInstance()).build());
    for (int i = 0; i < 3; i++) {
      desk.call("pass", 499_000);
      assertOutputs(0, 0.25f);
      link.ping(0, TIMEOUT);
    }
    desk.call("pass", 501_000);
    assertOutputs(1, -1);
    assertThat(wake(1).getEffects(0).getWarning()).contains("outputs were safe");
    assertOutputs(0, 0.25f);
    link.close();
    assertOutputs(1, -1);
  }

  private void assertOutputs(float digital, float pwm) {
    assertThat(List.of(desk.output(D4), desk.output(D9))).containsExactly(digital, pwm);
  }

  @Test
  void edgesKeepTheirSpacingAcrossPollsAndAnUnseenPulseGetsAWidth() throws IOException {
    start("pins.D2=interrupt");
    desk.call("pass", 3000);
    desk.call("interrupt", 1);
    desk.call("pass", 250);
    desk.call("interrupt", 1);
    desk.call("pass", 7500);
    assertThat(outputs(wake(millis(10))))
        .map(edge -> edge.getValue().getLevel() + "@" + edge.getTime() / micros(1))
        .containsExactly("true@13000", "false@13250", "true@13270");
    desk.call("pass", 1000);
    desk.call("interrupt", 0);
    assertThat(outputs(wake(millis(20))).get(0).getTime()).isEqualTo(micros(13_270 + 8500));
  }

  @Test
  void tooManyEdgesWarnAndEndAtTheTrueLevel() throws IOException {
    start("pins.D2=interrupt");
    for (int edge = 1; edge <= 21; edge++) {
      desk.call("interrupt", edge % 2);
    }
    Reply reply = wake(millis(10));
    assertThat(outputs(reply)).hasSize(16);
    assertThat(reply.getEffects(16).getWarning()).contains("lost edges");
    assertThat(outputs(wake(millis(20)))).map(e -> e.getValue().getLevel()).containsExactly(true);
  }
}
