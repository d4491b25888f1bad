package dev.zloop.peripherals.internal.can;

import static dev.zloop.peripherals.internal.can.CanRig.BIT;
import static dev.zloop.peripherals.internal.can.CanRig.BTR0;
import static dev.zloop.peripherals.internal.can.CanRig.CTL0;
import static dev.zloop.peripherals.internal.can.CanRig.CTL1;
import static dev.zloop.peripherals.internal.can.CanRig.IDAC;
import static dev.zloop.peripherals.internal.can.CanRig.NORMAL;
import static dev.zloop.peripherals.internal.can.CanRig.RFLG;
import static dev.zloop.peripherals.internal.can.CanRig.RIER;
import static dev.zloop.peripherals.internal.can.CanRig.TAAK;
import static dev.zloop.peripherals.internal.can.CanRig.TARQ;
import static dev.zloop.peripherals.internal.can.CanRig.TBSEL;
import static dev.zloop.peripherals.internal.can.CanRig.TFLG;
import static dev.zloop.peripherals.internal.can.CanRig.TIER;
import static dev.zloop.peripherals.internal.can.CanRig.TXERR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.internal.can.CanTester;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MscanTest {
  private final CanRig rig = new CanRig();
  private final CanTester tester = rig.bus.addTester("tester");

  @Test
  void leavesInitialisationAfterAHandshakeAndJoinsAfterElevenBits() {
    var node = rig.add();
    assertThat(List.of(node.read(CTL0), node.read(CTL1), node.read(TFLG)))
        .containsExactly(0x01, 0x11, 0x07);
    node.configure(NORMAL).write(RIER, 1).write(CTL0, 0);
    assertThat(node.read(CTL1)).isEqualTo(NORMAL | 1);
    rig.run(11);
    assertThat(node.read(CTL1)).isEqualTo(NORMAL);
    assertThat(node.read(CTL0)).isZero();
    rig.run(1);
    assertThat(node.read(CTL0)).isEqualTo(0x10);
    assertThat(node.read(RIER)).as("held in initialisation mode").isZero();
    assertThat(node.write(BTR0, 9).read(BTR0)).as("locked outside it").isEqualTo(3);
  }

  @Test
  void saysWhyItCannotLeaveInitialisation() {
    var spent = rig.add().write(CTL1, 0x40).configure(NORMAL).write(CTL0, 0);
    var unclocked = rig.add().configure(0x80).write(CTL0, 0);
    rig.run(100);
    assertThat(spent.read(CTL1) & unclocked.read(CTL1) & 1).isOne();
    assertThat(rig.warnings)
        .satisfiesExactly(
            lost -> assertThat(lost).contains("CAN0CTL1.CANE ignores the write"),
            first -> assertThat(first).contains("CANE is 0"),
            second -> assertThat(second).contains("oscillator"));
  }

  @Test
  void identifiersLieInTheBuffersAsTheManualDrawsThem() {
    var node = rig.online();
    rig.bus.setPartner(true);
    tester.send(CanFrame.parse("18DA87F1#0102030405060708"));
    tester.send(CanFrame.parse("555#R3"));
    rig.run(300);
    assertThat(List.of(node.read(0x20, 4), node.read(0x28, 4), node.read(0x2C)))
        .containsExactly(0xC6DD0FE2, 0x05060708, 8);
    node.write(RFLG, 1);
    assertThat(List.of(node.read(0x20, 2), node.read(0x2C))).containsExactly(0xAAB0, 3);
    node.write(TBSEL, 6).writeLong(0x30, 0xC6DD0FE3).write(0x3C, 2);
    assertThat(node.read(TBSEL)).isEqualTo(2);
    node.write(TFLG, 2);
    rig.run(100);
    assertThat(rig.frames()).endsWith("18DA87F1#R2");
  }

  @Test
  void buffersLeaveByPriorityThenIndexAndBackToBack() {
    var node = rig.online();
    var other = rig.online();
    node.write(TIER, 7).queue(0, 1, 0xA0, 5).queue(1, 2, 0xA1, 4).queue(2, 0, 0xA2, 5);
    assertThat(node.requests("transmit")).isFalse();
    rig.run(200);
    assertThat(other.drain()).containsExactly(0xA1, 0xA0, 0xA2);
    assertThat(node.drain()).as("its own frames").isEmpty();
    assertThat(node.requests("transmit")).isTrue();
    var last = rig.passages.get(2);
    assertThat(last.time() - rig.passages.get(1).time()).isEqualTo((3 + last.frame().bits()) * BIT);
  }

  @Test
  void lowestIdentifierWinsAndStandardBeatsRemoteBeatsExtended() {
    var node = rig.online();
    rig.bus.setPartner(true);
    for (String frame : List.of("04000000#", "100#R", "101#")) {
      rig.bus.addTester(frame).send(CanFrame.parse(frame));
    }
    node.queue(0, 0x100, 1, 0);
    rig.run(400);
    assertThat(rig.frames()).containsExactly("100#01", "100#R", "04000000#", "101#");
  }

  @Test
  void sixthFrameOverrunsAndTheFirstFiveStay() {
    var node = rig.online().write(RIER, 0x03);
    IntStream.rangeClosed(1, 7).forEach(i -> tester.send(CanFrame.of(1, false, (byte) i)));
    rig.runUntil(() -> rig.passages.size() == 5);
    assertThat(List.of(node.requests("receive"), node.requests("error")))
        .containsExactly(true, false);
    rig.runUntil(() -> rig.passages.size() == 6);
    assertThat(node.requests("error")).isTrue();
    node.write(RFLG, 1);
    rig.run(100);
    assertThat(node.drain()).containsExactly(2, 3, 4, 5, 7);
  }

  @ParameterizedTest
  @CsvSource({
    // The codes are 24 60 C6 DD and C6 DD 0F E2, with only the last bit masked.
    "0, 123#, 0",
    "0, 18DA87F1#, 1",
    "0, 18DA87F1#R, 1",
    "0, 18DA87F0#, -1",
    "0, 123#R, -1",
    "1, 123#, 0",
    "1, 18DA8000#, 1",
    "1, 07F#, -1",
    "2, 307#, 1",
    "2, 18DA87F1#, 2",
    "2, 718#, 7",
    "2, 000#, -1",
    "3, 123#, -1"
  })
  void filtersShowTheLowestHit(int mode, String frame, int hit) {
    var node = rig.add().configure(NORMAL).write(IDAC, mode << 4);
    node.writeLong(0x10, 0x2460C6DD)
        .writeLong(0x14, 0)
        .writeLong(0x18, 0xC6DD0FE2)
        .writeLong(0x1C, 1)
        .start();
    tester.send(CanFrame.parse(frame));
    rig.run(100);
    assertThat(rig.frames()).as("acknowledged whatever the filters say").hasSize(1);
    assertThat((node.read(RFLG) & 1) == 0 ? -1 : node.read(IDAC) & 7).isEqualTo(hit);
  }

  @Test
  void abortTakesAWaitingFrameAndNotTheOneOnTheBus() {
    var node = rig.online();
    rig.online();
    node.queue(0, 1, 1, 0).queue(1, 2, 2, 1);
    rig.run(2);
    node.write(TARQ, 3);
    assertThat(List.of(node.read(TFLG), node.read(TAAK), node.read(TARQ))).containsExactly(6, 2, 1);
    rig.run(200);
    assertThat(List.of(node.read(TFLG), node.read(TAAK), node.read(TARQ))).containsExactly(7, 2, 0);
    assertThat(rig.frames()).containsExactly("001#01");
    assertThat(node.write(TFLG, 2).read(TAAK)).isZero();
  }

  @Test
  void everyQueuedFrameIsSentOnceOrAbortedWheneverTheAbortComes() {
    var node = rig.online();
    var other = rig.online();
    var random = new Random(3);
    int aborts = 0;
    for (int round = 0; round < 500; round++) {
      rig.passages.clear();
      other.queue(0, random.nextInt(2) * 0x20, 0, 0);
      for (int buffer = 0; buffer < 3; buffer++) {
        node.queue(buffer, 0x10, buffer, random.nextInt(3));
        rig.run(random.nextInt(12));
      }
      rig.run(random.nextInt(100));
      node.write(TARQ, random.nextInt(8));
      rig.run(300);
      int aborted = node.read(TAAK);
      aborts += Integer.bitCount(aborted);
      assertThat(node.read(TFLG)).isEqualTo(7);
      assertThat(other.drain())
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, 3).filter(i -> (aborted >> i & 1) == 0).boxed().toList());
    }
    assertThat(aborts).isBetween(100, 1000);
  }

  @Test
  void loopbackReceivesItsOwnFramesWithStampsAndLeavesTheBusAlone() {
    var node = rig.add().configure(NORMAL | 0x20).start().write(CTL0, 0x08);
    node.queue(0, 0x123, 0x5A, 0);
    rig.run(100);
    assertThat(node.read(0x2E, 2)).isEqualTo(11 + 1 + CanFrame.parse("123#5A").bits());
    assertThat(node.drain()).containsExactly(0x5A);
    assertThat(node.read(TFLG)).isEqualTo(7);
    assertThat(rig.bus.frames() + rig.bus.errorFrames()).isZero();
  }

  @Test
  void listenerReceivesAndNeitherAcknowledgesNorSends() {
    var listener = rig.add().configure(NORMAL | 0x10).start().queue(0, 1, 1, 0);
    var node = rig.online().queue(0, 2, 2, 0);
    rig.run(100);
    assertThat(List.of(listener.read(TFLG), node.read(TXERR))).containsExactly(7, 8);
    rig.bus.setPartner(true);
    rig.run(100);
    assertThat(listener.drain()).containsExactly(2);
  }

  @Test
  void sleepWaitsForItsFrameAndTheFrameThatWakesItIsNotReceived() {
    rig.bus.setPartner(true);
    var node = rig.online().write(RIER, 0x80).queue(0, 1, 1, 0).write(CTL0, 0x06);
    rig.run(30);
    assertThat(node.read(CTL1) & 2).isZero();
    rig.run(50);
    assertThat(node.read(CTL1) & 2).isEqualTo(2);
    node.set("stopped", true);
    tester.send(CanFrame.parse("002#02"));
    tester.send(CanFrame.parse("003#03"));
    rig.runUntil(() -> node.requests("wakeUp"));
    node.set("stopped", false);
    rig.run(200);
    assertThat(node.read(CTL1) & 2).isZero();
    assertThat(node.drain()).containsExactly(3);
  }

  @Test
  void sleeperWithoutWupeStaysAsleepUntilFirmwareWakesIt() {
    rig.bus.setPartner(true);
    var node = rig.online().write(CTL0, 0x02);
    tester.send(CanFrame.parse("002#02"));
    node.queue(0, 1, 1, 0);
    rig.run(200);
    assertThat(rig.frames()).containsExactly("002#02");
    node.write(CTL0, 0);
    rig.run(100);
    assertThat(rig.frames()).containsExactly("002#02", "001#01");
    assertThat(node.drain()).isEmpty();
  }

  @Test
  void nodeJoinsABusThatIsNeverIdle() {
    var late = rig.add();
    rig.online();
    IntStream.range(0, 10).forEach(i -> tester.send(CanFrame.of(1, false, (byte) i)));
    rig.run(20);
    late.configure(NORMAL).start();
    rig.run(200);
    assertThat(late.drain()).containsExactly(1, 2, 3);
  }
}
