package dev.zloop.cpu.internal.datapath;

import dev.zloop.bus.internal.AddressSpace;
import java.util.Arrays;

/**
 * The peripheral register that each instruction has last read and written, so that a translation
 * can expect it behind a pointer. Instructions share entries, and a wrong entry only costs time.
 */
public final class RegisterProfile {
  public static final int NONE = -1;

  private static final int ENTRIES = 1 << 15;

  private final short[] addresses = new short[ENTRIES];

  RegisterProfile() {
    Arrays.fill(addresses, (short) NONE);
  }

  void note(int instructionAddress, boolean write, int address) {
    if (address < AddressSpace.REGISTER_SPACE) {
      addresses[index(instructionAddress, write)] = (short) address;
    }
  }

  public int expected(int instructionAddress, boolean write) {
    return addresses[index(instructionAddress, write)];
  }

  public boolean reachesRegister(int instructionAddress) {
    return expected(instructionAddress, false) != NONE
        || expected(instructionAddress, true) != NONE;
  }

  private static int index(int instructionAddress, boolean write) {
    return (2 * instructionAddress + (write ? 1 : 0)) & (ENTRIES - 1);
  }
}
