package dev.zloop.bridge.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingTest {
  private static final int ENTRIES = 5;

  @TempDir Path folder;
  private final List<Integer> ends = new ArrayList<>();
  private byte[] whole;

  /** Entry n, from 1, holds the byte n at n microseconds. */
  @BeforeEach
  void record() throws IOException {
    Path path = folder.resolve("whole.zrec");
    try (var recorder = new Recorder(path, Time.NEVER)) {
      Track track = new Journal(recorder, null).track("line");
      recorder.open();
      for (int n = 1; n <= ENTRIES; n++) {
        track.entered(Time.micros(n), new byte[] {(byte) n}, false);
        recorder.flush();
        ends.add((int) Files.size(path));
      }
    }
    whole = Files.readAllBytes(path);
  }

  private Recording read(byte[] bytes) throws IOException {
    return Recording.read(Files.write(folder.resolve("other.zrec"), bytes));
  }

  @Test
  void fileCutAnywhereIsUsableUpToItsLastWholeEntry() throws IOException {
    for (int length = 0; length <= whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      long entries = ends.stream().filter(end -> end <= cut.length).count();
      if (entries == 0) {
        assertThatThrownBy(() -> read(cut)).isInstanceOf(InputException.class);
      } else {
        assertThat(read(cut).end()).isEqualTo(Time.micros(entries));
        assertThat(read(cut).stop()).isEmpty();
      }
    }
  }

  @Test
  void everyFlippedBitIsRefused() {
    for (int bit = 0; bit < whole.length * Byte.SIZE; bit++) {
      byte[] damaged = whole.clone();
      damaged[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
      assertThatThrownBy(() -> read(damaged))
          .hasMessageContaining(bit < 16 * Byte.SIZE ? "not a recording" : "damaged at byte");
    }
  }

  @Test
  void missingEntryIsRefused() {
    var rest = new ByteArrayOutputStream();
    rest.write(whole, 0, ends.get(1));
    rest.write(whole, ends.get(2), whole.length - ends.get(2));
    assertThatThrownBy(() -> read(rest.toByteArray()))
        .hasMessageContaining("damaged at byte " + ends.get(1) + ",");
  }

  @Test
  void laterFormatIsNamed() {
    // A header (field 3) of two bytes, whose format (field 1) is 2.
    byte[] entry = {0x1A, 2, 0x08, 2};
    var file = ByteBuffer.allocate(32).put("zloop recording\n".getBytes(StandardCharsets.US_ASCII));
    file.putInt(4).putInt(crc(new byte[] {0, 0, 0, 4})).put(entry);
    file.putInt(crc(ByteBuffer.allocate(12).putLong(0).put(entry).array()));
    assertThatThrownBy(() -> read(file.array())).hasMessageContaining("has format 2");
  }

  @Test
  void entryPast16MiBIsRefusedByItsLength() {
    byte[] length = {1, 0, 0, 1};
    var file = ByteBuffer.allocate(whole.length).put(whole).position(ends.get(1));
    file.put(length).putInt(crc(length));
    assertThatThrownBy(() -> read(file.array())).hasMessageContaining("limit of 16 MiB");
  }

  private static int crc(byte[] bytes) {
    var crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
