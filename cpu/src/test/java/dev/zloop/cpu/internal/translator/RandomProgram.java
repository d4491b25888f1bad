package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.Field;
import dev.zloop.bus.Peripheral;
import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.StackEffect;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Mode;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.EnumSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Source made of random opcodes, with branches, calls and handlers that keep it running. Most
 * accesses reach RAM; some reach flash, registers, the program itself or nothing.
 */
final class RandomProgram {
  static final int FIRST_VECTOR = 20;
  static final int HANDLERS = 3;

  /** A register that is only storage, and that an event changes now and then. */
  private static final int PLAIN = 0x200;

  private static final int BLOCKS = 12;
  private static final int ROUTINES = 4;
  private static final Set<Operation> SEQUENCES = EnumSet.range(Operation.BGND, Operation.RESERVED);
  private static final Set<Mode> NEAR =
      EnumSet.of(
          Mode.IDX,
          Mode.IDX1,
          Mode.PRE_INCREMENT,
          Mode.PRE_DECREMENT,
          Mode.POST_INCREMENT,
          Mode.POST_DECREMENT);
  private static final String[] BRANCHES = {
    "bhi",
    "bls",
    "bcc",
    "bcs",
    "bne",
    "beq",
    "bvc",
    "bvs",
    "bpl",
    "bmi",
    "bge",
    "blt",
    "bgt",
    "ble",
    "dbne d0,",
    "dbpl d1,",
    "tbgt d6,",
    "tble d3,",
    "brset d2,#3,",
    "brclr.b (2,x),d1,"
  };
  private static final String[] ODD_ONES = {
    "ld d2, PROBE",
    "st d0, PROBE",
    "bset.b PROBE, #3",
    "btgl.w PROBE + 1, d1",
    "inc.l PROBE",
    "clr.w PROBE",
    "neg.b PROBE",
    "rol.w PROBE",
    "adc d6, PROBE",
    "cmp d2, PROBE",
    "mov.w #0x1234, PROBE",
    "mov.b PROBE, (x+)",
    "mov.b (y+), PROBE",
    "lsl.w d3, PROBE, #3",
    "asr.w PROBE, #1",
    "bfext.b d0, PROBE, #3:1",
    "bfins.w PROBE, d2, #5:4",
    "muls.w d6, d2, PROBE",
    "divu.b d2, d3, PROBE",
    "brset.b PROBE, #0, 9f\n inc d2\n9: nop",
    "dbeq.w PROBE, 9f\n inc d2\n9: nop",
    "st d6, PROBE + 2",
    "sei\n nop\n cli",
    "sec",
    "clv",
    "psh d4,x\n pul d5,y",
    "psh ccl\n pul d0",
    "tfr ccw, d4",
    "ld x, #table\n ld d6, (1,x)",
    "ld d3, table",
    "ld x, #PROBE\n inc.b (0,x)",
    "lea s, (-5,s)\n st d6, (1,s)\n lea s, (5,s)",
    "st x, RAM + 0x2800\n add d2, [RAM + 0x2800]",
    "ld d7, (d0,y)",
    "mov.w (x+), (x+)",
    "ld x, #PROBE\n ld d3, (x+)\n st d3, (x+)",
    "ld x, #PROBE\n mov.w (x+), (y+)\n mov.b (-y), (1,x)\n mov.l (1,x), (0,x)",
    "tbmi d2, 9f\n ld x, #PROBE\n9: add d3, (1,x)\n bset.b (0,x), #1\n mov.w (0,x), (3,y)",
    "mov.p #PROBE, RAM + 0x2800\n inc.w [RAM + 0x2800]\n ld d0, [RAM + 0x2800]",
    "ld x, #PROBE\n muls.ww d6, (0,x), (0,y)\n divu.w d2, d3, (0,x)",
    "mov.b PROBE, (-s)\n mov.b (s+), PROBE",
    "mov.w PROBE, PLAIN\n inc.w PLAIN\n add d2, PLAIN\n mov.w PLAIN, (1,y)",
    "psh ccl\n sei\n inc d2\n pul ccl",
    "tfr ccw, d4\n sei\n tfr d4, ccw",
    "ld y, #STACK - 2\n ld d6, (0,y)"
  };
  private static final String AIM = " ld x, #RAM + 0x2000\n ld y, #RAM + 0x2401\n";

  private final Random random;
  private final StringBuilder source = new StringBuilder();

  /** A program in RAM also rewrites one of its own operands. */
  RandomProgram(Random random, boolean inRam) {
    this.random = random;
    source.append(" .equ PLAIN, " + PLAIN + "\n jmp start\n").append(inRam ? ".data\n" : "");
    source.append("start: ld s, #STACK\n cli\n");
    for (int block = 0; block < BLOCKS; block++) {
      source.append("block" + block + ":\n").append(AIM);
      straight(random.nextInt(6));
      switch (random.nextInt(4)) {
        case 0 -> source.append(" bsr routine" + random.nextInt(ROUTINES) + "\n");
        case 1 -> source.append(" tfr d2, d0\n and d0, #12\n ld x, #table\n jsr [d0,x]\n");
        default -> {}
      }
      straight(random.nextInt(3));
      int target = Math.min(BLOCKS, Math.max(0, block + random.nextInt(6) - 1));
      source.append(" " + pick(BRANCHES) + " block" + target + "\n");
    }
    source.append("block" + BLOCKS + ": add d2, #0x1235\n bra block0\n");
    for (int routine = 0; routine < ROUTINES; routine++) {
      source.append("routine" + routine + ":\n").append(AIM);
      straight(random.nextInt(5));
      if (routine + 1 < ROUTINES && random.nextBoolean()) {
        source.append(
            " " + pick(BRANCHES) + " out" + routine + "\n jsr routine" + (routine + 1) + "\n");
      }
      source.append("out" + routine + ": rts\n");
    }
    for (int handler = 0; handler < HANDLERS; handler++) {
      source.append("handler" + handler + ": cli\n").append(AIM);
      straight(random.nextInt(5));
      source.append(inRam && handler == 0 ? " st d0, block" + BLOCKS + " + 2\n" : "");
      // Changing the stacked D2 and flags gets the program out of any loop.
      source.append(
          " add d2, (4,s)\n inc d2\n st d2, (4,s)\n btgl.b (1,s), #" + handler + "\n rti\n");
    }
    source.append("fault: ld s, #STACK\n ld d2, #0\n tfr d2, ccw\n inc.b RAM + 0x2FF\n");
    source.append(" bra block" + random.nextInt(BLOCKS) + "\ntable:\n");
    for (int routine = 0; routine < ROUTINES; routine++) {
      source.append(" .long routine" + routine + " << 8 & 0xFFFFFF00\n");
    }
  }

  CpuRig load() {
    var rig = CpuRig.of(source.toString()).vector(Vectors.MACHINE_EXCEPTION, "fault");
    for (int handler = 0; handler < HANDLERS; handler++) {
      rig.vector(FIRST_VECTOR + handler, "handler" + handler);
    }
    rig.board.add(
        "PLAIN",
        PLAIN,
        Map.of(),
        slot -> {
          Field field = slot.registers().add("PLAIN", 0, 2).field("BITS", 1, 14);
          for (int tick = 0; tick < 60_000; tick += 211) {
            int value = tick;
            rig.at(tick * CpuRig.TICK, () -> field.set(value));
          }
          return new Peripheral() {};
        });
    return rig;
  }

  private String pick(String[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private void straight(int count) {
    for (int i = 0; i < count; i++) {
      if (random.nextInt(8) == 0) {
        source.append(" ").append(pick(ODD_ONES)).append("\n").append(AIM);
      } else {
        randomOpcode();
      }
    }
  }

  private void randomOpcode() {
    byte[] bytes = new byte[Instruction.MAX_LENGTH];
    Instruction instruction;
    do {
      random.nextBytes(bytes);
      bytes[0] = random.nextInt(4) == 0 ? 0x1B : bytes[0];
      instruction = Decoder.decode(at -> bytes[at] & 0xFF, 0);
    } while (!isTame(instruction));
    for (int i = 0; i < instruction.length(); i++) {
      source.append(" .byte ").append(bytes[i] & 0xFF).append("\n");
    }
  }

  private boolean isTame(Instruction instruction) {
    Operation operation = instruction.operation();
    if (SEQUENCES.contains(operation)
        || operation.hasTarget()
        || Set.of(Operation.JMP, Operation.JSR, Operation.PUL, Operation.ORCC).contains(operation)
        || StackEffect.of(instruction) != StackEffect.NONE) {
      return false;
    }
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Memory memory) {
        boolean near = NEAR.contains(memory.mode()) && memory.base() != Register.PC;
        if (memory.base() == Register.S || (!near && random.nextInt(200) > 0)) {
          return false;
        }
      } else if (operand instanceof Operand.Direct direct
          && !direct.register().isData()
          && random.nextInt(10) > 0) {
        return false;
      }
    }
    return true;
  }
}
