package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Opens the samples in compatibility/samples, and then the same as a later version. */
class StoredFormatsTest {
  private static final String ONLY_VERSION_1 = "1, the only version";

  @TempDir Path folder;

  @BeforeEach
  void copySamples() throws IOException {
    try (Stream<Path> samples = Files.list(Command.ROOT.resolve("compatibility/samples"))) {
      for (Path sample : samples.toList()) {
        Files.copy(sample, folder.resolve(sample.getFileName()));
      }
    }
  }

  @Test
  void benchFileAndReport() throws IOException {
    Command run = Command.zloopWithInput("abc", "run", file("bench.yaml"));

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).isEqualTo("abc");
    assertThat(run.err()).contains("expectations: 4 of 4 passed", "checks: 1 of 1 passed");
    assertThat(file("run.csv")).hasContent("time_s,PP1,PP2\n0,1,0\n0.0025,0,1\n0.005,0,1\n");
    assertThat(keys("run.json")).containsAll(keys("report.json"));

    replace("bench.yaml", "version: 1", "version: 2\nnew-key: 1");
    assertRefused(Command.zloop("run", file("bench.yaml")), "bench.yaml:1", ONLY_VERSION_1);
  }

  @Test
  void partFile() throws IOException {
    assertThat(Command.zloop("parts", file("part.yaml")).out())
        .contains("SAMPLE", "RAM, 8 KiB", "EEPROM, 512 B", "SCI2@0x0720", "sci2=26", "LAMP=PP0")
        .doesNotContain("SPI1@");

    replace("part.yaml", "version: 1", "version: 2\nnew-key: 1");
    assertRefused(Command.zloop("parts", file("part.yaml")), "part.yaml:1", ONLY_VERSION_1);
  }

  @Test
  void recording() throws IOException {
    Object[] replay = {"run", file("recorded.yaml"), "--replay", file("recording.zrec")};
    Command run = Command.zloop(replay);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).isEqualTo("abc");
    assertThat(run.err()).contains("no difference", "stopped at 5.000 ms");

    byte[] header =
        RecordEntry.newBuilder()
            .setHeader(RecordHeader.newBuilder().setFormat(2))
            .build()
            .toByteArray();
    byte[] magic = "zloop recording\n".getBytes(StandardCharsets.US_ASCII);
    ByteBuffer later = ByteBuffer.allocate(magic.length + header.length + 3 * Integer.BYTES);
    later.put(magic).putInt(header.length);
    later.putInt(crc(ByteBuffer.allocate(Integer.BYTES).putInt(header.length).array()));
    later.put(header).putInt(crc(new byte[Long.BYTES], header));
    Files.write(file("recording.zrec"), later.array());
    assertRefused(Command.zloop(replay), "recording.zrec", "has format 2");
  }

  @Test
  void flashFileWithEccErrors() throws IOException {
    Path flash = file("flash-damaged.s19");
    String damage = Files.readAllLines(flash).get(1);

    assertThat(Command.zloop("run", file("swept.yaml"), "--nvm", flash).err())
        .contains("ECC errors in 2 words, from 0x100010");
    assertThat(Files.readAllLines(flash)).contains(damage);
  }

  @Test
  void flashFile() throws IOException {
    Path flash = file("flash.s19");
    List<String> lines = Files.readAllLines(flash);
    Object[] run = {"run", file("swept.yaml"), "--nvm", flash, "--dump", "0x100010:2"};

    assertThat(Command.zloop(run).err()).contains("0x100010  CA FE");

    byte[] header = HexFormat.of().parseHex(lines.get(0).substring("S0".length()));
    header[new String(header, StandardCharsets.ISO_8859_1).indexOf(" 1 ") + 1]++;
    header[header.length - 1]--;
    String first = "S0" + HexFormat.of().withUpperCase().formatHex(header);
    String later = String.join("\n", lines).replace(lines.get(0), first);
    Files.writeString(flash, later);
    assertRefused(Command.zloop(run), "flash.s19", "not in version 1");
    assertThat(flash).hasContent(later);
  }

  @Test
  void schedule() throws IOException {
    Object[] replay = {"run", file("swept.yaml"), "--schedule", file("schedule.yaml")};
    assertThat(Command.zloop("run", file("swept.yaml")).status()).isZero();
    Command run = Command.zloop(replay);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("no tick comes").containsPattern("stopped at 10\\d\\.\\d+ us");

    replace("schedule.yaml", "schedule-version: 1", "schedule-version: 2\nnew-key: 1");
    assertRefused(Command.zloop(replay), "schedule.yaml:3", ONLY_VERSION_1);
  }

  @Test
  void shards() throws IOException {
    Object[] merge = {
      "sweep",
      "--merge",
      file("shard-1.json"),
      file("shard-2.json"),
      "--schedules",
      file("found"),
      "--report",
      file("all.json")
    };
    Command run = Command.zloop(merge);

    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.out() + run.err()).contains("2 of 2 schedules", "no tick comes");
    assertThat(file("found/expectation-1.yaml")).content().contains("at: 1.600001us");
    assertThat(keys("all.json")).containsAll(keys("shard-1.json"));

    replace("shard-2.json", "\"sweep_version\" : 1", "\"sweep_version\" : 2");
    assertRefused(Command.zloop(merge), "shard-2.json", ONLY_VERSION_1);
  }

  @Test
  void reportOfACheck() throws IOException {
    Object[] merge = {"check", "--merge", file("check.json"), "--schedules", file("found")};
    Command run = Command.zloop(merge);

    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.err()).contains("confirmed: read and then clear of pulses", "at most 34 bytes");
    assertThat(file("found/read-then-clear-pulses-main-tim0ch0-in-work.yaml"))
        .content()
        .contains("request: 'tim0ch0'");

    replace("check.json", "\"check_version\" : 1", "\"check_version\" : 2");
    assertRefused(Command.zloop(merge), "check.json", ONLY_VERSION_1);
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  private void replace(String name, String text, String other) throws IOException {
    Files.writeString(file(name), Files.readString(file(name)).replace(text, other));
  }

  private List<String> keys(String json) throws IOException {
    var reader = new Load(LoadSettings.builder().build());
    return paths("", reader.loadFromString(Files.readString(file(json)))).toList();
  }

  private static Stream<String> paths(String path, Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .flatMap(entry -> paths(path + "." + entry.getKey(), entry.getValue()));
    }
    return value instanceof List<?> list
        ? list.stream().flatMap(item -> paths(path + "[]", item))
        : Stream.of(path);
  }

  private static int crc(byte[]... parts) {
    var crc = new CRC32();
    Stream.of(parts).forEach(crc::update);
    return (int) crc.getValue();
  }

  private static void assertRefused(Command run, String... words) {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }
}
