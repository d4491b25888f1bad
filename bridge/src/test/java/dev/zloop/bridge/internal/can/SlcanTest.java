package dev.zloop.bridge.internal.can;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.PseudoTerminal;
import dev.zloop.bridge.internal.serial.SerialLine;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.can.CanTester;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Joins links to a bus whose one controller only listens, and talks to them over real lines. */
@Timeout(30)
class SlcanTest {
  private final Scheduler scheduler = new Scheduler();
  private final Inbox inbox = new Inbox(scheduler::now);
  private final List<String> messages = new ArrayList<>();
  private final List<String> onBus = new ArrayList<>();
  private final CanBus bus = new CanBus(scheduler, warning -> messages.add(warning.text()));
  private final CanTester other = bus.addTester("other");
  private final Consumer<CanNode> controller = bus.join("ECU", scheduler, event -> {});
  private final StringBuffer heard = new StringBuffer();

  @TempDir Path folder;
  private SlcanLink link;
  private ByteLine peer;

  @BeforeEach
  void start() {
    controller.accept(new CanNode(CanNode.Mode.ERROR_ACTIVE, Time.micros(4), null));
    bus.observe(passage -> onBus.add(passage.frame().toString()));
  }

  @AfterEach
  void close() throws IOException {
    link.close();
    peer.close();
  }

  private void beAdapter() {
    link = open("pty:" + folder.resolve("can"));
    listen(SerialLine.open(folder.resolve("can").toString(), LineSettings.plain(115_200)));
  }

  private void beHost() {
    listen(PseudoTerminal.open(folder.resolve("usb")));
    link = open("serial:" + folder.resolve("usb"));
  }

  private SlcanLink open(String target) {
    return SlcanLink.open("SLCAN", SlcanLink.parse(target), bus, inbox, messages::add);
  }

  private void listen(ByteLine line) {
    peer = line;
    new Thread(
            () -> {
              byte[] buffer = new byte[256];
              try {
                for (int count; (count = line.read(buffer)) >= 0; ) {
                  heard.append(new String(buffer, 0, count, StandardCharsets.US_ASCII));
                }
              } catch (IOException e) {
                heard.append("(hung up)");
              }
            })
        .start();
  }

  private void log(String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.US_ASCII);
    for (int done = 0; done < bytes.length; ) {
      done += peer.write(bytes, done, bytes.length - done);
    }
  }

  private void runUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean() && !inbox.isCancelled()) {
      inbox.await(Duration.ofMillis(2));
      inbox.drain();
      scheduler.advanceTo(scheduler.now() + Time.millis(1));
      link.flush();
    }
  }

  private void expect(String text) {
    runUntil(() -> heard.length() >= text.length());
    assertThat(heard.toString()).isEqualTo(text);
    heard.setLength(0);
  }

  @Test
  void adapterAnswersEachCommandAndCarriesFramesOnlyWhileOpen() throws IOException {
    beAdapter();
    other.send(CanFrame.parse("001#"));
    scheduler.advanceTo(Time.millis(1));
    log("t1230\rC\rs011C\rO\rV\rS4\rt12321\rt8000\r" + "?".repeat(100) + "\r");
    expect("\7\r\r\rV0101\r\7\7\7\7");
    log("t1232aa55\r\nT18DA87F1101\rr7FF8\r");
    expect("z\rZ\rz\r");
    runUntil(() -> onBus.size() == 4);
    assertThat(onBus).containsExactly("001#", "123#AA55", "18DA87F1#01", "7FF#R8");
    other.send(CanFrame.parse("00112233#1122"));
    other.send(CanFrame.parse("00000001#R1"));
    expect("T0011223321122\rR000000011\r");
  }

  @Test
  void adapterAtAnotherRateHearsNothingAndIsReported() throws IOException {
    beAdapter();
    log("S6\rO\r");
    expect("\r\r");
    other.send(CanFrame.parse("001#"));
    runUntil(() -> !onBus.isEmpty());
    log("N\r");
    expect("NZLOP\r");
    assertThat(messages).anyMatch(text -> text.contains("SLCAN is set to 500 kbit/s"));
  }

  @Test
  void hostOpensTheAdapterAtTheFirmwaresRateAndCopiesFramesBothWays() throws IOException {
    beHost();
    expect("\rC\rS5\rO\r");
    log("\7\7\r\rt1231AA\rz\rT000000020EA5F\r");
    runUntil(() -> onBus.size() == 2);
    assertThat(onBus).containsExactly("123#AA", "00000002#");
    assertThat(messages).isEmpty();
    other.send(CanFrame.parse("321#0102"));
    expect("t32120102\r");
    log("\7");
    runUntil(() -> !messages.isEmpty());
    assertThat(messages).singleElement().asString().contains("the adapter refused");
    controller.accept(new CanNode(CanNode.Mode.ERROR_ACTIVE, Time.micros(2), null));
    expect("C\rS6\rO\r");
  }

  @Test
  void hostFailsAtARateThatSlcanLacks() {
    beHost();
    controller.accept(new CanNode(CanNode.Mode.ERROR_ACTIVE, Time.micros(5), null));
    assertThatThrownBy(link::flush)
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("200 kbit/s");
  }

  @Test
  void hostNamesARefusedRateAndABusErrorAndKeepsTheFrameAfterABell() throws IOException {
    beHost();
    expect("\rC\rS5\rO\r");
    log("\r\r?\7t1230\r\re1a\r");
    runUntil(() -> messages.size() == 2 && !onBus.isEmpty());
    assertThat(messages.get(0)).contains("refused to open at 250 kbit/s");
    assertThat(messages.get(1)).contains("errors on the real bus");
    assertThat(onBus).containsExactly("123#");
  }

  @Test
  void adapterTakesEverySettingThatPassesAllFrames() throws IOException {
    beAdapter();
    log("X1\rM12345678\rmffffffff\rm00000000\rX0\r");
    expect("\r\r\r\7\7");
  }

  @Test
  void framesThatAnAdapterNeverTookAreAFailure() {
    peer = PseudoTerminal.open(folder.resolve("usb"));
    link = open("serial:" + folder.resolve("usb"));
    for (int frame = 0; frame < 20_000; frame++) {
      link.forward(CanFrame.parse("123#1122334455667788"));
    }
    link.close();
    assertThatThrownBy(inbox::throwUnreportedFailure)
        .hasMessageContaining("could not be delivered");
  }

  @Test
  void hostTakesWhatACanablePrints() throws IOException {
    beHost();
    expect("\rC\rS5\rO\r");
    log(
        "r125100\rr12680000000000000000\rb123F"
            + "00".repeat(64)
            + "\rt127A0102030405060708AABB\r");
    runUntil(() -> onBus.size() == 3);
    assertThat(onBus).containsExactly("125#R1", "126#R8", "127#0102030405060708_A");
    assertThat(messages).singleElement().asString().contains("CAN FD");
  }

  @Test
  void hostSaysWhatASilentAdapterMayMakeOfItsRate() {
    beHost();
    controller.accept(new CanNode(CanNode.Mode.ERROR_ACTIVE, Time.nanos(1250), null));
    expect("\rC\rS7\rO\r");
    link.close();
    assertThat(messages).singleElement().asString().contains("never confirmed 800", "750 kbit/s");
  }
}
