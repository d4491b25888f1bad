package dev.zloop.cpu.internal.core;

import static dev.zloop.cpu.internal.core.CpuRig.FLASH;
import static dev.zloop.cpu.internal.core.CpuRig.RAM;
import static dev.zloop.cpu.internal.core.CpuRig.STACK;
import static dev.zloop.cpu.internal.core.CpuRig.TICK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.MemoryArray;
import dev.zloop.bus.internal.Memory;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ObservationTest {
  private final List<String> log = new ArrayList<>();

  @Test
  void accessesAreToldWithTheirKindAndInstruction() {
    var rig = CpuRig.of("inc.w RAM\n psh d0\n swi\n handler: nop").vector(Vectors.SWI, "handler");
    rig.cpu.addAccessObserver(
        (kind, address, size, value, pc) ->
            log.add("%s %X %d %d +%d".formatted(kind, address, size, value, pc - FLASH)));
    rig.poke(RAM, 2, 7).runTo("handler");
    assertThat(log)
        .startsWith("READ 1000 2 7 +0", "WRITE 1000 2 8 +0", "PUSH 3FFF 1 0 +3")
        .filteredOn(line -> line.startsWith("FRAME_WRITE"))
        .hasSize(12);
  }

  @Test
  void maskChangesAreToldAtTheEndOfTheirInstruction() {
    var rig = CpuRig.of("nop\n cli\n nop\n sei\n sei\n end: nop");
    rig.cpu.addObserver(
        new CpuObserver() {
          @Override
          public void masksChanged(int before, int after, int address) {
            log.add(
                "%X>%X +%d @%d"
                    .formatted(before, after, address - FLASH, rig.scheduler.now() / TICK));
          }
        });
    rig.runTo("end");
    assertThat(log).containsExactly("D0>C0 +1 @4", "C0>D0 +4 @8");
  }

  @Test
  void stackMarkKeepsTheLowestPointAndSwitchesAreTold() {
    var rig = CpuRig.of("psh d6\n deep: lea s,(-6,s)\n lea s,(10,s)\n ld s,#0x2000\n end: nop");
    var mark = new StackMark();
    rig.cpu.trackStack(mark);
    rig.cpu.addObserver(
        new CpuObserver() {
          @Override
          public void stackPointerLoaded(int before, int after, int address) {
            log.add(before + " " + after + " " + mark.lowest() + " " + mark.setBy());
          }
        });
    rig.runTo("end");
    assertThat(log).containsExactly(STACK + " 8192 " + (STACK - 10) + " " + rig.label("deep"));
    assertThat(mark.lowest()).isEqualTo(0x2000);
  }

  @Test
  void guardSeesLoadsAndFetchesAndIsPartOfASnapshot() {
    var rig = CpuRig.of("ld d0, data\n last: nop\n end: nop\n data: .byte 5");
    Memory flash = rig.space.memoryAt(FLASH);
    MemoryArray.Guard guard =
        (kind, address, size) -> {
          log.add(kind.name());
          return Optional.empty();
        };
    Snapshot unguarded = Snapshot.of(rig);
    flash.setGuard(rig.label("last"), 3, guard);
    Snapshot guarded = Snapshot.of(rig);
    unguarded.restore();
    assertThat(rig.runTo("end").get(Register.D0)).isEqualTo(5);
    assertThat(log).isEmpty();
    guarded.restore();
    assertThat(rig.runTo("end").get(Register.D0)).isEqualTo(5);
    assertThat(log).containsExactly("LOAD", "OPCODE_FETCH");
    flash.setGuard(0, 0, guard);
    assertThat(rig.set(Register.PC, FLASH).runTo("end").get(Register.D0)).isEqualTo(5);
    assertThat(log).hasSize(2);
  }
}
