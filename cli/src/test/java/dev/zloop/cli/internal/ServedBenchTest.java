package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.CpuRegisters;
import dev.zloop.proto.v1.ListPortsRequest;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.ReadMemoryRequest;
import dev.zloop.proto.v1.ReadPortRequest;
import dev.zloop.proto.v1.ReadRegistersRequest;
import dev.zloop.proto.v1.ResetRequest;
import dev.zloop.proto.v1.RunStatus;
import dev.zloop.proto.v1.StatusRequest;
import dev.zloop.proto.v1.UartData;
import dev.zloop.proto.v1.Value;
import dev.zloop.proto.v1.WriteMemoryRequest;
import dev.zloop.proto.v1.WritePortRequest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The control service with several ECUs, and its recordings. */
class ServedBenchTest {
  /** Shows {@code shown} on port P, and echoes SCI0. */
  private static final String FIRMWARE =
      """
              .bss
      shown:  .space 1
              .text
      reset:  ld s, #0x1400
              mov.w #54, SCI0BD
              mov.b #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2
              mov.b #0x0F, DDRP
              clr.b shown
      loop:   mov.b shown, PTP
              brclr.b PTIP, #4, 1f
              btgl.b shown, #3
      1:      brclr.b SCI0SR1, #SCI0SR1_RDRF, loop
      echo:   mov.b SCI0DRL, SCI0DRL
              bra loop
      crash:  st d2, 0xFF0410
      """;

  @TempDir Path folder;

  private Path bench(String keys) {
    write(folder.resolve("app.s"), FIRMWARE);
    return write(folder.resolve("bench.yaml"), "version: 1\npart: zvc64\nfirmware: app.s\n" + keys);
  }

  private static void show(Client client, String place, int value) {
    client.control.writeMemory(
        WriteMemoryRequest.newBuilder()
            .setPlace(place)
            .setData(ByteString.copyFrom(new byte[] {(byte) value}))
            .build());
  }

  private static boolean level(Client client, String pin) {
    return client
        .control
        .readPort(ReadPortRequest.newBuilder().setPort(pin).build())
        .getValue()
        .getLevel();
  }

  private static int address(Client client, String place) {
    return client
        .control
        .readMemory(ReadMemoryRequest.newBuilder().setPlace(place).setLength(1).build())
        .getAddress();
  }

  @Test
  void pcIsAtTheResetAddressBeforeTheFirstRunAndAfterAReset() {
    try (var client = new Client(bench(""))) {
      int reset = address(client, "reset");
      assertThat(client.control.getStatus(StatusRequest.getDefaultInstance()).getPc())
          .isEqualTo(reset);
      assertThat(client.runTo(Time.millis(1), "").getPc()).isNotEqualTo(reset);
      assertThat(client.control.reset(ResetRequest.getDefaultInstance()).getPc()).isEqualTo(reset);
      assertThat(
              client
                  .control
                  .readRegisters(ReadRegistersRequest.getDefaultInstance())
                  .getValuesMap())
          .containsEntry("PC", reset);
    }
  }

  @Test
  void namesStartWithTheirEcu() {
    try (var client = new Client(bench("ecus: {a: {}, b: {}}\nwires: [a.PP0 -> b.PP5]"))) {
      client.runTo(Time.millis(1), "");
      show(client, "a.shown", 1);
      client.control.sendUart(
          UartData.newBuilder().setUart("b.SCI0").setData(ByteString.copyFromUtf8("x")).build());

      RunStatus stop = client.runTo(Time.millis(5), "b.echo");

      assertThat(stop.getEcu()).isEqualTo("b");
      assertThat(stop.getPc()).isEqualTo(address(client, "b.echo"));
      assertThat(List.of(level(client, "a.PP0"), level(client, "b.PP0"), level(client, "b.PP5")))
          .containsExactly(true, false, true);
      assertThat(client.control.listPorts(ListPortsRequest.getDefaultInstance()).getInputsList())
          .extracting(PortInfo::getName)
          .contains("a.PP0", "b.ADC0.AN0");
      assertThatThrownBy(() -> level(client, "PP0")).hasMessageContaining("there are a, b");
      assertThatThrownBy(() -> client.control.reset(ResetRequest.getDefaultInstance()))
          .hasMessageContaining("one of a, b");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"''|''|#", "b|b.|ecus: {a: {}, b: {}}"})
  void recordingRepeatsWhatAClientDid(String ecu, String prefix, String keys) {
    Path bench = bench(keys);
    Path recording = folder.resolve("client.zrec");
    try (var client = new Client(bench, "--record", recording)) {
      client.control.sendUart(
          UartData.newBuilder()
              .setUart(prefix + "SCI0")
              .setData(ByteString.copyFromUtf8("hi"))
              .build());
      client.runTo(Time.millis(5), (ecu.isEmpty() ? "" : "b.") + "echo");
      show(client, prefix + "shown", 1);
      client.runTo(Time.micros(1234), ecu.isEmpty() ? "" : "a.loop");
      show(client, prefix + "shown", 2);
      client.runTo(Time.micros(2001), "");
      client.control.writePort(
          WritePortRequest.newBuilder()
              .setPort(prefix + "PP4")
              .setValue(Value.newBuilder().setLevel(true))
              .build());
      client.runTo(Time.micros(2100), "");
      client.control.writeRegisters(
          CpuRegisters.newBuilder()
              .setEcu(ecu)
              .putValues("PC", address(client, prefix + "crash"))
              .build());
      assertThat(client.runTo(Time.millis(3), "").getStop()).isEqualTo("fault");
      client.control.reset(ResetRequest.newBuilder().setEcu(ecu).build());
      client.runTo(Time.millis(4), "");
      assertThat(client.shutdown()).isZero();
    }

    Command replay = zloop("run", bench, "--replay", recording);

    assertThat(replay.err())
        .contains("machine exception")
        .containsPattern("no difference .* in \\d{3} outputs");
    assertThat(replay.status()).isZero();
  }
}
