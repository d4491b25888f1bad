package dev.zloop.cpu.internal.isa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecoderTest {
  private static final int ADDRESS = 0xFE0000;

  private static Instruction decode(String hex) {
    byte[] bytes = HexFormat.ofDelimiter(" ").parseHex(hex);
    Instruction instruction = Decoder.decode(at -> bytes[at - ADDRESS], ADDRESS);
    assertThat(instruction.length()).isEqualTo(bytes.length);
    return instruction;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A0 70          | SHORT_IMMEDIATE  | #-1
          A0 BE          | OPR_REGISTER     | d6
          A0 6F          | IDX              | (15,s)
          A0 F3          | PRE_INCREMENT    | (+y)
          A0 E7          | POST_INCREMENT   | (x+)
          A0 FB          | PRE_DECREMENT    | (-s)
          A0 D7          | POST_DECREMENT   | (y-)
          A0 AC          | REG_IDX          | (d0,s)
          A0 D9          | INDIRECT_REG_IDX | [d3,y]
          A0 F1 00       | IDX1             | (-256,p)
          A0 C4 FF       | INDIRECT_IDX1    | [255,x]
          A0 3F FF       | EXT1             | 0x3FFF
          A0 B5 12 34    | IDX2_REG         | (0x31234,d1)
          A0 FC 12 34    | EXT2             | 0x21234
          A0 D2 FF FF FE | IDX3             | (-2,y)
          A0 E6 12 34 56 | INDIRECT_IDX3    | [0x123456,s]
          A0 EF FE 00 00 | IDX3_REG         | (0xFE0000,d7)
          A0 FA 12 34 56 | EXT3             | 0x123456
          A0 FE 12 34 56 | INDIRECT_EXT3    | [0x123456]
          B0 12 34 56    | EXT24            | 0x123456
          90 80 00       | IMMEDIATE        | #0x8000
          """)
  void eachRowOfTableA3HasItsMode(String hex, Mode mode, String text) {
    Instruction instruction = decode(hex);

    assertThat(instruction.operand(1).mode()).isEqualTo(mode);
    assertThat(new Disassembler().text(instruction)).isEqualTo("ld d2, " + text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EF          | spare
          1B 92       | trap #146
          EC 7C       | bclr d0, #7
          ED 94 40    | bset.w (0,x), d3
          ED 9C 40    | bset.l (0,x), d3
          1B 91 8F    | clb d2, d7
          0B E0 04    | dbrn d2, *+4
          0B 7B 04    | tbrn y, *+4
          17 EC 40    | rol.b (0,x)
          10 58 BC    | lsl d2, d2, d0
          """)
  void reservedEncodingsActAsAppendixASays(String hex, String text) {
    assertThat(new Disassembler().text(decode(hex))).isEqualTo(text);
    assertThat(decode(hex).isDefined()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "9E 0B",
    "AE F0",
    "C0 71",
    "1C 40 71",
    "9C 71",
    "08 B8",
    "AA 71",
    "AB B8",
    "0B 8C 71 00"
  })
  void whatTheManualLeavesOpenHasALengthButIsNotDefined(String hex) {
    assertThat(decode(hex).isDefined()).isFalse();
  }

  @Test
  void aRegisterInAnOprPostbyteKeepsItsOwnSizeBesideTheStatedOne() {
    Operand destination = decode("1C 40 BE").operand(1);

    assertThat(destination.size()).isEqualTo(4);
    assertThat(destination.statedSize()).isEqualTo(1);
  }

  @Test
  void readsEachOfItsBytesOnceInOrderAndWrapsAtTheEndOfMemory() {
    var random = new Random(1);
    int start = 0xFFFFFE;
    for (int i = 0; i < 100_000; i++) {
      List<Integer> asked = new ArrayList<>();
      Instruction instruction =
          Decoder.decode(at -> asked.add(at) ? random.nextInt(256) : 0, start);

      List<Integer> own =
          IntStream.range(0, instruction.length()).mapToObj(n -> (start + n) & 0xFFFFFF).toList();
      assertThat(asked).isEqualTo(own).hasSizeBetween(1, Instruction.MAX_LENGTH);
    }
  }

  @Test
  void namesTargetsAndAddressesButNotConstants() {
    var disassembler = new Disassembler(Map.of(ADDRESS - 2, "loop", 0x1000, "count")::get);

    assertThat(disassembler.text(decode("02 80 10 00 7E"))).isEqualTo("brclr.b count, #0, loop");
    assertThat(disassembler.text(decode("0D 10 00 10 01"))).isEqualTo("mov.w #0x1000, 0x1001");
    assertThat(disassembler.text(decode("A4 80 10 00"))).isEqualTo("ld d0, (count,d2)");
  }
}
