package dev.zloop.ecu.internal.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class CoverageTest {
  private static final String ASSEMBLY =
      """
      reset:  ld      d2, #5
              ld      s, #0x1400
              bsr     delay
              tbne    d2, never
      done:   bra     done
      never:  beq     done
              bsr     unused
      delay:  dbne    d2, delay
              rts
      unused: rts
              .byte   0x26, 0x00
      """;

  private final Part part = Parts.find("zvc64");
  private final Chip chip = new Chip(part, new Chip.Options(0, false), diagnostic -> {});
  private final CoverageRecorder recorder = new CoverageRecorder(chip);

  /** main.c calls choose with 1, 2 and 3, and the first two lead to send and its SWI. */
  @Test
  void countsFollowFromTheCSource() {
    runSample();
    assertThat(lcov())
        .contains("FN:26,send", "FNDA:1,main", "FNDA:3,choose", "FNDA:2,send", "FNDA:2,swi_isr")
        .contains("DA:16,2", "DA:18,2", "DA:35,3", "DA:36,1", "DA:38,1", "DA:40,3", "DA:42,1")
        .contains("DA:45,4", "DA:46,3", "DA:48,0")
        .contains("BRDA:45,0,0,3", "BRDA:45,0,1,1", "BRDA:35,1,0,0", "BRDA:35,1,1,3")
        .contains("BRF:6", "BRH:4", "FNF:5", "FNH:5");
  }

  @Test
  void sourcesThatAreNotHereAreLeftOutUnlessAllAre() {
    runSample();
    Coverage all = recorder.read();
    assertThat(all.viewable().functions()).isEqualTo(new Share(6, 6));
    chip.sources().addFolder(Path.of("src/test/resources/sample"));
    assertThat(recorder.read().missingSources()).containsExactly("start.c");
    assertThat(recorder.read().viewable().text(Coverage.Format.LCOV).lines())
        .filteredOn(line -> line.startsWith("SF:"))
        .singleElement()
        .asString()
        .endsWith("src/test/resources/sample/Sources/main.c");
  }

  @Test
  void assemblyHasFunctionsWhereItCallsAndALoopIsNoCall() {
    run(Firmware.assemble("a.s", ASSEMBLY, part, Map.of()), "done");
    assertThat(String.join(" ", lcov()))
        .isEqualTo(
            "TN: SF:a.s FN:8,delay FN:1,reset FN:10,unused FNDA:1,delay FNDA:1,reset FNDA:0,unused"
                + " FNF:3 FNH:2 BRDA:4,0,0,0 BRDA:4,0,1,1 BRDA:6,0,0,- BRDA:6,0,1,- BRDA:8,0,0,4"
                + " BRDA:8,0,1,1 BRF:6 BRH:3 DA:1,1 DA:2,1 DA:3,1 DA:4,1 DA:5,0 DA:6,0 DA:7,0"
                + " DA:8,5 DA:9,1 DA:10,0 LF:10 LH:6 end_of_record");
  }

  @Test
  void coberturaHoldsTheSameAndKeepsNamesAsText() throws XPathExpressionException {
    run(Firmware.assemble("a<&\".s", ASSEMBLY, part, Map.of()), "done");
    assertThat(xpath("//class/@filename")).isEqualTo("a<&\".s");
    assertThat(xpath("/coverage/@line-rate")).isEqualTo("0.6000");
    assertThat(xpath("/coverage/@branches-covered")).isEqualTo("3");
    assertThat(xpath("//class/lines/line[@number=4]/@condition-coverage")).isEqualTo("50% (1/2)");
    assertThat(xpath("//method[@name='delay']/lines/line[1]/@hits")).isEqualTo("5");
  }

  @Test
  void restoresTakeNothingBackAndOtherCodeInTheSamePlaceDoesNotCount() {
    chip.load(List.of(Firmware.assemble("a.s", ASSEMBLY, part, Map.of())));
    chip.powerOn();
    chip.cpu().addBreakpoint(chip.address("done"));
    Snapshot start = Snapshot.of(chip);
    chip.run(Time.millis(1));
    start.restore();
    recorder.excluding(() -> chip.run(Time.millis(1)));
    start.restore();
    // The postbyte of the short immediate #2.
    chip.poke(chip.address("reset") + 1, 1, 0x72);
    chip.run(Time.millis(1));
    assertThat(lcov()).contains("DA:1,1", "DA:2,2", "DA:8,7");
  }

  private void runSample() {
    run(Firmware.read(Path.of("../fuzz/inputs/dwarf/sample.elf"), part), "main.c:48");
  }

  private void run(Image image, String until) {
    chip.load(List.of(image));
    chip.cpu().addBreakpoint(chip.address(until));
    chip.run(Time.millis(1));
  }

  private List<String> lcov() {
    return recorder.read().text(Coverage.Format.LCOV).lines().toList();
  }

  private String xpath(String expression) throws XPathExpressionException {
    var xml = new StringReader(recorder.read().text(Coverage.Format.COBERTURA));
    return XPathFactory.newInstance().newXPath().evaluate(expression, new InputSource(xml));
  }
}
