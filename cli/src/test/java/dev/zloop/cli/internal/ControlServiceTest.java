package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.ControlGrpc;
import dev.zloop.proto.v1.CpuRegisters;
import dev.zloop.proto.v1.ListPortsRequest;
import dev.zloop.proto.v1.PortChange;
import dev.zloop.proto.v1.PortChanges;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.ReadMemoryRequest;
import dev.zloop.proto.v1.ReadPortRequest;
import dev.zloop.proto.v1.ReadRegistersRequest;
import dev.zloop.proto.v1.ReceiveUartRequest;
import dev.zloop.proto.v1.ResetRequest;
import dev.zloop.proto.v1.RunRequest;
import dev.zloop.proto.v1.RunStatus;
import dev.zloop.proto.v1.ShutdownRequest;
import dev.zloop.proto.v1.StatusRequest;
import dev.zloop.proto.v1.SubscribeRequest;
import dev.zloop.proto.v1.UartData;
import dev.zloop.proto.v1.Value;
import dev.zloop.proto.v1.WriteMemoryRequest;
import dev.zloop.proto.v1.WritePortRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ControlServiceTest {
  /** Counts its starts, echoes SCI0 in upper case, and toggles PP1 while PP0 is high. */
  private static final String FIRMWARE =
      """
              .bss
      starts: .space 1
      count:  .space 4
              .text
      reset:  ld s, #0x1400
              inc.b starts
              mov.b #2, DDRP
              mov.w #54, SCI0BD
              mov.b #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2
      loop:   inc.l count
              brclr.b PTIP, #0, 1f
              btgl.b PTP, #1
      1:      brclr.b SCI0SR1, #SCI0SR1_RDRF, loop
              ld d0, SCI0DRL
              and d0, #0xDF
              st d0, SCI0DRL
              bra loop
      never:  bra never
      """;

  @TempDir Path folder;
  private Server server;
  private ManagedChannel channel;
  private ControlGrpc.ControlBlockingStub control;

  @BeforeEach
  void serve() {
    server =
        new Server(
            "serve",
            Command.write(folder.resolve("app.s"), FIRMWARE),
            "--part",
            "zvc64",
            "--report",
            folder.resolve("report.json"));
    channel = Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
    control = ControlGrpc.newBlockingStub(channel);
  }

  @AfterEach
  void stop() {
    channel.shutdownNow();
    server.close();
  }

  private RunStatus runFor(long duration) {
    return control.run(RunRequest.newBuilder().setDuration(duration).build());
  }

  private byte[] read(String place, int length) {
    return control
        .readMemory(ReadMemoryRequest.newBuilder().setPlace(place).setLength(length).build())
        .getData()
        .toByteArray();
  }

  private void write(String place, byte... data) {
    control.writeMemory(
        WriteMemoryRequest.newBuilder().setPlace(place).setData(ByteString.copyFrom(data)).build());
  }

  private void drive(String port, Value.Builder value) {
    control.writePort(WritePortRequest.newBuilder().setPort(port).setValue(value).build());
  }

  private Iterator<PortChanges> subscribe(String... ports) {
    return control.subscribe(SubscribeRequest.newBuilder().addAllPorts(List.of(ports)).build());
  }

  @Test
  void longListsAreRefusedWithoutWaitingTheirTurn() {
    drive("PP0", Value.newBuilder().setLevel(true));
    Iterator<PortChanges> changes =
        subscribe(Collections.nCopies(1000, "PP1").toArray(String[]::new));
    changes.next();
    var endless =
        ControlGrpc.newFutureStub(channel).run(RunRequest.newBuilder().setUntil("never").build());
    assertThat(changes.next().getChangesList()).isNotEmpty();
    CpuRegisters.Builder registers = CpuRegisters.newBuilder();
    IntStream.range(0, 14).forEach(number -> registers.putValues("D" + number, 0));

    assertThatThrownBy(
            () -> subscribe(Collections.nCopies(1001, "PP1").toArray(String[]::new)).next())
        .hasMessage("INVALID_ARGUMENT: name 1 to 1000 ports to subscribe to");
    assertThatThrownBy(() -> control.writeRegisters(registers.build()))
        .hasMessage("INVALID_ARGUMENT: name at most the 13 CPU registers");
    assertThat(endless.isDone()).isFalse();
  }

  @Test
  void clientOwnsTimeMemoryRegistersAndReset() {
    assertThat(control.getStatus(StatusRequest.getDefaultInstance()).getInstructions()).isZero();
    write("starts", new byte[] {7, 0, 0, 0, 0});
    RunRequest toLoop = RunRequest.newBuilder().setUntil("loop").build();
    assertThat(control.run(toLoop).getStop()).isEqualTo("until");
    control.run(toLoop);
    assertThat(read("starts", 5)).containsExactly(8, 0, 0, 0, 1);
    control.writeRegisters(CpuRegisters.newBuilder().putValues("d6", -2).build());
    assertThat(control.readRegisters(ReadRegistersRequest.getDefaultInstance()).getValuesMap())
        .containsEntry("D6", -2)
        .containsEntry("SP", 0x1400);
    control.reset(ResetRequest.getDefaultInstance());
    RunStatus status = control.run(RunRequest.newBuilder().setEndTime(Time.millis(3)).build());
    assertThat(status.getTime()).isBetween(Time.millis(3), Time.micros(3005));
    assertThat(read("starts", 1)).containsExactly(9);
    control.shutdown(ShutdownRequest.getDefaultInstance());
    assertThat(folder.resolve("report.json")).content().contains("\"stop\" : \"shutdown\"");
    assertThat(server.status()).isZero();
  }

  @Test
  void uartGoesBothWays() {
    control.sendUart(
        UartData.newBuilder().setUart("sci0").setData(ByteString.copyFromUtf8("abc")).build());
    runFor(Time.millis(5));
    ReceiveUartRequest request = ReceiveUartRequest.newBuilder().setUart("SCI0").build();
    assertThat(control.receiveUart(request).getData().toStringUtf8()).isEqualTo("ABC");
    assertThat(control.receiveUart(request).getData()).isEmpty();
  }

  @Test
  void subscriberGetsThePresentValueAndThenEachChange() {
    Iterator<PortChanges> stream = subscribe("PP0");
    assertThat(stream.next().getChanges(0).getValue().getLevel()).isFalse();
    long time = runFor(Time.millis(1)).getTime();
    drive("PP0", Value.newBuilder().setLevel(true));
    assertThat(
            control
                .readPort(ReadPortRequest.newBuilder().setPort("pp0").build())
                .getValue()
                .getLevel())
        .isTrue();
    assertThat(control.listPorts(ListPortsRequest.getDefaultInstance()).getOutputsList())
        .extracting(PortInfo::getName)
        .contains("PP0", "CPU.ipl");
    control.shutdown(ShutdownRequest.getDefaultInstance());
    List<PortChange> changes = new ArrayList<>();
    stream.forEachRemaining(message -> changes.addAll(message.getChangesList()));
    assertThat(changes).extracting(PortChange::getTime).containsExactly(time);
  }

  @Test
  void subscriberThatDoesNotReadIsDroppedAndTheRunGoesOn() {
    Iterator<PortChanges> stream = subscribe("PP1", "pp1", "Pp1", "PIM.PP1");
    stream.next();
    drive("PP0", Value.newBuilder().setLevel(true));
    assertThat(runFor(Time.seconds(1)).getStop()).isEqualTo("time");
    assertThatThrownBy(() -> stream.forEachRemaining(message -> {}))
        .hasMessageContainingAll("RESOURCE_EXHAUSTED", "behind");
  }

  @Test
  void runsOfSeveralClientsFollowOneAnother() {
    List<CompletableFuture<Long>> runs =
        IntStream.range(0, 8)
            .mapToObj(
                client ->
                    CompletableFuture.supplyAsync(
                        () -> runFor(Time.millis(10)).getTime() / Time.millis(10),
                        work -> new Thread(work).start()))
            .toList();
    assertThat(runs.stream().map(CompletableFuture::join))
        .containsExactlyInAnyOrder(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L);
  }

  @Test
  void endlessRunEndsWithItsCallAndWithCtrlC() {
    RunRequest endless = RunRequest.newBuilder().setUntil("never").build();
    Iterator<PortChanges> stream = subscribe("PP1");
    assertThat(stream.next().getTime()).isZero();
    drive("PP0", Value.newBuilder().setLevel(true));
    var call = ControlGrpc.newFutureStub(channel).run(endless);
    while (stream.next().getTime() == 0) {
      assertThat(call).isNotDone();
    }
    call.cancel(true);
    assertThat(control.getStatus(StatusRequest.getDefaultInstance()).getStop())
        .isEqualTo("interrupted");
    ControlGrpc.newFutureStub(channel).run(endless);
    server.close();
    assertThat(server.status()).isEqualTo(130);
    assertThat(folder.resolve("report.json")).content().contains("\"stop\" : \"interrupted\"");
  }

  @Test
  void theWarningsOfACancelledRunComeWithTheNextReply() {
    Command.write(
        folder.resolve("warns.s"), FIRMWARE.replace("inc.b starts", "inc.b starts\n clr.b DBGSR"));
    stop();
    server = new Server("serve", folder.resolve("warns.s"), "--part", "zvc64");
    channel = Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
    control = ControlGrpc.newBlockingStub(channel);
    drive("PP0", Value.newBuilder().setLevel(true));
    Iterator<PortChanges> stream = subscribe("PP1");
    assertThat(stream.next().getTime()).isZero();
    var call =
        ControlGrpc.newFutureStub(channel).run(RunRequest.newBuilder().setUntil("never").build());
    while (stream.next().getTime() == 0) {
      assertThat(call).isNotDone();
    }
    call.cancel(true);
    assertThat(control.getStatus(StatusRequest.getDefaultInstance()).getMessagesList())
        .anyMatch(message -> message.contains("DBGSR"));
  }

  @Test
  void badRequestsAreExplainedAndChangeNothing() {
    Map<String, Runnable> requests =
        Map.of(
            "did you mean \"count\"", () -> read("cuont", 1),
            "1 to 524288 bytes", () -> read("count", -1),
            "has nothing at", () -> write("0x1FFF", new byte[] {1, 2, 3, 4, 5}),
            "cannot be negative", () -> runFor(-1),
            "needs a duration", () -> control.run(RunRequest.getDefaultInstance()),
            "PP0 to PP7", () -> subscribe("PP9").next(),
            "cannot take", () -> drive("PP0", Value.newBuilder().setNumber(1)),
            "already driven", () -> drive("CPU.level", Value.newBuilder().setInteger(1)),
            "8 bits of D0",
                () ->
                    control.writeRegisters(CpuRegisters.newBuilder().putValues("D0", 256).build()));
    byte[] before = read("0x1FFF", 1);
    requests.forEach(
        (message, request) ->
            assertThatThrownBy(request::run).hasMessageContainingAll("INVALID_ARGUMENT", message));
    assertThat(read("0x1FFF", 1)).isEqualTo(before);
    assertThat(runFor(Time.millis(1)).getStop()).isEqualTo("time");
  }
}
