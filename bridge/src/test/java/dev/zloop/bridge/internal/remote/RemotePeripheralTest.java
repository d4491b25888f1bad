package dev.zloop.bridge.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Clock;
import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.Field;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.AddressSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class RemotePeripheralTest {
  private static final Peripheral PLAIN = new Peripheral() {};

  private final Sockets rig = new Sockets();
  private final AddressSpace space = rig.board.space();

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aReadHasItsSideEffectOnceAndAPeekHasNone() {
    rig.peripheral(
        "M",
        context -> {
          Register register = context.registers().add("COUNT", 0, 2).resetTo(0x1200);
          Field count = register.field("COUNT", 0, 16);
          register.onRead(() -> count.set(count.get() + 1));
          return PLAIN;
        });
    assertThat(space.read(Sockets.BASE, 2)).isEqualTo(0x1200);
    assertThat(space.peek(Sockets.BASE, 2)).isEqualTo(0x1201);
    space.write(Sockets.BASE, 1, 0xAB);
    assertThat(space.peek(Sockets.BASE, 2)).isEqualTo(0xAB01);
    rig.board.reset(ResetCause.PIN);
    assertThat(space.peek(Sockets.BASE, 2)).isEqualTo(0x1200);
  }

  @Test
  void feedbackArrivesBeforeSettingTheOutputReturns() {
    rig.peripheral(
        "M",
        context -> {
          Output<Integer> out = context.output("out", PortType.INTEGER);
          Port<Integer> in = context.input("in", PortType.INTEGER);
          in.onChange(value -> out.set(Math.min(value + 1, 5)));
          Field seen = context.registers().add("SEEN", 0, 1).field("SEEN", 0, 8);
          seen.onWrite(
              value -> {
                out.set(value);
                seen.set(in.get());
              });
          return PLAIN;
        });
    rig.board.connect("M.out", "M.in");
    List<String> log = rig.log("M.out");
    space.write(Sockets.BASE, 1, 2);
    assertThat(log).containsExactly("0=2", "0=3", "0=4", "0=5");
    assertThat(space.read(Sockets.BASE, 1)).isEqualTo(5);
  }

  @Test
  void timersDueTogetherRunInTheOrderTheyWereSetAcrossModels() {
    Function<PeripheralContext, Peripheral> alarms =
        context -> {
          Output<Integer> rang = context.output("rang", PortType.EVENT);
          List<Timer> timers =
              List.of(context.timer(() -> rang.set(0)), context.timer(() -> rang.set(1)));
          context.input("set", PortType.EVENT).onChange(number -> timers.get(number).at(100));
          return PLAIN;
        };
    rig.peripheral("A", alarms);
    rig.board.add("B", 0, Map.of(), alarms);
    rig.peripheral("C", alarms);
    List<String> order = new ArrayList<>();
    for (String name : List.of("A", "B", "C")) {
      rig.board.output(name + ".rang").watch(number -> order.add(name + number));
    }
    for (String timer : List.of("A0", "C1", "A1", "B0", "C0", "A0")) {
      rig.setAt(0, timer.charAt(0) + ".set", PortType.EVENT, timer.charAt(1) - '0');
    }
    rig.board.scheduler().advanceTo(100);
    assertThat(order).containsExactly("C1", "A1", "B0", "C0", "A0");
  }

  @Test
  void aTickTimerFollowsItsClockAndEndsAtAReset() {
    rig.peripheral(
        "M",
        context -> {
          Output<Integer> rang = context.output("rang", PortType.EVENT);
          TickTimer timer =
              context.timer(context.input("clock", PortType.CLOCK), () -> rang.set(1));
          context.input("set", PortType.EVENT).onChange(timer::afterTicks);
          return PLAIN;
        });
    List<String> log = rig.log("M.rang");
    Clock clock = Clock.ofHertz(1_000_000);
    rig.setAt(0, "M.clock", PortType.CLOCK, clock);
    rig.setAt(0, "M.set", PortType.EVENT, 10);
    // 2.5 ticks have passed, and the other 7.5 take 2.5 us at 3 MHz.
    rig.setAt(2_500_000, "M.clock", PortType.CLOCK, clock.changedAt(2_500_000, 3_000_000, 1));
    rig.setAt(6_000_000, "M.set", PortType.EVENT, 10);
    rig.board.reset(ResetCause.PIN);
    rig.setAt(7_000_000, "M.clock", PortType.CLOCK, clock);
    rig.board.scheduler().advanceTo(Time.seconds(1));
    assertThat(log).containsExactly("5000000=1");
  }

  @Test
  void aModelReachesMemoryInMidRequest() {
    space.addMemory(Region.RAM, 0x1000, 16);
    space.write(0x1000, 2, 0x1234);
    rig.peripheral(
        "M",
        context -> {
          context
              .registers()
              .add("GO", 0, 1)
              .onWrite(
                  () -> {
                    DirectMemory memory = context.memory();
                    memory.write(0x1004, 2, memory.read(0x1000, 2).orElseThrow() + 1);
                    context.warn(
                        "outside",
                        memory.read(0x2000, 1).isPresent() + " " + memory.write(0x2000, 1, 0));
                  });
          return PLAIN;
        });
    space.write(Sockets.BASE, 1, 0);
    assertThat(space.peek(0x1004, 2)).isEqualTo(0x1235);
    assertThat(rig.warnings).containsExactly("false false");
  }

  @Test
  void nestedSettingsArriveAndAnUnknownOneIsTheUsersMistake() {
    Function<PeripheralContext, Peripheral> model =
        context -> {
          context.warn("", context.settings().sections("ports").get(1).texts("pins").toString());
          return PLAIN;
        };
    rig.settings = Map.of("ports", List.of(Map.of(), Map.of("pins", List.of(3, "x"))));
    rig.peripheral("A", model);
    assertThat(rig.warnings).containsExactly("[3, x]");
    rig.settings = Map.of("ports", List.of(Map.of(), Map.of("pinz", 1)));
    assertThatThrownBy(() -> rig.peripheral("B", model))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("model B", "pinz", "pins");
  }

  @Test
  void anotherTypeIsRefused() {
    rig.options = rig.options.withType("tim");
    assertThatThrownBy(() -> rig.peripheral("M", context -> PLAIN))
        .hasMessage("model M: no model of type \"tim\"; this host has sample");
  }

  @Test
  void feedbackThatNeverSettlesFails() {
    rig.peripheral(
        "M",
        context -> {
          Output<Boolean> out = context.output("out", PortType.LEVEL);
          context.input("in", PortType.LEVEL).onChange(level -> out.set(!level));
          context.registers().add("GO", 0, 1).onWrite(() -> out.set(true));
          return PLAIN;
        });
    rig.board.connect("M.out", "M.in");
    assertThatThrownBy(() -> space.write(Sockets.BASE, 1, 0))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("without ever settling; at most 64 requests");
  }

  @Test
  void aFailedAccessCanBeAnIllegalOneInstead() {
    rig.options = rig.options.withMachineException(true);
    RemoteModel model =
        rig.peripheral(
            "M",
            context -> {
              context
                  .registers()
                  .add("BAD", 2, 2)
                  .onRead(
                      () -> {
                        throw new IllegalStateException("broken");
                      });
              return PLAIN;
            });
    List<Object> refused = new ArrayList<>();
    rig.board.output("BUS.illegalAccess").watch(refused::add);
    assertThat(space.read(0x102, 2)).isZero();
    space.peek(0x102, 1);
    space.write(0x103, 1, 1);
    model.finish();
    assertThat(refused)
        .containsExactly(
            new IllegalAccess(
                IllegalAccess.Kind.LOAD,
                0x102,
                2,
                Region.REGISTERS,
                0,
                0,
                IllegalAccess.Cause.FORBIDDEN),
            new IllegalAccess(
                IllegalAccess.Kind.STORE,
                0x103,
                1,
                Region.REGISTERS,
                0,
                0,
                IllegalAccess.Cause.FORBIDDEN));
    assertThat(rig.warnings).singleElement().asString().contains("model M", "broken");
  }
}
