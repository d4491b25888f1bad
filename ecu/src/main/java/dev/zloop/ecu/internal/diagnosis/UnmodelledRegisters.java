package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.InterruptEnables;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Warns of registers that firmware uses and no model provides, once for a whole module that has
 * none. It also notices a wait on such a register, and an interrupt that is enabled in one.
 */
final class UnmodelledRegisters implements AddressSpace.UnmodelledListener {
  private static final int RESERVED_ADDRESSES_NAMED = 8;

  /** This many reads in a row by one instruction, each soon after the last, are a wait. */
  private static final int READS_IN_A_WAIT = 50;

  private static final int INSTRUCTIONS_BETWEEN_READS = 64;

  private final Part part;
  private final Board board;
  private final Cpu cpu;
  private final BitSet seen = new BitSet();
  private final Set<String> warned = new HashSet<>();
  private int reservedAddresses;

  /** For each byte, the bits that have been written as 1. */
  private final Map<Integer, Integer> bitsSet = new HashMap<>();

  private int lastRead;
  private int lastReader = -1;
  private long lastReadInstruction;
  private long readsInARow;

  UnmodelledRegisters(Part part, Board board, Cpu cpu) {
    this.part = part;
    this.board = board;
    this.cpu = cpu;
  }

  @Override
  public void accessed(int address, boolean write) {
    if (isOnStack(address)) {
      warnOfStack();
      return;
    }
    if (!write) {
      readsInARow = cpu.instructionAddress() == lastReader && readLately() ? readsInARow + 1 : 1;
      lastRead = address;
      lastReader = cpu.instructionAddress();
      lastReadInstruction = cpu.instructions();
    }
    warnOnce(address, write ? "write to " : "read of ", true);
  }

  @Override
  public void wrote(int address, int value) {
    int fresh = value & ~bitsSet.getOrDefault(address, 0);
    if (fresh == 0 || isOnStack(address)) {
      return;
    }
    bitsSet.merge(address, fresh, (a, b) -> a | b);
    for (RegisterTable.Entry register : part.registers().entries()) {
      if (register.address() != address || register.size() != 1) {
        continue;
      }
      List<String> enables =
          register.fields().stream()
              .filter(field -> (fresh >> field.lowestBit() & (1 << field.width()) - 1) != 0)
              .map(RegisterTable.BitField::name)
              .filter(InterruptEnables::isOne)
              .toList();
      if (!enables.isEmpty() && warned.add("interrupt of " + subject(register))) {
        board.warn(
            "%s.%s enables an interrupt that will never come, since %s is not modelled"
                .formatted(register.name(), enables.get(0), subject(register)));
      }
    }
  }

  private boolean isOnStack(int address) {
    return Math.abs(cpu.get(Register.S) - address) < Explanations.STACK_REACH;
  }

  /** The register's module, or the register itself if the rest of its module has a model. */
  private String subject(RegisterTable.Entry register) {
    return part.unmodelledModules().contains(register.module())
        ? register.module()
        : register.name();
  }

  /** Warns if what a debugger reads here is not the chip's value. */
  void inspected(int address) {
    if (address < AddressSpace.REGISTER_SPACE
        && !board.space().isModelled(address)
        && part.registers().at(address).isPresent()) {
      warnOnce(address, "dump of ", false);
    }
  }

  /** The name of the register that the firmware is polling at this moment. */
  Optional<String> awaited() {
    return readsInARow >= READS_IN_A_WAIT && readLately()
        ? Optional.of(
            part.registers()
                .at(lastRead)
                .map(RegisterTable.Entry::name)
                .orElse(Hex.address(lastRead)))
        : Optional.empty();
  }

  private boolean readLately() {
    return Math.abs(cpu.instructions() - lastReadInstruction) <= INSTRUCTIONS_BETWEEN_READS;
  }

  private void warnOnce(int address, String action, boolean byFirmware) {
    if (seen.get(address) && byFirmware) {
      return;
    }
    seen.set(address);
    RegisterTable.Entry register = part.registers().at(address).orElse(null);
    if (register == null) {
      warnOfReserved(address, action);
      return;
    }
    String subject = byFirmware ? subject(register) : register.name();
    if (warned.add(subject)) {
      warned.add(register.name());
      board.warn(
          action
              + register.name()
              + ", which is not modelled: it reads as "
              + valueOf(register)
              + " and ignores writes"
              + (subject.equals(register.name())
                  ? ""
                  : "; nor is the rest of "
                      + subject
                      + ", whose other registers will not be named"));
    }
  }

  private String valueOf(RegisterTable.Entry register) {
    int value = 0;
    for (int at = register.address(); at < register.address() + register.size(); at++) {
      value = value << Byte.SIZE | (board.space().isModelled(at) ? 0 : board.space().peek(at, 1));
    }
    return value == 0 ? "0" : Hex.of(value, 2 * register.size());
  }

  /** A stack that runs over the registers is one mistake, not one for each register. */
  private void warnOfStack() {
    if (warned.add("SP")) {
      board.warn(
          "SP is "
              + Hex.address(cpu.get(Register.S))
              + ": the stack has overflowed from RAM into the registers, or SP was never set");
    }
  }

  private void warnOfReserved(int address, String action) {
    if (++reservedAddresses <= RESERVED_ADDRESSES_NAMED) {
      board.warn(
          action
              + Hex.address(address)
              + ", where "
              + part.name()
              + " has no known register"
              + (reservedAddresses == RESERVED_ADDRESSES_NAMED
                  ? "; no more such addresses will be named"
                  : ""));
    }
  }
}
