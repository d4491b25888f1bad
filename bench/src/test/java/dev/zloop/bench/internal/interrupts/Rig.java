package dev.zloop.bench.internal.interrupts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bus.PortType;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A ZVC64 with a monitor. After reset its bus runs at 6.25 MHz, so a cycle is 160 ns. */
final class Rig {
  static final long CYCLE = 160_000;

  /** Timer channels 0, 1 and 2 at levels 2, 4 and 6, counting bus cycles, and the IRQ pin at 1. */
  static final String SETUP =
      """
              .text
      reset:  ld      s, #0x1800
              mov.b   #0x70, INT_CFADDR
              mov.b   #2, INT_CFDATA3
              mov.b   #4, INT_CFDATA2
              mov.b   #6, INT_CFDATA1
              mov.b   #7, TIM0TIOS
      """;

  final List<String> messages = new ArrayList<>();
  final Chip chip;
  final InterruptMonitor monitor;

  Rig(String source) {
    this(source, Engine.TRANSLATOR);
  }

  Rig(String source, Engine engine) {
    Part part = Parts.find("zvc64");
    chip =
        new Chip(part, new Chip.Options(0, false), diagnostic -> messages.add(diagnostic.text()));
    chip.load(List.of(Firmware.assemble("test.s", source, part, Map.of())));
    chip.cpu().setEngine(engine);
    monitor = InterruptMonitor.of(chip);
  }

  /** Code that starts the timer, with a match at each of these counts. */
  static String timer(int... matches) {
    var code = new StringBuilder();
    for (int channel = 0; channel < matches.length; channel++) {
      code.append(" mov.w #%s, TIM0TC%s\n".formatted(matches[channel], channel));
    }
    return code
        + " mov.b #%s, TIM0TIE\n mov.b #0x80, TIM0TSCR1\n".formatted((1 << matches.length) - 1);
  }

  /** A handler at an address that is a multiple of 4, which first clears its channel's flag. */
  static String handler(int channel, String body) {
    return """
           .align 4
    ch%1$s:    mov.b #1 << %1$s, TIM0TFLG1
    %2$s
           rti
           .vector tim0ch%1$s, ch%1$s
    """
        .formatted(channel, body);
  }

  static long cycles(double count) {
    return Math.round(count * CYCLE);
  }

  Rig run(double cycles) {
    chip.run(chip.now() + cycles(cycles));
    assertThat(chip.diagnosis().takeCrash()).isEmpty();
    return this;
  }

  void drive(String input, boolean level) {
    chip.board().input(input).as(PortType.LEVEL).set(level);
  }

  int vector(String name) {
    return monitor.names().vector(name);
  }

  VectorFigures of(String vector) {
    return measured().of(vector(vector));
  }

  Measurements measured() {
    return monitor.measurements();
  }

  String chain(List<Integer> vectors) {
    return monitor.names().chain(vectors);
  }

  /** Each as its kind and identity. */
  List<String> findings() {
    return monitor.findings().all().stream()
        .map(finding -> finding.kind().words() + " " + finding.identity())
        .toList();
  }
}
