package dev.zloop.ecu.internal.chip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each {@code probe} divides by zero, and the diagnostic tells which handlers were around it. */
class ActiveHandlersTest {
  private static final String PRELUDE =
      """
      .macro probe
              clr     d3
              divu    d2, d2, d3
      .endm
      reset:  ld      s, #0x1400
      """;

  /** The store is refused, and the handler goes on behind it. */
  private static final String FAULT_AND_RESUME =
      """
      fault:  st      d2, 0xFF8000
      back:   probe
              rts
      me:     probe
              mov.w   #0xFFFF, MMCEC
              jmp     back
              .vector me, me
      """;

  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final List<String> log = new ArrayList<>();
  private final Part part = Parts.find("zvc64");
  private final Chip chip = new Chip(part, new Chip.Options(0, false), diagnostics::add);
  private final ActiveHandlers handlers = chip.diagnosis().handlers();

  @Test
  void resumedMachineExceptionEndsAtItsJump() {
    run("bsr fault\n probe\n done: bra done\n" + FAULT_AND_RESUME);
    assertThat(probes()).containsExactly("[me]", "[]", "[]");
    assertThat(log).containsExactly("enter me", "leave me");
  }

  @Test
  void handlerAroundAResumedMachineExceptionGoesOnToItsOwnRti() {
    run("swi\n probe\n done: bra done\n h: bsr fault\n rti\n .vector swi, h\n" + FAULT_AND_RESUME);
    assertThat(probes()).containsExactly("[me, swi]", "[swi]", "[]");
    assertThat(log).containsExactly("enter swi", "enter me", "leave me", "leave swi");
  }

  @Test
  void machineExceptionThatReturnsThroughAFrameOfItsOwnEndsAlone() {
    run(
        """
                swi
        done:   bra     done
        h:      st      d2, 0xFF8000
                .space  100
        back:   probe
                rti
        me:     lea     s, (-29,s)
                mov.p   #back, (26,s)
                mov.w   #0x0010, (0,s)
                rti
                .vector swi, h
                .vector me, me
        """);
    assertThat(probes()).containsExactly("[swi]");
    assertThat(log).containsExactly("enter swi", "enter me", "leave me", "leave swi");
  }

  @Test
  void machineExceptionThatStartsOverAbandonsTheHandlerAroundIt() {
    run(
        """
                swi
        again:  probe
                cli
        done:   bra     done
        h:      st      d2, 0xFF8000
        me:     ld      s, #0x1400
                jmp     again
                .vector swi, h
                .vector me, me
        """);
    assertThat(probes()).containsExactly("[]");
    assertThat(log).containsExactly("enter swi", "enter me", "leave me", "abandon swi");
  }

  @Test
  void handlerThatDropsItsFrameIsNotNamedAndDoesNotPileUp() {
    run(
        """
                ld      d4, #300
        again:  swi
        h:      lea     s, (29,s)
                dbne    d4, again
                probe
                cli
        done:   bra     done
                .vector swi, h
        """);
    assertThat(probes()).containsExactly("[]");
    assertThat(log).hasSize(600).doesNotContain("abandon swi");
    assertThat(handlers.depth()).isZero();
  }

  @Test
  void handlerOnAnInterruptStackLastsWhetherThatLiesAboveOrBelow() {
    run(
        """
                swi
                probe
        done:   bra     done
        h:      tfr     s, x
                ld      s, #0x1800
                probe
                ld      s, #0x1200
                sys
                tfr     x, s
                probe
                rti
        inner:  probe
                rti
                .vector swi, h
                .vector sys, inner
        """);
    assertThat(probes()).containsExactly("[swi]", "[sys, swi]", "[swi]", "[]");
  }

  @Test
  void taskSwitchEndsTheHandlerWithOrWithoutRti() {
    run(
        """
                swi
        h:      ld      s, #0x1800-29
                mov.p   #first, (26,s)
                clr.w   (0,s)
                rti
        first:  probe
                sys
        kernel: ld      s, #0x1200
                probe
                cli
                probe
        done:   bra     done
                .vector swi, h
                .vector sys, kernel
        """);
    assertThat(probes()).containsExactly("[]", "[sys]", "[]");
    assertThat(log).containsExactly("enter swi", "leave swi", "enter sys", "leave sys");
  }

  @Test
  void framesAndAPendingResumptionSurviveARestore() {
    load("swi\n done: bra done\n h: bsr fault\n rti\n .vector swi, h\n" + FAULT_AND_RESUME);
    chip.cpu().addBreakpoint(chip.address("me"));
    assertThat(chip.run(Time.millis(1))).isEqualTo(Halt.BREAKPOINT);
    Snapshot inside = Snapshot.of(chip);
    for (int round = 0; round < 2; round++) {
      assertThat(handlers.current())
          .extracting(ActiveHandler::vector)
          .containsExactly(Vectors.MACHINE_EXCEPTION, Vectors.SWI);
      assertThat(handlers.at(1).frameAddress()).isEqualTo(0x1400 - 29);
      assertThat(handlers.at(2).returnAddress()).isEqualTo(chip.address("fault"));
      chip.cpu().addBreakpoint(chip.address("me") - 1);
      assertThat(chip.run(Time.millis(1))).isEqualTo(Halt.BREAKPOINT);
      assertThat(handlers.depth()).isEqualTo(1);
      inside.restore();
    }
  }

  @Test
  void diagnosticHoldsTheFactsOfAnIllegalAccess() {
    run("bsr fault\n done: bra done\n" + FAULT_AND_RESUME);
    Diagnostic fault = diagnostics.get(0);
    assertThat(fault.kind()).isEqualTo(Diagnostic.Kind.MACHINE_EXCEPTION);
    assertThat(fault.location().orElseThrow().symbol()).contains("fault");
    assertThat(fault.facts())
        .containsEntry("access", IllegalAccess.Kind.STORE)
        .containsEntry("address", 0xFF8000)
        .containsEntry("size", 2);
  }

  private void load(String source) {
    chip.load(List.of(Firmware.assemble("test.s", PRELUDE + source, part, Map.of())));
    handlers.addListener(
        new ActiveHandlers.Listener() {
          @Override
          public void entered(ActiveHandler handler, ExceptionEntry entry) {
            log.add("enter " + chip.diagnosis().places().vector(handler.vector()));
          }

          @Override
          public void left(ActiveHandler handler, long time, boolean completed) {
            String name = chip.diagnosis().places().vector(handler.vector());
            log.add((completed ? "leave " : "abandon ") + name);
          }
        });
  }

  private void run(String source) {
    load(source);
    assertThat(chip.run(Time.millis(10))).isEqualTo(Halt.TIME);
  }

  private List<String> probes() {
    return diagnostics.stream()
        .filter(diagnostic -> diagnostic.kind() == Diagnostic.Kind.DIVISION_BY_ZERO)
        .map(diagnostic -> diagnostic.location().orElseThrow().handlers().toString())
        .toList();
  }
}
