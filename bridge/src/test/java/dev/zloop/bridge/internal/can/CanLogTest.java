package dev.zloop.bridge.internal.can;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CanLogTest {
  @TempDir Path folder;

  private CanLog read(String text) throws IOException {
    return CanLog.read(Files.writeString(folder.resolve("in.log"), text), "");
  }

  @Test
  void datesCountFromTheFirstLineAndSmallTimesStandAsTheyAre() throws IOException {
    assertThat(read("(1700000000.999999) vcan0 123#01\n(1700000001.000001) vcan0 123#02").entries())
        .extracting(CanLog.Entry::time)
        .containsExactly(0L, Time.micros(2));
    assertThat(read("(0000000002.500000) can0 123#01").entries())
        .extracting(CanLog.Entry::time)
        .containsExactly(Time.millis(2500));
  }

  @Test
  void untidyFileReadsAsACleanOne() throws IOException {
    CanLog untidy =
        read(
            "\uFEFF# a trace\r\n\r\n  (0,5)\tCAN0  1ab#de.ad R \r\n(0.55) can0 20000080#0000000000000000\r\n(0.6) can0 00000001#r T\r\n");
    assertThat(untidy.entries())
        .isEqualTo(read("(0.5) can0 1AB#DEAD\n(0.6) can0 00000001#R\n").entries());
    assertThat(untidy.errorFrames()).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      can0  123   [2]  11         | ends before a data byte
          can0  123   [1]  11 22      | more bytes
          hello                       | not a line of candump
      (2.0) can0 800#00           | does not fit in 11 bits
      (2.0) can0 123#1            | not a CAN frame
      (2.0) can1 123#             | mixes the channels can0 and can1
      (0.5) can0 123#             | before that of an earlier frame
      (1700000000.0) can0 123#    | more than 100 days
      """)
  void mistakeIsNamedWithItsLine(String line, String cause) {
    assertThatThrownBy(() -> read("(1.0) can0 123#\n\n" + line))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("in.log:3: ", cause);
  }

  @Test
  void lineHasTheFormOfCandump() {
    assertThat(CanLog.line(Time.nanos(12_000_345_999L), CanFrame.parse("00112233#0a")))
        .isEqualTo("(0000000012.000345) can0 00112233#0A\n");
  }

  private static final List<CanLog.Entry> TWO_FRAMES =
      List.of(
          new CanLog.Entry(Time.millis(10), CanFrame.parse("123#1122")),
          new CanLog.Entry(Time.millis(20), CanFrame.parse("00123456#R3")));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date Mon Jan 5\nbase hex timestamps absolute\n0.01 1 123 Rx d 2 11 22\n0.015 1 Statistic: D 0\n0.02 1 123456x Tx r 3",
        "base dec timestamps relative\n0,004 Start of measurement\n0,006 1 291 Rx d 2 17 34\n0,01 1 Door Tx r 3 Length = 0 ID = 1193046x",
        "base hex\n0.01 CANFD 1 Rx 123 Name 0 0 2 2 11 22 100 60 0 0\n0.015 CANFD 1 Rx 5 1 0 1 1 00 100 60 3000 0\n0.02 CANFD 1 Rx 123456x 0 0 3 0 100 60 10 0",
        ";####\n1) 10 0123 2 11 22\n2) 12 FFFFFFFF 4 00 00 00 08 BUSHEAVY\n3) 20 00123456 3 RTR",
        ";$FILEVERSION=1.3\n1) 10.0 1 Rx 0123 - 2 11 22\n2) 20.0 1 Tx 00123456 - 3 RTR",
        ";$FILEVERSION=2.0\n;$COLUMNS=N,O,T,I,d,l,D\n1 10.000 DT 0123 Rx 2 11 22\n2 11.0 ST Rx 00 00 00 08\n3 20.000 RR 00123456 Rx 3",
        " (1767603600.010000)  can0  123   [2]  11 22   '.\"'\n (1767603600.020000)  can0  00123456   [3]  remote request",
        " (2026-01-05 09:00:00.010000)  can0  RX - -  123   [2]  11 22\n (2026-01-05 09:00:00.020000)  can0  00123456   [3]  remote request"
      })
  void everyTextFormatGivesTheSameFrames(String log) throws IOException {
    assertThat(read(log).entries()).isEqualTo(TWO_FRAMES);
    Path windows =
        Files.writeString(
            folder.resolve("w.log"), log.replace("\n", "\r\n\r\n"), StandardCharsets.UTF_16);
    assertThat(CanLog.read(windows, "").entries()).isEqualTo(TWO_FRAMES);
  }

  @Test
  void channelIsChosenAndCanFdIsCounted() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("in.log"), "(1) can0 100#\n(2) can1 200#\n(3) can1 300##1AA\n");
    assertThat(CanLog.read(file, "can1"))
        .isEqualTo(
            new CanLog(List.of(new CanLog.Entry(Time.seconds(2), CanFrame.parse("200#"))), 0, 1));
    assertThatThrownBy(() -> CanLog.read(file, "can2")).hasMessageContaining("can0, can1");
  }

  @Test
  void differencesOnTheScreenAreNotTakenForTimes() {
    assertThatThrownBy(() -> read("(000.010000) can0 123 [0]\n(000.009000) can0 123 [0]"))
        .hasMessageContaining("-td");
  }

  private static ByteBuffer blfObject(int type, int header, int size) {
    return ByteBuffer.allocate(size)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("LOBJ".getBytes(StandardCharsets.US_ASCII))
        .putShort((short) header)
        .putShort((short) 1)
        .putInt(size)
        .putInt(type);
  }

  @Test
  void blfObjectMayBeCutAnywhereBetweenContainers() throws IOException {
    byte[] objects =
        ByteBuffer.allocate(96)
            .put(
                blfObject(1, 32, 48)
                    .putLong(2)
                    .putLong(10_000_000)
                    .putInt(0x02000001)
                    .putInt(0x123)
                    .putLong(0x2211)
                    .array())
            .put(
                blfObject(86, 32, 48)
                    .putLong(1)
                    .putLong(2000)
                    .putInt(0x03800001)
                    .putInt(0x80123456)
                    .array())
            .array();
    for (int cut = 1; cut < objects.length; cut++) {
      var packed = new ByteArrayOutputStream();
      try (var out = new java.util.zip.DeflaterOutputStream(packed)) {
        out.write(objects, cut, objects.length - cut);
      }
      var blf = new ByteArrayOutputStream();
      blf.write("LOGG\b\0\0\0".getBytes(StandardCharsets.US_ASCII));
      blf.write(blfObject(10, 16, 32 + cut).position(32).put(objects, 0, cut).array());
      blf.write(new byte[cut % 4]);
      Path first = Files.write(folder.resolve("first.blf"), blf.toByteArray());
      blf.write(
          blfObject(10, 16, 32 + packed.size())
              .putShort((short) 2)
              .position(32)
              .put(packed.toByteArray())
              .array());
      assertThat(
              CanLog.read(Files.write(folder.resolve("in.blf"), blf.toByteArray()), "").entries())
          .isEqualTo(TWO_FRAMES);
      if (cut > 60) {
        assertThatThrownBy(() -> CanLog.read(first, "")).hasMessageContaining("cut short");
      }
    }
  }
}
