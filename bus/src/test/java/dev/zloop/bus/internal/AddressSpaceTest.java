package dev.zloop.bus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressSpaceTest {
  private final List<IllegalAccess> refused = new ArrayList<>();

  private AddressSpace space(boolean specialMode) {
    var board = new Board(specialMode, warning -> {});
    board.output("BUS.illegalAccess").as(PortType.ILLEGAL_ACCESS).watch(refused::add);
    AddressSpace space = board.space();
    space.addMemory(Region.RAM, 0x1000, 0x400);
    space.addMemory(Region.EEPROM, 0x100000, 0x80);
    space.addMemory(Region.RESERVED, 0x1F4000, 0x200);
    space.addMemory(Region.RESERVED_READ_ONLY, 0x1F8000, 0x200);
    space.addMemory(Region.IFR, 0x1FC000, 0x100);
    space.addMemory(Region.P_FLASH, 0xFF8000, 0x8000);
    return space;
  }

  @ParameterizedTest
  @CsvSource({
    "0x000FFF,false,true,true,false", "0x001000,false,true,true,true",
        "0x100000,false,true,false,true",
    "0x1F4000,false,true,false,false", "0x1F4000,true,true,true,false",
        "0x1F8000,true,true,false,false",
    "0x1FC000,false,true,false,false", "0xFFFFFF,true,true,false,true",
        "0x001400,true,false,false,false"
  })
  void rightsFollowTheRegion(
      int address, boolean special, boolean read, boolean write, boolean execute) {
    AddressSpace space = space(special);
    assertThat(space.allows(IllegalAccess.Kind.LOAD, address)).isEqualTo(read);
    assertThat(space.allows(IllegalAccess.Kind.STORE, address)).isEqualTo(write);
    assertThat(space.allows(IllegalAccess.Kind.OPCODE_FETCH, address)).isEqualTo(execute);
  }

  @Test
  void storeToFlashIsReportedAndChangesNothing() {
    AddressSpace space = space(false);
    space.write(0xFF8010, 2, 0);
    assertThat(space.read(0xFF8010, 2)).isEqualTo(0xFFFF);
    assertThat(refused)
        .containsExactly(
            new IllegalAccess(
                IllegalAccess.Kind.STORE,
                0xFF8010,
                2,
                Region.P_FLASH,
                0,
                0,
                IllegalAccess.Cause.FORBIDDEN));
  }

  @Test
  void accessOverTheEndOfRamIsReportedOnce() {
    AddressSpace space = space(false);
    space.write(0x13FE, 4, 0x11223344);
    assertThat(space.peek(0x13FE, 4)).isEqualTo(0x11220000);
    assertThat(refused).extracting(IllegalAccess::region).containsExactly(Region.UNMAPPED);
  }

  @Test
  void holeInRegisterSpaceIsUnmodelledButLegal() {
    AddressSpace space = space(false);
    List<String> seen = new ArrayList<>();
    space.onUnmodelled((address, write) -> seen.add(address + " " + write));
    space.write(8, 1, 0xFF);
    space.peek(9, 1);
    assertThat(space.read(8, 1)).isZero();
    assertThat(seen).containsExactly("8 true", "8 false");
    assertThat(refused).isEmpty();
  }

  @Test
  void otherMastersWriteOnlyRamAndRaiseNoException() {
    DirectMemory memory = new BusMaster(space(true), "DMA");
    assertThat(memory.write(0x1000, 2, 0x1234)).isTrue();
    assertThat(memory.read(0x1000, 2)).hasValue(0x1234);
    assertThat(memory.write(0xFF8000, 1, 0)).isFalse();
    assertThat(memory.read(0x13FF, 2)).isEmpty();
    assertThat(memory.read(0x1FC000, 1)).isEmpty();
    assertThat(refused).isEmpty();
  }

  @Test
  void overlappingMemoriesAreRefused() {
    assertThatThrownBy(() -> space(false).addMemory(Region.EEPROM, 0x13FF, 2))
        .hasMessage("EEPROM at 0x0013FF overlaps RAM");
  }
}
