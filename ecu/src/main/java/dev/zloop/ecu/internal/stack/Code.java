package dev.zloop.ecu.internal.stack;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.Symbol;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The code in a chip, as far as unwinding needs it. */
final class Code {
  private static final int MAX_CALL_LENGTH = 5;

  private final AddressSpace space;
  private final LoadedImages images;

  /** Of functions in flash that an image gave. Other code can change, so it is read each time. */
  private final Map<Integer, ControlFlow> flows = new HashMap<>();

  Code(AddressSpace space, LoadedImages images) {
    this.space = space;
    this.images = images;
  }

  /** Negative where no code can run, and in erased memory. */
  int byteAt(int address) {
    if (address != (address & AddressSpace.ADDRESS_MASK)
        || !space.allows(IllegalAccess.Kind.OPCODE_FETCH, address)) {
      return -1;
    }
    int value = space.peek(address, 1);
    return value == 0xFF && !isRam(address) && !images.isLoaded(address) ? -1 : value;
  }

  boolean isRam(int address) {
    return address == (address & AddressSpace.ADDRESS_MASK)
        && space.regionAt(address) == Region.RAM;
  }

  /** The address that is stored in RAM at {@code address}; negative if that is not RAM. */
  int pointerAt(int address) {
    return isRam(address) && isRam(address + 2) ? space.peek(address, 3) : -1;
  }

  /** The function that the symbols have at this address. */
  Optional<ControlFlow> function(int address) {
    return images
        .symbols()
        .containing(address)
        .filter(symbol -> symbol.kind() == Symbol.Kind.FUNCTION && symbol.size() > 0)
        .map(this::follow);
  }

  ControlFlow from(int entry) {
    return ControlFlow.from(this::byteAt, entry);
  }

  /** The calls that could end just before this address. Bytes can read as more than one. */
  List<Instruction> callsBefore(int address) {
    List<Instruction> calls = new ArrayList<>();
    if (byteAt(address - 2) < 0 && byteAt(address - 3) < 0 && byteAt(address - 4) < 0) {
      return calls;
    }
    Optional<Instruction> known = function(address - 1).flatMap(flow -> flow.before(address));
    if (known.isPresent()) {
      return known.filter(ControlFlow::isCall).stream().toList();
    }
    for (int length = 2; length <= MAX_CALL_LENGTH; length++) {
      Instruction instruction = Decoder.decode(this::byteAt, address - length);
      if (instruction.length() == length && ControlFlow.isCall(instruction)) {
        calls.add(instruction);
      }
    }
    return calls;
  }

  private ControlFlow follow(Symbol function) {
    int start = function.address();
    int end = start + function.size();
    return isRam(start) || !images.isLoaded(start)
        ? ControlFlow.ofFunction(this::byteAt, start, end)
        : flows.computeIfAbsent(start, key -> ControlFlow.ofFunction(images::byteAt, start, end));
  }
}
