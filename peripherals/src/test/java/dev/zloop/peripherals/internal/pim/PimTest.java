package dev.zloop.peripherals.internal.pim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.peripherals.internal.IoBench;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PimTest {
  private static final int MODRR0 = 0x00;
  private static final int PTS = 0x10;
  private static final int PTIS = 0x11;
  private static final int DDRS = 0x12;
  private static final int PERS = 0x13;
  private static final int PPSS = 0x14;
  private static final int PIES = 0x16;
  private static final int PIFS = 0x17;
  private static final int WOMS = 0x1F;
  private static final int PTIAD = 0x20;
  private static final int DIENAD = 0x22;

  private static final Map<String, ?> PORTS =
      Map.of(
          "S",
          Map.of(
              "pins", 4,
              "reset", Map.of("PER", 0x0F),
              "at",
                  Map.of(
                      "PT", PTS, "PTI", PTIS, "DDR", DDRS, "PER", PERS, "PPS", PPSS, "PIE", PIES,
                      "PIF", PIFS, "WOM", WOMS)),
          "AD",
          Map.of("pins", 10, "at", Map.of("PTI", PTIAD, "DIEN", DIENAD)));
  private static final Map<String, ?> ROUTING =
      Map.of("RR", Map.of("bit", 0, "bits", 2, "modelled", List.of(0, 1, 2)));
  private static final Map<String, ?> FUNCTIONS =
      Map.of(
          "IOC",
          Map.of(
              "pin",
              "PS0",
              "routes",
              List.of(
                  Map.of("when", "RR", "is", 1, "pin", "PS1"),
                  Map.of("when", "RR", "is", 2, "signal", "line"))),
          "XIRQ",
          Map.of("pin", "PS3", "idlesHigh", true, "ignoresChipDrive", true),
          "IRQ",
          Map.of("idlesHigh", true));

  private final IoBench pim = pim(FUNCTIONS);

  private static IoBench pim(Map<String, ?> functions) {
    return new IoBench(
        new PimFactory(),
        "PIM",
        Map.of(
            "ports",
            PORTS,
            "registers",
            Map.of("MODRR0", Map.of("at", MODRR0, "once", true, "fields", ROUTING)),
            "signals",
            List.of("line"),
            "functions",
            functions));
  }

  @Test
  void dataRegisterReadsTheLatchForOutputsAndThePinForInputs() {
    pim.write(PTS, 0xF5);
    pim.write(DDRS, 0x03);
    pim.set("PS2", Drive.LOW);
    assertThat(pim.read(PTS)).isEqualTo(0b1001);
    assertThat(List.of(pim.level("PS0"), pim.level("PS1"))).containsExactly(true, false);
  }

  @Test
  void pinsThatNobodyWatchesBehaveAsWatchedOnesDo() {
    var random = new Random(1);
    IoBench watched = pim(FUNCTIONS);
    List<String> pins = List.of("PS0", "PS1", "PS2", "PS3");
    pins.forEach(pin -> watched.board.output("PIM." + pin).watch(level -> {}));
    int[] registers = {PTS, PTS, PTS, PTS, PTS, DDRS, PERS, PPSS, PIFS, WOMS};
    for (int step = 0; step < 5000; step++) {
      int register = registers[random.nextInt(registers.length)];
      int value = register == WOMS ? random.nextInt(16) & random.nextInt(16) : random.nextInt(16);
      String pin = pins.get(random.nextInt(pins.size()));
      Drive drive = random.nextInt(4) == 0 ? Drive.of(random.nextBoolean()) : Drive.FLOATING;
      int pause = 2 + random.nextInt(5);
      boolean looks = random.nextInt(6) == 0;
      for (IoBench each : List.of(pim, watched)) {
        each.write(register, value);
        if (step % 5 == 0) {
          each.set(pin, drive);
        }
        each.run(pause);
      }
      for (int read : new int[] {PTS, PTIS, looks ? PIFS : PTS}) {
        assertThat(pim.read(read)).isEqualTo(watched.read(read));
      }
      for (String port : List.of(pin, "IOC", "to_IOC", "XIRQ", "to_XIRQ")) {
        assertThat(pim.level(port)).as(port).isEqualTo(watched.level(port));
      }
    }
    assertThat(pim.warnings).isEqualTo(watched.warnings);
  }

  @Test
  void watcherThatCameAfterASnapshotHearsEachEdgeAfterItsRestore() {
    pim.write(DDRS, 0x04);
    pim.write(PTS, 0x04);
    var snapshot = Snapshot.of(pim.board);
    pim.write(PTS, 0);
    var heard = new ArrayList<Object>();
    pim.board.output("PIM.PS2").watch(heard::add);
    snapshot.restore();
    assertThat(pim.level("PS2")).isTrue();
    pim.write(PTS, 0);
    pim.write(PTS, 0x04);
    assertThat(heard).containsExactly(false, true);
  }

  @Test
  void functionThatGivesUpALowPadReturnsToItsIdleLevel() {
    IoBench bench =
        pim(Map.of("IRQ", Map.of("pin", "PS1", "idlesHigh", true, "onlyWhenTaken", true)));
    bench.set("takes_IRQ", true);
    bench.set("PS1", Drive.LOW);
    assertThat(List.of(bench.level("IRQ"), bench.level("to_IRQ"))).containsExactly(false, false);
    bench.set("takes_IRQ", false);
    assertThat(List.of(bench.level("IRQ"), bench.level("to_IRQ"))).containsExactly(true, true);
  }

  @Test
  void pullFollowsPpsAndAFloatingPinIsLow() {
    pim.write(PPSS, 0x01);
    pim.write(PERS, 0x0D);
    assertThat(pim.read(PTIS)).isEqualTo(0b1100);
  }

  @Test
  void openDrainSharesTheLineWherePushPullWarnsOfContention() {
    pim.write(WOMS, 0x01);
    pim.write(PTS, 0x03);
    pim.write(DDRS, 0x03);
    assertThat(pim.level("PS0")).isTrue();
    pim.set("PS0", Drive.LOW);
    assertThat(pim.warnings).isEmpty();
    pim.set("PS1", Drive.LOW);
    assertThat(pim.readWord(PTS)).isEqualTo(0x0F0C);
    assertThat(pim.warnings)
        .singleElement()
        .asString()
        .startsWith("PS1 is driven high by the chip");
  }

  @Test
  void analogPortReadsOneUntilItsInputIsEnabled() {
    pim.set("PAD9", Drive.LOW);
    assertThat(pim.readWord(PTIAD)).isEqualTo(0x3FF);
    pim.write(DIENAD, 0x02);
    assertThat(pim.readWord(PTIAD)).isEqualTo(0x1FF);
  }

  @Test
  void edgeNeedsFourSamplesAtEachLevel() {
    pim.write(PIES, 1);
    List<String> request = pim.log("S");
    hold(Drive.LOW, 3);
    hold(Drive.HIGH, 3);
    hold(Drive.LOW, 10);
    hold(Drive.HIGH, 4);
    hold(Drive.LOW, 4);
    assertThat(request).containsExactly("24:true");
  }

  @Test
  void flagsAgreeWithAShiftRegisterOfEightSamples() {
    var random = new Random(5);
    int samples = 0xFF;
    int edges = 0;
    for (int step = 0; step < 5000; step++) {
      boolean high = random.nextBoolean();
      int ticks = random.nextInt(7);
      pim.write(PIES, random.nextInt(2));
      hold(Drive.of(high), ticks);
      boolean edge = false;
      for (int i = 0; i < ticks; i++) {
        samples = (samples << 1 | (high ? 1 : 0)) & 0xFF;
        edge |= samples == 0xF0;
      }
      boolean requested = pim.level("S");
      assertThat(requested).isEqualTo(edge && pim.read(PIES) == 1);
      assertThat(pim.read(PIFS)).isEqualTo(edge ? 1 : 0);
      pim.write(PIFS, 1);
      edges += edge ? 1 : 0;
    }
    assertThat(edges).isGreaterThan(100);
  }

  @Test
  void outputsSetFlagsWithNoEventsAndBsetClearsThemAll() {
    pim.write(DDRS, 0x07);
    assertThat(pim.hasEvents()).isFalse();
    pim.run(4);
    pim.write(PIFS, 0x02);
    assertThat(pim.read(PIFS)).isEqualTo(0x05);
    pim.write(PIFS, pim.read(PIFS) | 0x01);
    assertThat(pim.read(PIFS)).isZero();
  }

  @Test
  void ppsSelectsTheRisingEdge() {
    pim.write(PPSS, 1);
    hold(Drive.LOW, 10);
    assertThat(pim.read(PIFS)).isZero();
    hold(Drive.HIGH, 4);
    assertThat(pim.read(PIFS)).isEqualTo(1);
  }

  @Test
  void inStopTheFilterRunsFromItsOwnOscillator() {
    pim.write(PIES, 1);
    pim.changeClock(0);
    hold(Drive.LOW, 4);
    hold(Drive.HIGH, 100);
    assertThat(pim.level("S")).isFalse();
    hold(Drive.LOW, 7);
    assertThat(pim.level("S")).isTrue();
  }

  @Test
  void peripheralTakesItsRoutedPinOverAndRoutingIsWriteOnce() {
    pim.set("from_IOC", Drive.LOW);
    assertThat(pim.read(PTIS)).isEqualTo(0b1110);
    pim.write(MODRR0, 1);
    pim.write(MODRR0, 0);
    assertThat(pim.read(PTIS)).isEqualTo(0b1101);
    assertThat(pim.level("to_IOC")).isFalse();
    pim.set("from_IOC", Drive.FLOATING);
    assertThat(pim.level("to_IOC")).isTrue();
  }

  @Test
  void inputCanBeRoutedToASignalAndUnknownRoutingWarns() {
    pim.write(MODRR0, 2);
    pim.set("line", false);
    assertThat(pim.level("to_IOC")).isFalse();
    pim.board.reset(ResetCause.PIN);
    assertThat(pim.level("to_IOC")).isTrue();
    pim.write(MODRR0, 3);
    assertThat(pim.warnings).containsExactly("MODRR0.RR = 3 is not modelled: it has no effect");
  }

  @Test
  void interruptPinsGoLowOnlyFromOutside() {
    List<String> xirq = pim.log("to_XIRQ");
    List<String> irq = pim.log("to_IRQ");
    pim.write(PERS, 0);
    pim.write(DDRS, 0x08);
    pim.board.reset(ResetCause.PIN);
    pim.run(5);
    pim.set("PS3", Drive.LOW);
    pim.set("IRQ", Drive.LOW);
    assertThat(xirq).containsExactly("5:false");
    assertThat(irq).containsExactly("5:false");
  }

  @Test
  void resetReleasesThePinsAndLeavesNoEdgeBehind() {
    pim.write(PIES, 0x0F);
    pim.write(DDRS, 0x0F);
    pim.run(10);
    pim.set("PS2", Drive.LOW);
    pim.board.reset(ResetCause.PIN);
    pim.run(10);
    assertThat(pim.read(PTIS)).isEqualTo(0b1011);
    assertThat(pim.read(PIFS)).isZero();
    assertThat(pim.level("S")).isFalse();
  }

  @Test
  void snapshotKeepsAnEdgeThatIsInTheFilter() {
    pim.write(PIES, 1);
    hold(Drive.LOW, 2);
    Snapshot snapshot = Snapshot.of(pim.board);
    hold(Drive.HIGH, 10);
    snapshot.restore();
    List<String> request = pim.log("S");
    pim.run(10);
    assertThat(request).containsExactly("4:true");
  }

  @Test
  void unknownPinIsRefusedWithThoseThatExist() {
    assertThatThrownBy(() -> pim(Map.of("TXD0", Map.of("pin", "PS9"))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("no pin \"PS9\"", "PS3");
  }

  private void hold(Drive drive, int ticks) {
    pim.set("PS0", drive);
    pim.run(ticks);
  }
}
