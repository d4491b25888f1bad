package dev.zloop.fuzz.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.run.Run;
import dev.zloop.bridge.internal.recording.Recording;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** Recordings, read and then replayed. A replay starts no peer and opens no port. */
final class Recordings {
  private static final int MAGIC_BYTES = "zloop recording\n".length();
  private static final int HEAD_BYTES = 8;
  private static final int FRAMING_BYTES = 12;

  private static final String FIRMWARE =
      """
      reset: ld s, #0x1400
             mov.b #0x80, TIM0TSCR1
             ld d2, TIM0TCNT
             mov.w #54, SCI0BDH
             mov.b #0x0C, SCI0CR2
             st d0, SCI0DRL
      sleep: wai
             bra sleep
      """;
  private static final String COMMON =
      """
      version: 1
      part: zvc192
      firmware: app.s
      engine: interpreter
      replay: input.zrec
      """;
  private static final String SENSOR =
      "models: {room: {sensor: {port: absent, baud: 9600, fields: {temp: degC}}}}\n";

  private final Scratch scratch;
  private final Config withSensor;
  private final Config withRemoteTimer;

  Recordings(Scratch scratch) {
    this.scratch = scratch;
    scratch.write("app.s", FIRMWARE);
    withSensor = config(SENSOR + "stop: {for: 1s}");
    withRemoteTimer = config("models: {TIM0: remote}\nstop: {for: 30ms}");
  }

  private Config config(String more) {
    return Config.read(
        Features.keys(), List.of(scratch.write("bench.yaml", COMMON + more)), Map.of());
  }

  void replay(byte[] input) {
    Target.accepts(this::read, input);
    read(mended(input));
    boolean hasSensor = new String(input, StandardCharsets.ISO_8859_1).contains("room");
    Run.execute(hasSensor ? withSensor : withRemoteTimer, Terminal.silent(), new Cancellation());
  }

  private void read(byte[] bytes) {
    Path file = scratch.write("input.zrec", bytes);
    Recording.read(file);
  }

  /** Puts the checksums right, which would otherwise stop nearly every mutation. */
  private static byte[] mended(byte[] input) {
    ByteBuffer file = ByteBuffer.wrap(input.clone());
    long number = 0;
    for (int at = MAGIC_BYTES; at + FRAMING_BYTES <= input.length; ) {
      int length = file.getInt(at);
      var crc = new CRC32();
      crc.update(input, at, Integer.BYTES);
      file.putInt(at + Integer.BYTES, (int) crc.getValue());
      if (length < 0 || length > input.length - at - FRAMING_BYTES) {
        break;
      }
      crc.reset();
      crc.update(ByteBuffer.allocate(Long.BYTES).putLong(number++).array());
      crc.update(input, at + HEAD_BYTES, length);
      file.putInt(at + HEAD_BYTES + length, (int) crc.getValue());
      at += FRAMING_BYTES + length;
    }
    return file.array();
  }
}
