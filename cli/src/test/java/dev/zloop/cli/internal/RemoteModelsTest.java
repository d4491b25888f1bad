package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RemoteModelsTest {
  private static final Map<String, String> TYPES =
      Map.of("INT", "int", "MMC", "mmc", "TIM0", "tim", "IRQ", "irq");

  /** XIRQ arrives inside the three timer handlers; its own stores to flash, which is illegal. */
  private static final String MORE_HANDLERS =
      """
      urgent: ld      d0, PTIP
              st      d0, 0xFF0000
      failed: ld      d2, MMCEC
              st      d2, 0x1100
              mov.w   #0xFFFF, MMCEC
              bra     done
      early:  ld      d0, PTIP
              bne     urgent
              rti
              .vector xirq, early
              .vector me, failed
      """;

  /** Says on SCI0 that it has started, and then reads the timer for ever. */
  private static final String POLLING =
      """
      reset:  ld s, #0x1400
              mov.w #16, SCI0BD
              mov.b #mSCI0CR2_TE, SCI0CR2
              ld d0, SCI0SR1
              mov.b #'!', SCI0DRL
      poll:   ld d2, TIM0TCNT
              bra poll
      caught: bra caught
              .vector me, caught
      """;

  @TempDir Path folder;

  private Path bench(String body) {
    return Command.write(
        folder.resolve("bench.yaml"), "version: 1\npart: zvc64\nfirmware: app.s\n" + body);
  }

  private String nestingTrace(String models) throws IOException {
    Command result =
        Command.zloop(
            "run",
            bench(
                """
                inputs: pins.csv
                stop: {until: done, for: 5ms}
                outputs: {trace: trace.txt, vcd: waves.vcd}
                expect: [{variable: 0x1100, size: 2, equals: 0x1441}]
                models: {%s}
                """
                    .formatted(models)));
    assertThat(result.status()).as(result.err()).isZero();
    return Files.readString(folder.resolve("trace.txt"))
        + Files.readString(folder.resolve("waves.vcd"));
  }

  @Test
  void nestingIsTheSameWhereverItsModulesLive() throws IOException {
    String nesting = Files.readString(Command.ROOT.resolve("examples/nesting/nesting.s"));
    Command.write(
        folder.resolve("app.s"),
        nesting
            .replace("ld      s, #STACK", "ld s, #STACK\n andcc #0xBF")
            .replace("print_number:", MORE_HANDLERS + "print_number:"));
    Command.write(
        folder.resolve("pins.csv"), "time_us,XIRQ,PP0\n0,1,0\n370,0,\n372,1,\n900,0,1\n902,1,\n");
    String local = nestingTrace("");
    assertThat(local)
        .containsSubsequence(
            "enter tim0ch0",
            "enter tim0ch1",
            "enter tim0ch2",
            "enter xirq",
            "leave xirq",
            "leave tim0ch2",
            "leave tim0ch1",
            "leave tim0ch0",
            "enter xirq",
            "enter me");
    List<Server> hosts = new ArrayList<>();
    try {
      List<String> moves = new ArrayList<>();
      for (String module : new TreeMap<>(TYPES).keySet()) {
        var host = new Server("host", TYPES.get(module));
        hosts.add(host);
        String move = module + ": {grpc: \"" + host.address() + "\", timeout: 30s}";
        moves.add(move);
        assertThat(nestingTrace(move)).as(module).isEqualTo(local);
      }
      assertThat(nestingTrace(String.join(", ", moves))).as("all").isEqualTo(local);
    } finally {
      hosts.forEach(Server::close);
    }
  }

  @Test
  void remoteTimerExamplePrintsWhatTheNestingExampleDoes() {
    Path examples = Command.ROOT.resolve("examples");
    Command remote = Command.zloop("run", examples.resolve("remote-timer/bench.yaml"));
    Command local =
        Command.zloop(
            "run",
            examples.resolve("nesting/nesting.s"),
            "--part=zvc64",
            "--uart=SCI0=stdio",
            "--until=done");
    assertThat(remote.status()).as(remote.err()).isZero();
    assertThat(remote.out()).contains("high ends").isEqualTo(local.out());
    assertThat(hosts()).isEmpty();
  }

  private static List<ProcessHandle> hosts() {
    return ProcessHandle.current().children().filter(ProcessHandle::isAlive).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"KILL", "STOP"})
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no signals")
  void peerThatDiesOrFreezesEndsTheRunWithWholeTraces(String signal) throws Exception {
    Command.write(folder.resolve("app.s"), POLLING);
    Path file =
        bench(
            """
            models: {TIM0: {remote: true, timeout: 3s}}
            uart: {SCI0: "file:uart.txt"}
            outputs: {trace: trace.txt, vcd: waves.vcd, report: report.json, dump: [TIM0TCNT]}
            expect: [{variable: TIM0TCNT, min: 0}]
            """);
    List<ProcessHandle> before = hosts();
    try (var run = new Server("run", file)) {
      awaitFirstCharacter(run);
      ProcessHandle peer =
          hosts().stream().filter(host -> !before.contains(host)).findFirst().orElseThrow();
      assertThat(
              new ProcessBuilder("sh", "-c", "kill -" + signal + " " + peer.pid())
                  .start()
                  .waitFor())
          .isZero();
      assertThat(run.status()).as(run.err()).isEqualTo(3);
      assertThat(run.err()).contains("model TIM0 failed at");
      assertThat(peer.isAlive()).isFalse();
    }
    assertThat(folder.resolve("trace.txt")).content().contains("poll").endsWith("\n");
    assertThat(folder.resolve("waves.vcd")).content().containsPattern("\n#\\d+\n\\z");
    assertThat(folder.resolve("report.json"))
        .content()
        .contains("\"stop\" : \"bridge\"", "\"passed\" : false")
        .endsWith("}\n");
  }

  @Test
  void lostPeerCanRaiseAMachineExceptionInstead() throws Exception {
    Command.write(folder.resolve("app.s"), POLLING);
    String body =
        """
        models: {TIM0: {grpc: "%s", on-failure: machine-exception}}
        uart: {SCI0: "file:uart.txt"}
        stop: {until: caught}
        """;
    try (var host = new Server("host", "tim");
        var run = new Server("run", bench(body.formatted(host.address())))) {
      awaitFirstCharacter(run);
      host.interrupt();
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.err()).contains("model TIM0", "reached caught");
    }
  }

  private void awaitFirstCharacter(Server run) throws IOException, InterruptedException {
    Path uart = folder.resolve("uart.txt");
    while (!Files.exists(uart) || Files.size(uart) == 0) {
      assertThat(run.err()).doesNotContain("model TIM0");
      Thread.sleep(20);
    }
  }

  @Test
  void programThatCannotStartIsNamedAndCostsNoEarlierOutput() {
    Command.write(folder.resolve("app.s"), "reset: bra *");
    Path earlier = Command.write(folder.resolve("trace.txt"), "earlier");
    Command result =
        Command.zloop(
            "run", bench("models: {oven: {launch: [./absent]}}\noutputs: {trace: trace.txt}"));
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err()).contains("oven", "absent");
    assertThat(earlier).hasContent("earlier");
  }

  @Test
  void hostAdmitsOnlyItsTokenAndServesAUsersModel() {
    Command.write(folder.resolve("app.s"), "reset: bra *");
    Path token = Command.write(folder.resolve("token"), "sesame\n");
    try (var host = new Server("host", "test-meter", "--token-file", token)) {
      String body =
          "stop: {for: 1ms}\nexpect: [{signal: m.resets, equals: 1}]\nmodels: {m: {grpc: \""
              + host.address()
              + "\"%s}}";
      assertThat(Command.zloop("run", bench(body.formatted(", token-file: token"))).status())
          .isZero();
      Command refused = Command.zloop("run", bench(body.formatted("")));
      assertThat(refused.status()).isEqualTo(3);
      assertThat(refused.err()).contains("model m", "token");
    }
  }

  @Test
  void plantGetsTheMeanOfAPinAndFinishesItsLastStep() {
    Command.write(folder.resolve("app.s"), "reset: bra *");
    Command.write(folder.resolve("pins.csv"), "time_us,PP0\n0,0\n1250,1\n1500,0\n2000,1\n");
    try (var host = new Server("host", "test-tank")) {
      String body =
          """
          inputs: pins.csv
          stop: {for: 2.5ms}
          models: {tank: {grpc: "%s", step: 1ms}}
          wires: [{from: PP0, to: tank.flow, scale: 4000, as: %s}]
          expect:
            - {signal: tank.volume, equals: 1 l, tolerance: 1e-9, at: 2ms}
            - {signal: tank.volume, equals: 3 l, tolerance: 0.005}
          """;
      assertThat(Command.zloop("run", bench(body.formatted(host.address(), "mean"))).err())
          .contains("2 of 2 passed");
      assertThat(Command.zloop("run", bench(body.formatted(host.address(), "edges"))).err())
          .contains("bench.yaml:7", "does not take tank.flow in this way");
    }
  }

  @Test
  void registersOfAddedModelsHaveNames() {
    Command.write(
        folder.resolve("app.s"),
        "reset: mov.b #1, 0x800000\nmov.b #1, 0x800100\n"
            + "mov.w #0x1234, 0x800010\nmov.w #0x5678, 0x800110\nbra *");
    String far = "far: {type: tim, base: 0x800000, settings: {channels: 2}, remote: true}";
    String near = "near: {type: tim, base: 0x800100, settings: {channels: 2}}";
    String body =
        """
    stop: {for: 1ms}
    models: {%s, %s}
    outputs: {dump: [far.TC0]}
    expect:
      - {variable: far.TC0, equals: 0x1234}
      - {variable: FARTC0, equals: 0x1234}
      - {variable: near.tc0, equals: 0x5678}
    """;
    Command result = Command.zloop("run", bench(body.formatted(far, near)));
    assertThat(result.err()).contains("3 of 3 passed", "0x800010  12 34");

    Command.write(
        folder.resolve("app.s"), "reset: mov.b #1, 0x800100\nmov.w #0x5678, 0x800110\nbra *");
    String bare = "stop: {for: 1ms}\nmodels: {%s}\nexpect: [{variable: TC0, equals: 0x5678}]";
    assertThat(Command.zloop("run", bench(bare.formatted(near))).err()).contains("1 of 1 passed");
    String both = near + ", " + far.replace(", remote: true", "");
    assertThat(Command.zloop("run", bench(bare.formatted(both))).err())
        .contains("ambiguous", "near.TC0 or far.TC0");
  }

  @Test
  void hostRefusesAnUnknownType() {
    Command result = Command.zloop("host", "timer");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("no model of type \"timer\"", "tim");
  }

  @Test
  void peerThatDiesWhileNothingIsAskedOfItEndsTheRunAndItsReplay() throws Exception {
    Command.write(folder.resolve("app.s"), POLLING.replace("ld d2, TIM0TCNT", "nop"));
    Path file = bench("models: {TIM0: remote}\nuart: {SCI0: \"file:uart.txt\"}\nrealtime: on");
    Path recording = folder.resolve("run.zrec");
    List<ProcessHandle> before = hosts();
    try (var run = new Server("run", file, "--record", recording)) {
      awaitFirstCharacter(run);
      hosts().stream()
          .filter(host -> !before.contains(host))
          .forEach(ProcessHandle::destroyForcibly);
      assertThat(run.status()).as(run.err()).isEqualTo(3);
      assertThat(run.err()).contains("model TIM0 failed at", "was lost");
    }
    Command replay = Command.zloop("run", file, "--replay", recording);
    assertThat(replay.status()).as(replay.err()).isEqualTo(3);
    assertThat(replay.err()).contains("as recorded: model TIM0 failed at", "no difference");
  }

  @Test
  void modelThatWasStoppedForWakingWithoutEndFailsInTheReplayToo() {
    var restless =
        new PeripheralFactory() {
          @Override
          public String type() {
            return "restless";
          }

          @Override
          public Peripheral create(PeripheralContext context) {
            var timer = new Timer[1];
            timer[0] =
                context.timer(
                    () -> {
                      LockSupport.parkNanos(5_000_000);
                      timer[0].after(0);
                    });
            return new Peripheral() {
              @Override
              public void reset(ResetCause cause) {
                timer[0].after(Time.micros(10));
              }
            };
          }
        };
    Command.write(folder.resolve("app.s"), "reset: bra *");
    Path recording = folder.resolve("run.zrec");
    try (var host =
        GrpcServer.host(ServerOptions.plain(Address.ANY_LOOPBACK_PORT), Catalog.of(restless))) {
      String body = "stop: {for: %s}\nmodels: {m: {grpc: \"" + host.address() + "\", timeout: %s}}";
      // This warms the host, so that the short timeout is ample for each reply.
      assertThat(Command.zloop("run", bench(body.formatted("1us", "60s"))).status()).isZero();
      Path file = bench(body.formatted("1ms", "2s"));
      assertThat(Command.zloop("run", file, "--record", recording).err())
          .contains("wakes again and again");
      Command replay = Command.zloop("run", file, "--replay", recording);
      assertThat(replay.status()).as(replay.err()).isEqualTo(3);
      assertThat(replay.err()).contains("as recorded", "wakes again and again");
    }
  }
}
