package dev.zloop.ecu;

import static dev.zloop.bus.Time.micros;
import static dev.zloop.bus.Time.millis;
import static dev.zloop.bus.Time.seconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Timer;
import org.junit.jupiter.api.Test;

class EcuTest {
  /**
   * Channel 0 at level 2 fires at 100 counts and stays until 600; channel 1 at level 4 fires at
   * 300.
   */
  private static final String TWO_LEVELS =
      """
      reset:  ld s, #0x1400
              mov.b #0x70, INT_CFADDR
              mov.b #2, INT_CFDATA3
              mov.b #4, INT_CFDATA2
              mov.b #3, TIM0TIOS
              mov.w #100, TIM0TC0
              mov.w #300, TIM0TC1
              mov.b #3, TIM0TIE
              mov.b #0x80, TIM0TSCR1
              cli
              bra *
      low:    mov.b #1, TIM0TFLG1
              %s
      1:      ld d2, TIM0TCNT
              cmp d2, #600
              blo 1b
              rti
      high:   mov.b #2, TIM0TFLG1
              rti
              .vector tim0ch0, low
              .vector tim0ch1, high
      """;

  private static Ecu ecu(String source) {
    return Ecu.builder("MC9S12ZVC64").onMessage(message -> {}).build().assemble(source);
  }

  @Test
  void higherLevelPreemptsOnlyAfterTheHandlerClearsI() {
    assertThat(ecu(TWO_LEVELS.formatted("cli")).runFor(millis(1)).interruptLog())
        .containsExactly("enter tim0ch0", "enter tim0ch1", "leave tim0ch1", "leave tim0ch0");
    assertThat(ecu(TWO_LEVELS.formatted("nop")).runFor(millis(1)).interruptLog())
        .containsExactly("enter tim0ch0", "leave tim0ch0", "enter tim0ch1", "leave tim0ch1");
  }

  @Test
  void restoringInsideNestedHandlersChangesNothing() {
    Ecu straight = ecu(TWO_LEVELS.formatted("cli")).runUntil("high", millis(1)).runFor(millis(1));
    Ecu ecu = ecu(TWO_LEVELS.formatted("cli")).runUntil("high", millis(1));
    Ecu.Checkpoint inside = ecu.checkpoint();
    ecu.runFor(millis(30));
    ecu.clearLogs();
    inside.restore();
    ecu.runFor(millis(1));
    assertThat(ecu.interruptLog()).containsExactly("leave tim0ch1", "leave tim0ch0");
    assertThat(ecu.now()).isEqualTo(straight.now());
    assertThat(ecu.instructions()).isEqualTo(straight.instructions());
    assertThat(ecu.readBytes("0", 0x2000)).isEqualTo(straight.readBytes("0", 0x2000));
  }

  @Test
  void pulseIsAsWideAsTheTimingTablesSay() {
    Ecu ecu =
        ecu(
            """
        reset:  bset.b DDRP, #6
                bset.b PTP, #6
                nop
                nop
                bclr.b PTP, #6
        done:   bra done
        """);
    Pin pin = ecu.pin("pp6");
    ecu.runUntil("done", millis(1));
    assertThat(pin.edges()).extracting(Pin.Edge::high).containsExactly(true, false);
    // Two NOPs of 1 cycle and a BCLR of 4.5 (tables 8-2 and 8-33), at 160 ns a cycle.
    assertThat(pin.edges().get(1).time() - pin.edges().get(0).time()).isEqualTo(1_040_000);
  }

  @Test
  void drivenPinIsReadAndXirqRunsItsHandler() {
    Ecu ecu =
        ecu("""
                .bss
        seen:   .space 1
                .text
        reset:  ld s, #0x1400
                andcc #0xBF
                bra *
        xirq:   mov.b PTIP, seen
        done:   bra done
                .vector xirq, xirq
        """)
            .runFor(micros(50));
    ecu.pin("PP3").drive(true);
    ecu.pin("XIRQ").drive(false);
    assertThat(ecu.runUntil("done", micros(50)).read("seen", 1)).isEqualTo(0b1000);
  }

  @Test
  void requestAlreadyPendingWakesAWaiThatFollowsCli() {
    Ecu ecu =
        ecu("""
        reset:  ld s, #0x1400
                mov.b #0x80, CPMURTI
                mov.b #0x80, CPMUINT
        1:      brclr.b CPMUIFLG, #7, 1b
                cli
                wai
        done:   bra done
        tick:   mov.b #0x80, CPMUIFLG
                rti
                .vector rti, tick
        """)
            .runUntil("done", micros(1100));
    assertThat(ecu.interruptLog()).containsExactly("enter rti", "leave rti");
  }

  @Test
  void twelveHoursAsleepCostOnlyTheirWakeUps() {
    Ecu ecu =
        ecu("""
                .bss
        count:  .space 4
                .text
        reset:  ld s, #0x1400
                mov.b #0xF4, CPMURTI    ; 200,000 x 5 clocks of 1 us
                mov.b #0x80, CPMUINT
                cli
        1:      wai
                bra 1b
        tick:   mov.b #0x80, CPMUIFLG
                inc.l count
                rti
                .vector rti, tick
        """)
            .runFor(seconds(43_200) + millis(1));
    assertThat(ecu.read("count", 4)).isEqualTo(43_200);
    assertThat(ecu.instructions()).isEqualTo(5 + 5 * 43_200);
  }

  @Test
  void uartWaitsForTheReceiverAndEchoes() {
    Ecu ecu =
        ecu(
            """
        reset:  mov.w #54, SCI1BD
                mov.b #0x0C, SCI1CR2
        1:      brclr.b SCI1SR1, #5, 1b
                ld d0, SCI1DRL
                eor d0, #0x20
        2:      brclr.b SCI1SR1, #7, 2b
                st d0, SCI1DRL
                bra 1b
        """);
    Uart uart = ecu.uart("sci1");
    uart.send("hello");
    ecu.runUntil(() -> uart.received().length == 5, millis(1));
    assertThat(uart.text()).isEqualTo("HELLO");
    assertThat(ecu.messages()).isEmpty();
  }

  @Test
  void secondResetIsLikeTheFirstButForTheFlagsAndRam() {
    Ecu ecu =
        ecu("""
                .bss
        boots:  .space 1
                .text
        reset:  inc.b boots
        probe:  mov.b #0x60, CPMURFLG
                mov.b #0xFF, DDRP
                mov.b #0x80, TIM0TSCR1
                mov.w #0xFF00, IVBR
                mov.b #1, CPMUCOP
                clr.b CPMUARMCOP
                bra *
        """)
            .runUntil("probe", millis(1));
    byte[] first = ecu.readBytes("0", 0x1000);
    assertThat(ecu.read("CPMURFLG")).isEqualTo(0x60);
    ecu.runUntil("probe", millis(1));
    first[ecu.address("CPMURFLG")] = 0x08;
    assertThat(ecu.readBytes("0", 0x1000)).isEqualTo(first);
    assertThat(ecu.read("boots", 1)).isEqualTo(2);
  }

  /** Doubles what is written to it, 10 us later, and then interrupts. */
  private static final class Doubler implements Peripheral {
    Doubler(PeripheralContext context) {
      Field value = context.registers().add("VALUE", 0, 2).field("VALUE", 0, 16);
      Field done = context.registers().add("STATUS", 2, 1).flag("DONE", 7, Access.WRITE_1_TO_CLEAR);
      Output<Boolean> request = context.output("request", PortType.LEVEL);
      Timer timer =
          context.timer(
              () -> {
                value.set(2 * value.get());
                done.set(true);
              });
      value.onWrite(written -> timer.after(micros(10)));
      done.onChange(() -> request.set(done.isSet()));
    }
  }

  @Test
  void usersPeripheralAnswersOnTheBusAndInterrupts() {
    Ecu ecu =
        ecu(
            """
        reset:  ld s, #0x1400
                mov.w #21, 0x800000
                cli
                wai
        ready:  ld d2, 0x800000
        done:   bra done
                .vector bats, ready
        """);
    ecu.attach("DOUBLER", 0x800000, Doubler::new);
    ecu.connect("DOUBLER.request", "INT.bats").runUntil("done", micros(20));
    assertThat(ecu.register("d2")).isEqualTo(42);
  }

  @Test
  void writtenCodeIsWhatRunsNext() {
    Ecu ecu = ecu("reset: ld d0, #1\nagain: bra reset").runUntil("again", millis(1));
    ecu.write(Integer.toString(ecu.address("reset") + 1), 1, 7).runUntil("again", millis(1));
    assertThat(ecu.register("D0")).isEqualTo(7);
  }

  @Test
  void crashesAndMissedPlacesAreThrown() {
    assertThatThrownBy(() -> ecu("reset: st d0, 0x500000").runFor(millis(1)))
        .isInstanceOf(FirmwareFault.class)
        .hasMessageContaining("store of 1 byte to unmapped space at 0x500000");
    assertThatThrownBy(() -> ecu("reset: bra reset\nnever: nop").runUntil("never", millis(1)))
        .isInstanceOf(FirmwareFault.class)
        .hasMessage(
            "never was not reached within 1.000 ms; PC 0xFF0000 (reset)\n  #0  0xFF0000 in reset at source:1");
  }

  @Test
  void mistakesInATestAreNamed() {
    Ecu ecu = ecu("reset: bra reset");
    assertThatThrownBy(() -> ecu.pin("PP9"))
        .hasMessage("no pin \"PP9\" on MC9S12ZVC64; port P has PP0 to PP7");
    assertThatThrownBy(() -> ecu.read("rest", 1)).hasMessageContaining("did you mean \"reset\"");
    assertThatThrownBy(() -> ecu.read("reset"))
        .hasMessage("reset has no known size; say how many to read");
    assertThatThrownBy(() -> ecu.read("0x1FFF", 2))
        .hasMessage("MC9S12ZVC64 has nothing at 0x002000");
    assertThatThrownBy(() -> ecu.write("0x1000", 1, 256)).hasMessage("256 does not fit in 8 bits");
    assertThatThrownBy(() -> Ecu.of("zvl32").runFor(1)).hasMessage("no firmware is loaded");
  }
}
