package dev.zloop.bridge.internal.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineParserTest {
  private static final List<SensorSpec.Field> ROOM =
      List.of(
          new SensorSpec.Field("temperature", "degC", 0), new SensorSpec.Field("humidity", "%", 0));

  private static Map<Integer, Double> parse(String line, SensorSpec.Field... fields) {
    return new LineParser(fields.length == 0 ? ROOM : List.of(fields), null).parse(line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Humidity: 51.00%  Temperature: 21.50°C 70.70°F  Heat index: 21.04°C 69.87°F",
        "Humidity: 51.00 %\tTemperature: 70.70 *F 21.50 *C\tHeat index: 21.04 *C 69.87 *F",
        "Temperature: 21.5 C Target Temperature: 25 C Humidity: 51",
        "Humidity: 51 Target Temperature: 25 Temperature: 21.5",
        "Temperature = 21.5 deg C (70.7 deg F) | Humidity = 51 %RH |",
        "Temperature: 21.5C / 70.7F - Humidity: 51%",
        "Temperature (F): 70.7, Temperature (C): 21,5, Humidity [%]: 51",
        "pressure: 1013 hPa temperature: 21.5 state: idle humidity: 51",
        "time: 12:30:05 A0:12 temperature:21.5 humidity:51",
        "| 21.5 | 51 |",
        "[21.5, 51]",
        "{\"target\": {\"temperature\": 25}, \"Temperature\": 21.5, \"humidity\": \"51 %\", \"ok\": true}"
      })
  void readsWhatSketchesPrint(String line) {
    assertThat(parse(line)).isEqualTo(Map.of(0, 21.5, 1, 51.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      Target Temperature: 25            ! none of the fields
      Temperature: 70.7°F               ! "70.7°F" for temperature, which is not in degC
      Temperature (K): 294              ! is not in degC
      Temperature: 21 22                ! not one number
      Temperature: 21.5.2               ! not one number
      Temperature: 20-22 C              ! not one number
      Temperature: 21 or so, Humidity: 5 ! "21 or so"
      Humidity: nan% Temperature: 21    ! is no number
      {"temperature": null}             ! is no number
      {"temperature": 21,5}             ! JSON
      {"temperature": 21.5              ! JSON
      $GPGGA,1,2*00                     ! checksum
      """)
  void saysWhereReadingStopped(String line, String reason) {
    assertThatThrownBy(() -> parse(line))
        .isInstanceOf(Unreadable.class)
        .hasMessageContaining(reason);
  }

  @Test
  void labelsMayBeWordsOrPaths() {
    assertThat(parse("Heat Index: 21°C 69.8°F", new SensorSpec.Field("heat_index", "°F", 0)))
        .isEqualTo(Map.of(0, 69.8));
    assertThat(
            parse("{\"imu\":{\"acc\":[1,2.5]}}", new SensorSpec.Field("y", "g", 0, "imu.acc[1]")))
        .isEqualTo(Map.of(0, 2.5));
  }

  @Test
  void nmeaGivesDegreesAndNothingWithoutAFix() {
    SensorSpec.Field[] fields = {
      new SensorSpec.Field("latitude", "deg", 0),
      new SensorSpec.Field("longitude", "°", 0),
      new SensorSpec.Field("speed", "km/h", 0),
      new SensorSpec.Field("geoid", "m", 0, "GGA.11")
    };
    assertThat(parse("$GNRMC,123519,A,4830.000,S,01115.000,W,010.0,084.4,230394,,", fields))
        .isEqualTo(Map.of(0, -48.5, 1, -11.25, 2, 18.52));
    assertThat(parse("$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47", fields))
        .containsEntry(3, 46.9);
    assertThatThrownBy(() -> parse("$GPRMC,123519,V,4830.000,S,01115.000,W,0,0,230394,,", fields))
        .isInstanceOf(Unreadable.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"T(\\S+) H(\\d+)", "T(?P<temperature>\\S+) (H|RH)(?<Humidity>\\d+)"})
  void patternGivesAGroupToEachField(String pattern) {
    assertThat(new LineParser(ROOM, new LinePattern(pattern, ROOM)).parse("#7 T21.5 H51"))
        .isEqualTo(Map.of(0, 21.5, 1, 51.0));
  }

  @Test
  void patternCannotHangTheRun() {
    var parser = new LineParser(ROOM, new LinePattern("(.*)(.*).*.*.*.*x", ROOM));
    assertThatThrownBy(() -> parser.parse("1".repeat(1000))).hasMessageContaining("steps");
    assertThatThrownBy(() -> new LinePattern("(.*)", ROOM))
        .hasMessageContaining("1 group for 2 fields");
  }
}
