package dev.zloop.bridge.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.ResetCause;
import dev.zloop.proto.v1.Delivery;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.Failure;
import dev.zloop.proto.v1.ModelKind;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortKind;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.RegisterInfo;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.SetTimer;
import dev.zloop.proto.v1.Transfer;
import dev.zloop.proto.v1.Value;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(120)
class FaultyPeerTest {
  private final Sockets rig = new Sockets();

  @AfterEach
  void close() {
    rig.close();
  }

  private static Description.Builder peripheral() {
    return Description.newBuilder()
        .setVersion(1)
        .setKind(ModelKind.MODEL_KIND_PERIPHERAL)
        .addOutputs(PortInfo.newBuilder().setName("out").setKind(PortKind.PORT_KIND_NUMBER))
        .addRegisters(RegisterInfo.newBuilder().setName("R").setSize(1));
  }

  private static Description.Builder plant() {
    return peripheral().clearRegisters().setKind(ModelKind.MODEL_KIND_PLANT).setStep(10);
  }

  private static Reply.Builder at(long time) {
    return Reply.newBuilder().setTime(time);
  }

  private static Effect.Builder output(int port, Value.Builder value) {
    return Effect.newBuilder().setOutput(PortValue.newBuilder().setPort(port).setValue(value));
  }

  private static Value.Builder number(double number) {
    return Value.newBuilder().setNumber(number);
  }

  private static Effect.Builder timer(int number, long time) {
    return Effect.newBuilder().setSetTimer(SetTimer.newBuilder().setTimer(number).setTime(time));
  }

  static Stream<Arguments> badReplies() {
    return Stream.of(
        Arguments.of("the number NaN", at(50).addEffects(output(0, number(Double.NaN)))),
        Arguments.of(
            "the number Infinity", at(50).addEffects(output(0, number(Double.POSITIVE_INFINITY)))),
        Arguments.of("unknown output 1", at(50).addEffects(output(1, number(0)))),
        Arguments.of(
            "M.out a value of type level",
            at(50).addEffects(output(0, Value.newBuilder().setLevel(true)))),
        Arguments.of("replied with a time in the past", at(49)),
        Arguments.of("not to go beyond 50 ps", at(51)),
        Arguments.of("wake at a time in the past", at(50).addEffects(timer(0, 49))),
        Arguments.of(
            "output a time in the past",
            at(50)
                .addEffects(
                    Effect.newBuilder()
                        .setOutput(PortValue.newBuilder().setValue(number(1)).setTime(49)))),
        Arguments.of("timer 4096", at(50).addEffects(timer(4096, 60))),
        Arguments.of("unknown effect", at(50).addEffects(Effect.newBuilder())),
        Arguments.of("1-byte read with 0x100", at(50).setData(0x100)),
        Arguments.of("5 bytes of memory", at(50).setMemoryRead(Transfer.newBuilder().setSize(5))),
        Arguments.of("second description", at(50).setDescription(peripheral())),
        Arguments.of(
            "on ?[31mfire", at(50).setFailure(Failure.newBuilder().setMessage("on \033[31mfire"))),
        Arguments.of(
            "too large", at(50).addEffects(Effect.newBuilder().setWarning("x".repeat(1 << 20)))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badReplies")
  void aBadReplyFailsWithTheModelsName(String words, Reply.Builder reply) {
    rig.scripted(peripheral(), request -> reply);
    rig.board.scheduler().advanceTo(50);
    assertThatThrownBy(() -> rig.board.space().read(Sockets.BASE, 1))
        .isInstanceOf(BridgeException.class)
        .hasMessageStartingWith("model M failed at 50 ps: ")
        .hasMessageContaining(words);
  }

  @Test
  void effectsOfNestedRepliesCannotPileUp() {
    PortInfo event = PortInfo.newBuilder().setName("e").setKind(PortKind.PORT_KIND_EVENT).build();
    Effect cancel = Effect.newBuilder().setCancelTimer(0).build();
    Reply.Builder reply =
        at(50)
            .addEffects(output(1, Value.newBuilder().setEvent(1)))
            .addAllEffects(Collections.nCopies(150_000, cancel));
    rig.scripted(peripheral().addOutputs(event).addInputs(event), request -> reply);
    rig.board.connect("M.e", "M.e");
    rig.board.scheduler().advanceTo(50);
    assertThatThrownBy(() -> rig.board.space().read(Sockets.BASE, 1))
        .hasMessageContaining("more than 300000 effects");
  }

  static Stream<Arguments> badDescriptions() {
    return Stream.of(
        Arguments.of("version 2, not version 1", peripheral().setVersion(2)),
        Arguments.of("neither a peripheral nor a plant", peripheral().clearKind()),
        Arguments.of("out twice", peripheral().addOutputs(peripheral().getOutputs(0))),
        Arguments.of(
            "unknown kind 99",
            peripheral().addInputs(PortInfo.newBuilder().setName("x").setKindValue(99))),
        Arguments.of(
            "1 to 4 bytes", peripheral().addRegisters(RegisterInfo.newBuilder().setSize(8))),
        Arguments.of(
            "a duty needs",
            peripheral()
                .addInputs(
                    PortInfo.newBuilder()
                        .setName("x")
                        .setKind(PortKind.PORT_KIND_NUMBER)
                        .setDelivery(Delivery.DELIVERY_DUTY))),
        Arguments.of("positive step", plant().setStep(-1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badDescriptions")
  void aBadDescriptionIsRefused(String words, Description.Builder description) {
    assertThatThrownBy(() -> rig.scripted(description, request -> at(0)))
        .isInstanceOf(BridgeException.class)
        .hasMessageContainingAll("model M", words);
  }

  @Test
  void wakingForEverAtOneTimeFails() {
    rig.options = rig.options.withTimeout(Duration.ofSeconds(2));
    rig.scripted(peripheral(), request -> at(0).addEffects(timer(0, 0)));
    rig.board.reset(ResetCause.POWER_ON);
    assertThatThrownBy(() -> rig.board.scheduler().advanceTo(1))
        .hasMessageContaining("wakes again and again");
  }

  @Test
  void anEarlyReturnMustBeDeclared() {
    rig.scripted(plant(), request -> at(request.hasStep() ? 5 : 0));
    assertThatThrownBy(() -> rig.board.scheduler().advanceTo(10))
        .hasMessageContaining("did not declare early return");
  }

  @Test
  void cancellingReleasesAWait() {
    rig.scripted(
        peripheral(),
        request -> {
          rig.cancelled.set(true);
          return null;
        });
    assertThatThrownBy(() -> rig.board.reset(ResetCause.POWER_ON))
        .hasMessageContaining("interrupted");
  }

  @Test
  void aPeerThatNeverPausesHasItsLaterEffectsAppliedLast() {
    rig.scripted(
        peripheral().addInputs(peripheral().getOutputs(0)),
        request -> {
          if (request.hasReset()) {
            return at(0).addEffects(output(0, number(1))).addEffects(output(0, number(2)));
          }
          return request.getInput().getValue().getNumber() == 1
              ? at(0).addEffects(output(0, number(3)))
              : at(0);
        });
    rig.board.connect("M.out", "M.out");
    List<String> log = rig.log("M.out");
    rig.board.reset(ResetCause.POWER_ON);
    assertThat(log).containsExactly("0=1.0", "0=2.0", "0=3.0");
  }
}
