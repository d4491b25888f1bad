package dev.zloop.bench.internal.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseTest {
  private static final Path DBC = Path.of("../fuzz/inputs/dbc/body.dbc");
  private static final Path LDF = Path.of("../fuzz/inputs/ldf/fan.ldf");

  @TempDir Path folder;

  private static Map<String, Double> decode(Message message, long data) {
    return message.signals().stream()
        .filter(signal -> signal.isPresent(data))
        .collect(Collectors.toMap(Signal::name, signal -> signal.physical(signal.extract(data))));
  }

  private Path changed(Path file, String from, String to) throws IOException {
    return Files.writeString(folder.resolve("changed"), Files.readString(file).replace(from, to));
  }

  @Test
  void dbcGivesOrdersSignsScalesAndFloats() {
    Message command = DbcReader.read(DBC).messages().get(0);
    // 0xFFE is -2, and 1.5f is 0x3FC00000.
    assertThat(decode(command, 0xFFE0_0200_0000_C03FL))
        .isEqualTo(Map.of("Speed", -11.0, "Gear", 2.0, "Gain", 1.5));
    assertThat(command.period()).isEqualTo(Time.millis(10));
    assertThat(command.signals().get(1).valueNames()).containsEntry("Drive", 2.0);
    assertThat(command.signals().get(1).start()).isOne();
  }

  @Test
  void multiplexersNestAndCanFdIsLeftOut() {
    Database database = DbcReader.read(DBC);
    Message pages = database.messages().get(1);
    assertThat(List.of(pages.id(), pages.extended())).containsExactly(0x211, true);
    assertThat(decode(pages, 0x3077L << 48)).isEqualTo(Map.of("Page", 0.0, "Volts", 11.9));
    assertThat(decode(pages, 0x3177L << 48))
        .isEqualTo(Map.of("Page", 1.0, "Sub", 3.0, "Deep", 119.0));
    assertThat(decode(pages, 0x4177L << 48)).isEqualTo(Map.of("Page", 1.0, "Sub", 4.0));
    assertThat(database.leftOut().values()).containsExactly(List.of("Wide"));
  }

  @Test
  void signalLiesWhereAWalkOverItsBitsPutsIt() {
    var random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      int size = 1 + random.nextInt(64);
      var place = new Signal.Place(random.nextInt(65 - size), size, random.nextBoolean());
      var signal = new Signal("s", place, Encoding.PLAIN, 0, null);
      long data = random.nextLong();
      byte[] bytes = ByteBuffer.allocate(8).putLong(data).array();
      long expected = 0;
      for (int i = 0; i < size; i++) {
        int at = place.offset() + i;
        long bit = bytes[at / 8] >> (place.isBigEndian() ? 7 - at % 8 : at % 8) & 1;
        expected |= bit << (place.isBigEndian() ? size - 1 - i : i);
      }
      assertThat(signal.extract(data)).isEqualTo(expected);
      assertThat(signal.insert(signal.insert(data, ~expected), expected)).isEqualTo(data);
    }
  }

  @Test
  void valueIsRoundedAndLimited() {
    Signal speed = DbcReader.read(DBC).messages().get(0).signals().get(0);
    assertThat(Stream.of(-11.1, 1013.5, 5000.0, -5000.0).map(speed::raw))
        .containsExactly(0xFFEL, 0x7FFL, 0x7FFL, 0x800L);
    assertThat(Stream.of(1013.5, 1014.0).map(speed::holds)).containsExactly(true, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void windowsFormsReadAsCleanOnes(String charset) throws IOException {
    Path file = folder.resolve("windows");
    Files.writeString(
        file,
        Files.readString(DBC).replace("\n", " \r\n\r\n").replace("Two", "5\" by °"),
        Charset.forName(charset));
    assertThat(DbcReader.read(file)).isEqualTo(DbcReader.read(DBC));
    Files.writeString(
        file, Files.readString(LDF).replace("\n", "\t\r\n"), Charset.forName(charset));
    assertThat(LdfReader.read(file)).isEqualTo(LdfReader.read(LDF));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      dbc ! (0.5,-10)  ! (0,5,-10)    ! :8: expected ")"
      dbc ! SG_ Gear : ! SG Gear :    ! :9: expected a keyword
      dbc ! 16|2@1     ! 16|2@2       ! :9: the byte order
      ldf ! 19.2       ! 19,2         ! :4: LIN_speed needs one number
      ldf ! 254, 10,   ! 254, 0,5,    ! each with four numbers
      ldf ! Body, Fan; ! Body, Fan    ! :7: a semicolon is missing after Speed
      ldf ! Speed, 2;  ! Sped, 2;     ! :12: there is no signal Sped
      ldf ! 0x22       ! 0x40         ! :14: the identifier of Lamp
      """)
  void mistakeIsNamedWithItsLine(String kind, String from, String to, String message)
      throws IOException {
    Path file = changed(kind.equals("dbc") ? DBC : LDF, from, to);
    Function<Path, ?> reader = kind.equals("dbc") ? DbcReader::read : LdfReader::read;
    assertThatThrownBy(() -> reader.apply(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void ldfGivesArraysRangesAndChecksums() throws IOException {
    Ldf ldf = LdfReader.read(LDF);
    List<Message> frames = ldf.database().messages();
    assertThat(decode(frames.get(0), 0x0710L << 48)).isEqualTo(Map.of("Speed", 1025.0));
    assertThat(decode(frames.get(1), 0x000708L << 40))
        .isEqualTo(Map.of("Serial[0]", 7.0, "Serial[1]", 8.0));
    Signal light = frames.get(2).signals().get(0);
    assertThat(Stream.of(50L, 110L).map(light::physical)).containsExactly(150.0, 300.0);
    assertThat(Stream.of(150.0, 300.0, light.valueNames().get("error")).map(light::raw))
        .containsExactly(50L, 110L, 255L);
    assertThat(frames.get(2).length()).isEqualTo(4);
    assertThat(ldf.classic()).containsExactly(0x22);
  }

  @Test
  void commandsBecomeMasterRequests() {
    assertThat(LdfReader.read(LDF).tables().get("Setup").slots())
        .map(slot -> LinProtocol.spell(slot.command()))
        .containsExactly(
            "01 06 B0 34 12 78 56 21",
            "21 06 B7 01 11 F0 FF FF",
            "21 06 B1 34 12 02 01 50",
            "21 01 B6 FF FF FF FF FF",
            "01 02 03 04 05 06 07 08");
  }
}
