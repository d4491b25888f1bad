package dev.zloop.cpu.conformance;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.translator.Tuning;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The CPU under test, once for each engine, with translation forced. Whatever the suite reads must
 * be the same in both. The suite creates and reaches a CPU nowhere else.
 */
final class Machine {
  /** Where programs go. */
  static final int CODE = 0x101000;

  static final int STACK = 0x3000;

  /** Memory from here up can be read but not written. */
  static final int FLASH = CpuRig.FLASH;

  static final int PERIPHERAL = CpuRig.PROBE;
  static final int UNMAPPED = 0x800000;

  private static final int NOP = 0x01;
  private static final int NOPS_PER_HANDLER = 16;

  /** Translates each instruction by itself, the first time that it runs. */
  private static final Tuning FORCED = new Tuning(0, 0, 1, 1, 1, 1000, 1_000);

  private final CpuRig interpreted = new CpuRig(false);
  private final CpuRig translated = new CpuRig(false);
  private final dev.zloop.cpu.internal.isa.Register[] names =
      Arrays.stream(Register.values())
          .map(register -> dev.zloop.cpu.internal.isa.Register.valueOf(register.name()))
          .toArray(dev.zloop.cpu.internal.isa.Register[]::new);

  /** Has RAM wherever the suite's addresses point, and handlers that hold only NOPs. */
  Machine() {
    interpreted.cpu.setEngine(Engine.INTERPRETER);
    translated.cpu.tune(FORCED);
    inBoth(
        rig -> {
          rig.space.addMemory(Region.RAM, 0x004000, 0x3D000);
          rig.space.addMemory(Region.RAM, 0x100000, 0x03000);
          rig.space.addMemory(Region.RAM, Vector.RESET.handler(), 0x01000);
          rig.space.addMemory(Region.RAM, 0xFDF000, 0x04000);
        });
    for (Vector vector : Vector.values()) {
      write(Vector.DEFAULT_BASE + vector.offset(), 4, vector.handler());
      for (int i = 0; i < NOPS_PER_HANDLER; i++) {
        write(vector.handler() + i, 1, NOP);
      }
    }
    set(Register.PC, CODE);
    set(Register.S, STACK);
  }

  /** A machine about to run {@code source}, whose lines end at a semicolon, and then NOPs. */
  static Machine running(int ccw, String source) {
    var machine = new Machine();
    machine.load(source.replace(';', '\n') + "\n nop".repeat(4));
    machine.set(Register.CCW, ccw);
    return machine;
  }

  /** Assembles at {@link #CODE} and returns the address after the code. */
  int load(String source) {
    return load(CODE, source);
  }

  int load(int address, String source) {
    return agreed(rig -> rig.load(".org %d\n %s\nend:".formatted(address, source)).label("end"));
  }

  Machine handler(Vector vector, String source) {
    load(vector.handler(), source.replace(';', '\n'));
    return this;
  }

  long get(Register register) {
    return agreed(rig -> Integer.toUnsignedLong(rig.get(names[register.ordinal()])));
  }

  void set(Register register, long value) {
    inBoth(rig -> rig.set(names[register.ordinal()], (int) value));
  }

  long read(long address, int bytes) {
    return agreed(rig -> Integer.toUnsignedLong(rig.peek((int) address, bytes)));
  }

  void write(long address, int bytes, long value) {
    inBoth(rig -> rig.poke((int) address, bytes, (int) value));
  }

  /** Runs one instruction or one exception sequence, and returns the bus cycles it took. */
  double step() {
    return agreed(rig -> rig.step());
  }

  Machine steps(int count) {
    for (int i = 0; i < count; i++) {
      step();
    }
    return this;
  }

  /** Lets a millisecond pass. */
  Machine idle() {
    inBoth(rig -> rig.cpu.run(rig.scheduler.now() + Time.seconds(1) / 1000));
    return this;
  }

  boolean isAsleep() {
    return agreed(rig -> rig.cpu.isAsleep());
  }

  boolean hasStoppedTheClocks() {
    return agreed(rig -> rig.output("stopped", PortType.LEVEL).get());
  }

  /** Raises a maskable request, which lasts until its vector is fetched. */
  Machine request(Vector vector, int level) {
    inBoth(rig -> rig.request(vector.number(), level));
    return this;
  }

  /** Withdraws a request a picosecond after the CPU has seen it. */
  Machine withdrawJustTooLate(Vector vector) {
    inBoth(rig -> rig.at(rig.scheduler.now() + 1, () -> rig.withdraw(vector.number())));
    return this;
  }

  /** The accesses to {@link #PERIPHERAL} so far, such as {@code "r2 w2"} with sizes in bytes. */
  String peripheralAccesses() {
    return agreed(
        rig ->
            rig.probeAccesses.stream()
                .map(access -> (access.write() ? "w" : "r") + access.size())
                .collect(Collectors.joining(" ")));
  }

  Machine xirq(boolean requested) {
    inBoth(rig -> rig.xirq(requested));
    return this;
  }

  Machine machineException() {
    inBoth(rig -> rig.raiseMachineException());
    return this;
  }

  void vectorBase(int address) {
    inBoth(rig -> rig.input("vectorBase", PortType.INTEGER).set(address));
  }

  Machine reset() {
    inBoth(rig -> rig.board.reset(ResetCause.PIN));
    return this;
  }

  /** The share of the instructions so far that translated code has executed. */
  double translatedShare() {
    return (double) translated.cpu.translatorStatistics().translated()
        / translated.cpu.instructions();
  }

  private void inBoth(Consumer<CpuRig> action) {
    action.accept(interpreted);
    action.accept(translated);
  }

  private <T> T agreed(Function<CpuRig, T> question) {
    T expected = question.apply(interpreted);
    T actual = question.apply(translated);
    if (!expected.equals(actual)) {
      throw new AssertionError(
          "the interpreter gives %s and the translator %s after %s"
              .formatted(
                  expected,
                  actual,
                  Decoder.decode(
                      at -> interpreted.peek(at, 1), interpreted.cpu.instructionAddress())));
    }
    return expected;
  }
}
