package dev.zloop.cpu.internal.interpreter;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.timing.BusTiming;
import org.jspecify.annotations.Nullable;

/** Executes bursts of instructions. It holds only caches and breakpoints, and no state to save. */
public final class Interpreter {
  /** Decoded code is kept, and dropped, in pages of this many address bits. */
  public static final int PAGE_BITS = 10;

  /** Told of each page whose decoded instructions are no longer valid. */
  public interface DropListener {
    /** {@code codeChanged} is false if only breakpoints or probes have. */
    void dropped(int page, boolean codeChanged);
  }

  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final AddressSpace space;
  private final CodeCache code;

  public Interpreter(Datapath datapath, AddressSpace space) {
    registers = datapath.registers();
    time = datapath.time();
    bus = datapath.bus();
    this.space = space;
    code = new CodeCache(datapath, space);
  }

  public void setBreakpoint(int address, boolean present) {
    code.setBreakpoint(address, present);
  }

  /** Makes every instruction be decoded again. */
  public void forgetCode() {
    code.clear();
  }

  public boolean isAtBreakpoint() {
    return code.at(registers.pc) instanceof Obstacles.Breakpoint;
  }

  /** The instruction at the PC, or null if the CPU may not fetch it. */
  public @Nullable Instruction nextInstruction() {
    Node node = code.at(registers.pc).pastBreakpoint();
    return node instanceof Obstacles.IllegalFetch ? null : node.instruction;
  }

  /**
   * Executes the instruction at the PC, even if it has a breakpoint, and then more until the burst
   * ends or the next breakpoint.
   */
  public void runBurst() {
    run(code.at(registers.pc).pastBreakpoint(), Long.MAX_VALUE);
  }

  /** Executes at least one instruction, and more until the burst ends or {@code tick} has come. */
  public void runUntil(long tick) {
    run(code.at(registers.pc), tick);
  }

  /** Executes instructions until one changes the flow or the burst ends. */
  public void runBlock() {
    Node node = code.at(registers.pc);
    int following;
    do {
      following = node.nextAddress;
      node = execute(node);
    } while (node.address == following && time.burstContinues());
    registers.pc = node.address;
  }

  /** Executes one instruction, or ends the burst at a breakpoint. */
  public void step() {
    registers.pc = execute(code.at(registers.pc)).address;
  }

  /** Executes the instruction at the PC if it has a breakpoint. */
  public void leaveBreakpoint() {
    if (code.hasBreakpoints() && code.at(registers.pc) instanceof Obstacles.Breakpoint breakpoint) {
      registers.pc = execute(breakpoint.pastBreakpoint()).address;
    }
  }

  /** The instruction at this address, if the CPU has been there and it has no breakpoint. */
  public @Nullable Instruction decodedAt(int address) {
    Node node = code.find(address);
    return node == null || node instanceof Obstacles.Breakpoint ? null : node.instruction;
  }

  /** The first few places to which the JMP, JSR or RTS at this address has gone. */
  public int[] targetsSeenAt(int address) {
    return code.at(address).targetsSeen();
  }

  /** How often the conditional branch at this address has been taken, from 0 to 1. */
  public double shareTakenAt(int address) {
    return code.at(address).shareTaken();
  }

  public void onPageDropped(DropListener listener) {
    code.onDrop(listener);
  }

  private void run(Node first, long tick) {
    Timeline timeline = time;
    Node node = first;
    do {
      node = execute(node);
    } while (timeline.burstContinues() && timeline.ticks() < tick);
    registers.pc = node.address;
  }

  private Node execute(Node node) {
    RegisterFile file = registers;
    file.pc = node.address;
    file.instructionAddress = node.address;
    if (bus.hasGuards() && !passGuards(node)) {
      time.spend(BusTiming.READ);
      time.endBurst();
      return node;
    }
    file.instructions++;
    time.spend(node.ticks);
    return node.execute();
  }

  private boolean passGuards(Node node) {
    int length = node.instruction.length();
    if (node.pastBreakpoint() == node && space.isGuarded(node.address, length)) {
      time.catchUp();
      boolean fetched = space.fetch(node.address, length);
      time.noticeNewEvents();
      return fetched;
    }
    return true;
  }
}
