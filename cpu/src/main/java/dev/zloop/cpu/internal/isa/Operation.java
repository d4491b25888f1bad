package dev.zloop.cpu.internal.isa;

import java.util.Locale;

/**
 * What an instruction does. Each comment lists the operands of the constants from there to the next
 * comment, in assembly order:
 *
 * <ul>
 *   <li><i>Di</i>, <i>X</i> and so on: an {@link Operand.Direct} in {@link Mode#REGISTER};
 *   <li><i>opr</i>: whatever an OPR postbyte names, which is a data register, a short immediate or
 *       memory;
 *   <li><i>#imm</i>: an {@link Operand.Immediate}; <i>ext24</i>: memory in {@link Mode#EXT24};
 *   <li><i>target</i>: an {@link Operand.Target}.
 * </ul>
 *
 * <p>Aliases have no constant: CLI is ANDCC, SEI is ORCC, BHS is BCC, BLO is BCS and ZEX is TFR.
 */
public enum Operation {
  /** No operands. SPARE is the unimplemented opcode of page 1. */
  BGND,
  NOP,
  RTS,
  RTI,
  SWI,
  SYS,
  STOP,
  WAI,
  SPARE,
  /** #imm: the second byte of an unimplemented opcode of page 2. */
  TRAP,
  /** No operands. A TFR or EXG that names register code 11 or 15; never a defined instruction. */
  RESERVED,

  /** Di, X, Y or S; then #imm, ext24 or opr. */
  LD,
  /** Di, X, Y or S; then the destination, ext24 or opr. */
  ST,
  /** D6, D7, X, Y or S; then opr, or memory in {@link Mode#IDX_S8}. */
  LEA,
  /** The source, #imm or opr; then the destination, opr. The move's width is their stated size. */
  MOV,
  /** Source, destination: any two registers but PC. */
  TFR,
  /** Any two registers but PC, the first at least as wide as the second. */
  EXG,
  /** Source, destination: EXG's opcode with a source narrower than the destination. */
  SEX,
  /** An {@link Operand.RegisterList}, with ALL and ALL16b spelt out. */
  PSH,
  PUL,

  /** Di; then #imm or opr. */
  ADD,
  ADC,
  SBC,
  AND,
  OR,
  EOR,
  BIT,
  /** Di; then #imm or opr. Or three operands: D6, X, Y and D6, Y, X. */
  SUB,
  /** Di, X, Y or S; then #imm or opr. Or X, Y. */
  CMP,
  /** Di, opr. */
  MINU,
  MINS,
  MAXU,
  MAXS,
  /** #imm of one byte. */
  ANDCC,
  ORCC,

  /** Di, X, Y or opr. */
  CLR,
  /** Di or opr. */
  INC,
  DEC,
  /** opr. */
  COM,
  NEG,
  ROL,
  ROR,
  /** Di. */
  ABS,
  SAT,
  /** The source Di, then the destination Di. */
  CLB,

  /** The result Di, then two sources: Di, Di; Di, #imm; Di, opr; or opr, opr. */
  MULU,
  MULS,
  MACU,
  MACS,
  DIVU,
  DIVS,
  MODU,
  MODS,
  QMULU,
  QMULS,

  /**
   * The result Di; the source, Di or opr; the count. Or two operands: opr, shifted in place; the
   * count. The count is #imm in {@link Mode#FIELD} (1 or 2, and the only kind in the two-operand
   * form), #imm in {@link Mode#SHORT_IMMEDIATE} (0 to 31, already put together), a data register in
   * {@link Mode#OPR_REGISTER} or a byte of memory.
   */
  LSL,
  LSR,
  ASL,
  ASR,

  /** Di or opr; then the bit number, #imm or Di. */
  BCLR,
  BSET,
  BTGL,
  /** Di or opr; the bit number, #imm or Di; target. */
  BRCLR,
  BRSET,
  /**
   * Destination and source: Di, Di; Di, opr; or opr, Di. Then an {@link Operand.BitField}, or one
   * of D2 to D5 holding the width in bits 9:5 and the offset in bits 4:0.
   */
  BFEXT,
  BFINS,

  /** ext24 or opr, whose address is where execution continues. */
  JMP,
  JSR,
  /** target. In opcode order. */
  BRA,
  BSR,
  BHI,
  BLS,
  BCC,
  BCS,
  BNE,
  BEQ,
  BVC,
  BVS,
  BPL,
  BMI,
  BGE,
  BLT,
  BGT,
  BLE,
  /** Di, X, Y or opr; then target. TBRN and DBRN, the reserved conditions, never branch (A.4.3). */
  TBNE,
  TBEQ,
  TBPL,
  TBMI,
  TBGT,
  TBLE,
  TBRN,
  DBNE,
  DBEQ,
  DBPL,
  DBMI,
  DBGT,
  DBLE,
  DBRN;

  /** The mnemonic in lower case, without a size suffix. */
  public String mnemonic() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether this is one of the multiplications and divisions, MULU to QMULS. */
  public boolean isMath() {
    return within(MULU, QMULS);
  }

  /** Whether this is MULS, MACS, DIVS, MODS or QMULS. */
  public boolean isSignedMath() {
    return this == MULS || this == MACS || this == DIVS || this == MODS || this == QMULS;
  }

  /** Whether this is LSL, LSR, ASL or ASR. */
  public boolean isShift() {
    return within(LSL, ASR);
  }

  /** Whether this is BCLR, BSET, BTGL, BRCLR or BRSET. */
  public boolean isBitOperation() {
    return within(BCLR, BRSET);
  }

  /** Whether this is a TBcc or a DBcc. */
  public boolean isLoop() {
    return within(TBNE, DBRN);
  }

  /** Whether the last operand is an {@link Operand.Target}. */
  public boolean hasTarget() {
    return within(BRA, DBRN) || this == BRCLR || this == BRSET;
  }

  /** Whether this is a branch that may go either way. */
  public boolean isConditionalBranch() {
    return hasTarget() && this != BRA && this != BSR && this != TBRN && this != DBRN;
  }

  private boolean within(Operation first, Operation last) {
    return ordinal() >= first.ordinal() && ordinal() <= last.ordinal();
  }
}
