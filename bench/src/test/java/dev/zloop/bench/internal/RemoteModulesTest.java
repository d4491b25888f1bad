package dev.zloop.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.GrpcTransport;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.remote.RemoteModel;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bus.Drive;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Slot;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.ModelTypes;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every instruction, port change and message is the same wherever the chip's modules run. */
@Timeout(120)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RemoteModulesTest {
  /** The flash and ECC modules control memory, so they stay with the CPU. */
  private static final String ALL_THAT_CAN_MOVE = "(?!FTMRZ|SRAM_ECC).*";

  private static final String FIRMWARE =
      """
      reset:  ld      s, #0x1400
              mov.b   #0x1F, CPMUSYNR
              mov.w   #16, SCI0BD
              mov.b   #mSCI0CR2_TE, SCI0CR2
              mov.b   #0xFF, DDRP
              mov.b   #0x70, INT_CFADDR
              mov.b   #4, INT_CFDATA2
              mov.b   #0b111, TIM0TIOS
              mov.b   #0b010101, TIM0TCTL2
              mov.w   #200, TIM0TC0
              mov.w   #260, TIM0TC1
              mov.w   #260, TIM0TC2
              mov.b   #0b111, TIM0TIE
              mov.b   #mTIM0TSCR1_TEN, TIM0TSCR1
              mov.p   #list, ADC0CBP
              mov.p   #0x1100, ADC0RBP
              mov.b   #0x89, ADC0CTL_0
              andcc   #0xAF
      1:      wai
              bra     1b

              .macro  handler name, channel
      \\name: mov.b   #1 << \\channel, TIM0TFLG1
              cli
              inc.b   PTP
              ld      d2, TIM0TCNT
              ld      d0, SCI0SR1
              st      d0, SCI0DRL
              mov.b   #mADC0FLWCTL_RSTA, ADC0FLWCTL
              ld      d3, 0x1100
              rti
              .vector tim0ch\\channel, \\name
              .endm
              handler first, 0
              handler second, 1
              handler third, 2

      urgent: clr.b   reset
      2:      bra     2b
      fatal:  ld      d2, MMCEC
              mov.b   #1, CPMUCOP
              clr.b   CPMUARMCOP
      3:      bra     3b
              .vector xirq, urgent
              .vector me, fatal
              .align  2
      list:   .long   0xC0D00000
      """;

  private final Part part = Parts.find("MC9S12ZVC64");
  private GrpcServer server;
  private List<String> local;

  @BeforeAll
  void start() {
    server = GrpcServer.host(ServerOptions.plain(Address.ANY_LOOPBACK_PORT), Catalog.installed());
    local = trace("");
  }

  @AfterAll
  void stop() {
    server.close();
  }

  @Test
  void theFirmwareReachesEveryModule() {
    for (String event :
        List.of(
            "TIM0.ch2=true",
            "IRQ.xirq=true",
            "MMC.machineException=true",
            "=COP_WRONG_VALUE",
            "SCI0.tx=" + UartFrame.class.getSimpleName(),
            "PIM.PP0=true")) {
      assertThat(local.stream().filter(line -> line.contains(event))).as(event).isNotEmpty();
    }
    assertThat(local).endsWith("result true");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"INT", "MMC", "TIM0", "IRQ", "CPMU", "SCI0", "PIM", "ADC0", ALL_THAT_CAN_MOVE})
  void theTraceIsTheSameWithTheseRemote(String modules) {
    assertThat(trace(modules)).containsExactlyElementsOf(local);
  }

  private List<String> trace(String modules) {
    List<String> trace = new ArrayList<>();
    List<RemoteModel> remote = new ArrayList<>();
    var types = new ModelTypes();
    try {
      var chip =
          new Chip(
              part,
              new Chip.Options(0, false),
              diagnostic -> trace.add(diagnostic.text()),
              (module, slot) -> {
                if (!module.name().matches(modules)) {
                  return types.create(module, slot);
                }
                var transport =
                    GrpcTransport.to(
                        server.address(), ClientOptions.plain(Duration.ofSeconds(60)), () -> false);
                remote.add(
                    RemoteModel.connect(
                        slot, transport, RemoteOptions.DEFAULT.withType(module.type())));
                return remote.get(remote.size() - 1);
              });
      assertThat(remote.isEmpty()).isEqualTo(modules.isEmpty());
      chip.load(List.of(Firmware.assemble("test.s", FIRMWARE, part, Map.of())));
      chip.cpu()
          .addTracer(
              (instruction, time) ->
                  trace.add(time + " " + chip.cpu().pc() + " " + chip.cpu().ccw()));
      for (Slot slot : chip.board().slots()) {
        slot.outputs()
            .values()
            .forEach(
                output ->
                    output.watch(
                        value -> trace.add(chip.now() + " " + output.name() + "=" + value)));
      }
      chip.board().input("ADC0.AN0").as(PortType.number("V")).set(2.0);
      chip.pins().find("PS3").drive().set(Drive.HIGH);
      for (long time = Time.micros(10); time <= Time.micros(400); time += Time.micros(10)) {
        chip.pins().find("PS3").drive().set(Drive.of(time != Time.micros(200)));
        while (chip.now() < time) {
          chip.run(time);
        }
      }
      trace.add("result " + (chip.board().space().peek(0x1100, 2) != 0));
      remote.forEach(RemoteModel::finish);
    } finally {
      remote.forEach(RemoteModel::close);
    }
    return trace;
  }
}
