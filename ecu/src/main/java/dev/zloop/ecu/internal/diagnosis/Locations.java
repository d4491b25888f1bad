package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.stack.ControlFlow;
import dev.zloop.ecu.internal.stack.Depth;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Says where the firmware is. It works out S as it was before the instruction, to unwind from
 * there.
 */
final class Locations {
  private final Cpu cpu;
  private final Places places;
  private final ActiveHandlers handlers;
  private final CallStacks callStacks;

  Locations(Cpu cpu, Places places, ActiveHandlers handlers, CallStacks callStacks) {
    this.cpu = cpu;
    this.places = places;
    this.handlers = handlers;
    this.callStacks = callStacks;
  }

  /** An address in the code that is running now, with the handlers around it. */
  CodeLocation locate(int address) {
    int stackPointer = cpu.programStackPointer();
    if (address == cpu.pc()) {
      return locate(address, stackPointer);
    }
    Instruction done = places.instructionAt(address);
    if (address == cpu.instructionAddress()
        && done.operation() != Operation.RTI
        && !isHandlerNext()) {
      return locate(address, stackPointer + Depth.pushedBy(done));
    }
    return places.locate(address).withHandlers(vectors(address, stackPointer));
  }

  /** As {@link #locate}, for what a model says, which may be in the middle of a push or a pull. */
  CodeLocation locateAccess(int address) {
    Instruction running = places.instructionAt(address);
    int pushed = Depth.pushedBy(running);
    if (pushed == 0 || address != cpu.pc() || address != cpu.instructionAddress()) {
      return locate(address);
    }
    // S moves before each access to the stack, and PSH and PUL make several.
    int moved = pushed;
    if (!ControlFlow.isCall(running)) {
      moved =
          IntStream.rangeClosed(Math.min(0, pushed), Math.max(0, pushed))
              .boxed()
              .max(
                  Comparator.comparingInt(
                      bytes -> callStacks.at(address, cpu.get(Register.S) + bytes).frames().size()))
              .orElse(0);
    }
    return locate(address, cpu.get(Register.S) + moved);
  }

  /** An address with its symbol and the handlers around it, and no more. */
  CodeLocation outline(int address) {
    CodeLocation location =
        CodeLocation.of(address).withHandlers(vectors(address, cpu.programStackPointer()));
    return places.symbol(address).map(location::withSymbol).orElse(location);
  }

  /** Whether a handler has been entered since the last instruction. */
  private boolean isHandlerNext() {
    return handlers.depth() > 0 && handlers.at(handlers.depth()).address() == cpu.pc();
  }

  /** The same, as the cause of something. */
  CodeLocation culprit(int address) {
    return blame(locate(address).withIpl(iplOf(cpu.ccw())));
  }

  /** {@code stackPointer} is S before the instruction at this address. */
  CodeLocation locate(int address, int stackPointer) {
    return places
        .locate(address)
        .withHandlers(vectors(address, stackPointer))
        .withCallStack(CallStacks.describe(callStacks.at(address, stackPointer)));
  }

  private List<String> vectors(int address, int stackPointer) {
    return handlers.current(address, stackPointer).stream()
        .map(handler -> places.vector(handler.vector()))
        .toList();
  }

  /** By the entry to a machine exception, its cause has run to its end. */
  CodeLocation locateFault(Refusal refusal, ExceptionEntry entry) {
    IllegalAccess access = refusal.access();
    int stackPointer = cpu.get(Register.S);
    boolean byEntry =
        handlers.depth() > 0
            && handlers.at(handlers.depth()).address() == entry.returnAddress()
            && handlers.at(handlers.depth()).entered() >= refusal.time();
    if (byEntry || !access.master().isEmpty()) {
      return places
          .locate(access.pc())
          .withHandlers(vectors(access.pc(), refusal.stackPointer()))
          .withCallStack(CallStacks.describe(callStacks.at(entry.returnAddress(), stackPointer)));
    }
    if (access.kind() != IllegalAccess.Kind.OPCODE_FETCH && access.pc() != entry.returnAddress()) {
      stackPointer += Depth.pushedBy(places.instructionAt(access.pc()));
    }
    return locate(access.pc(), stackPointer);
  }

  CodeLocation blame(CodeLocation location) {
    return location.withInstruction(places.text(places.instructionAt(location.address())));
  }

  static int iplOf(int ccw) {
    return (ccw & Ccw.IPL) >> Ccw.IPL_SHIFT;
  }
}
