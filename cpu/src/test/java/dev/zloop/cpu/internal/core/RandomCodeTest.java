package dev.zloop.cpu.internal.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.ResetCause;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RandomCodeTest {
  private static final int BYTES = 10_000_000;
  private static final Register[] REGISTERS = Register.values();

  /** Where pointers are aimed: the edges of each memory and of the address space. */
  private static final int[] EDGES = {
    0, CpuRig.PROBE, CpuRig.RAM, CpuRig.RAM + 0x800, CpuRig.STACK, CpuRig.FLASH
  };

  private final Random random = new Random(1);
  private final CpuRig rig = new CpuRig(false);
  private final Set<Operation> executed = EnumSet.noneOf(Operation.class);
  private long executedBytes;
  private int following;

  /** The PC is put back after each instruction, so that no trap, jump or sleep skips the rest. */
  @Test
  void tenMillionRandomBytesExecuteAndKeepRegistersInRange() {
    rig.cpu.addTracer(this::record);
    for (int block = 0; executedBytes < BYTES; block++) {
      int start = block % 2 == 0 ? CpuRig.FLASH : CpuRig.RAM;
      var code = new byte[block % 2 == 0 ? CpuRig.FLASH_BYTES : CpuRig.RAM_BYTES];
      random.nextBytes(code);
      rig.load(start, code);
      following = start;
      while (following >= start && following < start + code.length) {
        executeOne();
      }
      rig.acknowledged.clear();
      rig.illegalAccesses.clear();
      rig.probeAccesses.clear();
    }
    assertThat(executed).containsExactlyInAnyOrder(Operation.values());
    assertThat(rig.cpu.instructions()).isGreaterThan(BYTES / Instruction.MAX_LENGTH);
  }

  private void executeOne() {
    int address = following++;
    if (rig.cpu.isAsleep() || random.nextInt(16) == 0) {
      rig.cpu.reset(ResetCause.PIN);
      for (Register register : REGISTERS) {
        int edge = EDGES[random.nextInt(EDGES.length)] + random.nextInt(64) - 32;
        rig.set(register, random.nextBoolean() ? edge : random.nextInt());
      }
    }
    int faults = rig.illegalAccesses.size();
    rig.set(Register.PC, address).cpu.step();
    if (rig.illegalAccesses.size() > faults) {
      takeMachineException();
    }
    for (Register register : REGISTERS) {
      if (Integer.toUnsignedLong(rig.get(register)) >> Byte.SIZE * register.size() != 0) {
        throw new AssertionError(register + " is out of range after " + rig.cpu.instructions());
      }
    }
  }

  private void takeMachineException() {
    rig.cpu.step();
    assertThat(rig.acknowledged.get(rig.acknowledged.size() - 1))
        .isEqualTo(Vectors.MACHINE_EXCEPTION);
  }

  private void record(Instruction instruction, long time) {
    executed.add(instruction.operation());
    executedBytes += instruction.length();
    following = instruction.next();
  }
}
