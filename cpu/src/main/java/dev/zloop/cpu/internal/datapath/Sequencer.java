package dev.zloop.cpu.internal.datapath;

import dev.zloop.cpu.internal.isa.Instruction;

/** The part of the CPU to which an engine hands whatever involves more than the datapath. */
public interface Sequencer {
  /**
   * Executes SWI, SYS, SPARE, TRAP, RTI, WAI, STOP, BGND or an instruction that is not {@linkplain
   * Instruction#isDefined defined}, and sets the PC. The engine has already counted the instruction
   * and spent its {@code InstructionTiming.ticks}.
   */
  void execute(Instruction instruction);

  /**
   * An instruction that has changed a control bit of the CCR has ended, and no event is due. This
   * does what the end of its burst would, and ends the burst only if there is more to do.
   */
  void controlChanged();

  void dividedByZero(Instruction instruction);

  /** An instruction that {@link StackEffect#LOADS} S has ended. */
  void stackPointerLoaded(int before);
}
