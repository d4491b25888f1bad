package dev.zloop.cpu.internal.core;

import static dev.zloop.cpu.internal.isa.Register.CCW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.cpu.internal.isa.Register;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choices in docs/accuracy/cpu.md, where the manual is silent or contradicts itself. */
class DecisionsTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ld d6,#0x1234F678 / tfr d6,d4 / eor d6,d4             | D6  | 12340000 | ----
          ld d2,#0x0180 / ld d0,#0x80 / sub d0,d2               | D0  | 0        | -Z--
          ld d6,#-1 / mov.w #0x9600,d6                          | D6  | 9600     | N---
          ld d2,#0x1280 / mov.b d2,d6                           | D6  | 80       | ----
          ld d0,#-2 / ld d2,#300 / muls d6,d0,d2                | D6  | FFFFFDA8 | N---
          mov.p #0x123456,RAM / lea x,[RAM]                     | X   | 123456   | ----
          ld x,#RAM / st x,(+x) / ld y,RAM+3                    | Y   | 1000     | ----
          mov.p #RAM,RAM / ld x,#RAM / cmp x,(x+)               | X   | 1003     | -Z--
          ld d2,#0x4000 / asl d2,d2,#1 / sat d2                 | D2  | 7FFF     | ----
          ld d2,#0x0180 / lsr d0,d2,#1                          | D0  | C0       | N---
          ld d2,#0x0300 / lsr d0,d2,#1                          | D0  | 80       | N-V-
          ld d2,#0x0080 / lsl d0,d2,#1                          | D0  | 0        | -ZV-
          ld d0,#0x7F / ld d1,#1 / macu d0,d1,d1                | D0  | 80       | N---
          ld d0,#0xFF / ld d1,#1 / macu d0,d1,d1                | D0  | 0        | -ZVC
          ld d2,#0x0300 / ld d3,#2 / divu d0,d2,d3              | D0  | 80       | N-V-
          ld d6,#0x80000000 / ld d7,#-1 / divs d6,d6,d7         | D6  | 80000000 | N-V-
          ld d1,#9 / ld d0,#2 / bset d0,d1                      | D0  | 2        | ----
          ld d2,#0xC000 / bfext d3,d2,#8:14                     | D3  | 3        | ----
          ld d3,#0xFF / bfins d0,d3,#8:6                        | D0  | C0       | N---
          ld d2,#-1 / tfr d2,ccw                                | CCW | 87DF     | NZVC
          ld d2,#0x8000 / psh d2 / pul cch,ccl                  | CCW | 8000     | ----
          """)
  void result(String source, Register register, String hex, String flags) {
    var rig = CpuRig.of(source.replace(" / ", "\n") + "\n end: nop").runTo("end");
    assertThat(rig.get(register)).isEqualTo(Integer.parseUnsignedInt(hex, 16));
    assertThat(rig.flags()).isEqualTo(flags);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          psh d6,d7       | 2.5
          psh d6,x        | 3
          andcc #0xFE     | 1
          cmp s,#0x123456 | 1
          """)
  void busCycles(String source, double cycles) {
    assertThat(CpuRig.of(source).step()).isEqualTo(cycles);
  }

  @Test
  void anyWriteThatClearsIDelaysInterruptsByOneInstruction() {
    var rig = CpuRig.of("tfr d0, ccl\n nop\n after: nop\n handler: nop").vector(20, "handler");
    rig.request(20, 1).runTo("handler");
    assertThat(rig.peek(CpuRig.STACK - 3, 3)).isEqualTo(rig.label("after"));
  }

  @Test
  void spuriousInterruptLeavesIplAlone() {
    var rig = CpuRig.of("nop\n handler: nop").vector(Vectors.SPURIOUS, "handler").set(CCW, 0x02C0);
    rig.request(20, 5).at(CpuRig.TICK, () -> rig.withdraw(20)).runTo("handler");
    assertThat(rig.get(CCW)).isEqualTo(0x02D0);
  }
}
