package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.alu.Width;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;

/** Instructions that copy values. */
record MoveEmitter(Transaction code, Operands operands) {
  void load() {
    int bits = operands.bits(0);
    Value value = operands.read(1, bits);
    code.set(operands.register(0), value);
    code.setLogicFlags(value, bits);
  }

  void store() {
    int bits = operands.bits(0);
    Value value = operands.read(0);
    operands.destination(1, bits).write(value);
    code.setLogicFlags(value, bits);
  }

  void move() {
    int bits = code.instruction.operand(0).statedSize() * Byte.SIZE;
    operands.copy(bits);
  }

  void clear() {
    operands.destination(0).write(Value.ZERO);
    code.setFlags(Value.of(Flags.Z));
  }

  void loadAddress() {
    code.set(operands.register(0), operands.locate(1));
  }

  /** TFR and SEX. */
  void transfer() {
    int bits = operands.bits(1);
    Value value =
        code.operation() == Operation.SEX
            ? operands.read(0).signExtend(operands.bits(0)).truncate(bits)
            : operands.read(0, bits);
    code.set(operands.register(1), value);
  }

  void exchange() {
    Value first = operands.read(0, operands.bits(1));
    Value second = operands.read(1).signExtend(operands.bits(1)).truncate(operands.bits(0));
    code.set(operands.register(0), second);
    code.set(operands.register(1), first);
  }

  void push() {
    var list = (Operand.RegisterList) code.instruction.operand(0);
    if (list.registers().isEmpty()) {
      return;
    }
    Value address = operands.memory.reserveStack(list.size());
    int offset = 0;
    for (Register register : list.registers()) {
      operands.memory.writeRam(address.plus(offset), register.size(), code.get(register));
      offset += register.size();
    }
  }

  void pull() {
    var list = (Operand.RegisterList) code.instruction.operand(0);
    Value address = operands.memory.releaseStack(list.size());
    int offset = 0;
    for (Register register : list.registers()) {
      code.set(register, operands.memory.readRam(address.plus(offset), register.size()));
      offset += register.size();
    }
  }

  /** ANDCC and ORCC. */
  void changeFlags() {
    boolean sets = code.operation() == Operation.ORCC;
    int mask = ((Operand.Immediate) code.instruction.operand(0)).value();
    int changed = Width.truncate(sets ? mask : ~mask, Byte.SIZE);
    if ((changed & Ccw.CONTROL) != 0) {
      Value ccl = code.get(Register.CCL);
      code.set(Register.CCL, sets ? ccl.or(Value.of(changed)) : ccl.and(~changed));
      return;
    }
    for (int flag = 1; flag < Flags.ALL; flag <<= 1) {
      if ((changed & flag) != 0) {
        code.setFlag(flag, Frame.unpack(Value.of(sets ? flag : 0), flag));
      }
    }
  }
}
