package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.isa.Register;

/** Where the bytes of a {@link Variable} are. */
public sealed interface Storage {
  /** The storage so many bytes further on. */
  Storage plus(long offset);

  /** At an address. */
  record Fixed(int address) implements Storage {
    @Override
    public Storage plus(long offset) {
      long sum = address + offset;
      if (sum < 0 || sum > AddressSpace.ADDRESS_MASK) {
        throw new InputException("the place is outside the 24-bit address space");
      }
      return new Fixed((int) sum);
    }
  }

  /** At an offset from wherever a pointer points at the time. */
  record Indirect(Variable pointer, long offset) implements Storage {
    @Override
    public Storage plus(long more) {
      return new Indirect(pointer, offset + more);
    }
  }

  /** In a CPU register of the variable's size. */
  record InRegister(Cpu cpu, Register register) implements Storage {
    @Override
    public Storage plus(long offset) {
      return offset == 0 ? this : new Unavailable("it is in a register");
    }
  }

  /** Nowhere that can be trusted. */
  record Unavailable(String reason) implements Storage {
    @Override
    public Storage plus(long offset) {
      return this;
    }
  }
}
