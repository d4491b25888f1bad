package dev.zloop.cpu.conformance;

import static dev.zloop.cpu.conformance.Register.D0;
import static dev.zloop.cpu.conformance.Register.D2;
import static dev.zloop.cpu.conformance.Register.D6;
import static dev.zloop.cpu.conformance.Register.PC;
import static dev.zloop.cpu.conformance.Register.S;
import static dev.zloop.cpu.conformance.Register.X;
import static dev.zloop.cpu.conformance.Register.Y;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Chapter 3: where each addressing mode finds its operand. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AddressingTest {
  private static final int MIDDLE = State.WINDOW + 20;

  /** An instruction around a memory operand, written {@code @}, and its effect on that operand. */
  private record Use(String text, int bits, BiConsumer<State, Place.Memory> effect) {}

  private final Machine machine = new Machine();

  /** Reads, writes and read-modify-writes of each size. */
  private static List<Use> accesses(Register pointer) {
    List<Use> uses = new ArrayList<>();
    for (Register r : List.of(D0, D2, pointer, D6)) {
      int bits = r.bits();
      String size = "." + r.size();
      uses.add(
          new Use("ld " + r.text() + ",@", bits, (s, m) -> s.result(r, m.value(s, true), false)));
      uses.add(
          new Use("st " + r.text() + ",@", bits, (s, m) -> s.result(m, r.value(s, true), false)));
      uses.add(new Use("mov" + size + " #90,@", bits, (s, m) -> m.set(s, 90)));
      uses.add(new Use("mov" + size + " @,d7", bits, (s, m) -> Register.D7.set(s, m.get(s))));
      uses.add(
          new Use(
              "dbne" + size + " @," + FlowForms.target(40),
              bits,
              (s, m) -> {
                m.set(s, m.get(s) - 1);
                FlowForms.branchIf(s, m.get(s) != 0, 40);
              }));
      uses.add(
          new Use(
              "bfins" + size + " @,d1,#8:0",
              bits,
              (s, m) -> {
                m.set(s, m.get(s) & ~0xFF | Register.D1.get(s));
                s.flags(m.get(s), bits, false);
              }));
    }
    return uses;
  }

  @ParameterizedTest(name = "{0} with {1} is at {2}")
  @CsvFileSource(resources = "addresses.txt", delimiter = '|')
  void operandIsWhereTheManualSays(String operand, String registers, String hexAddress) {
    int address = Integer.parseInt(hexAddress, 16);
    int window = (address & ~3) - 4;
    boolean indirect = operand.startsWith("[");
    int target = indirect ? window + 21 : address;
    List<Use> uses = accesses(Y);
    for (Register register : List.of(X, Y, S, D6, Register.D7)) {
      // For an indirect mode 3.11 and table 8-8 disagree; docs/accuracy/cpu.md follows the table.
      uses.add(new Use("lea " + register.text() + ",@", 24, (s, m) -> register.set(s, target)));
    }
    uses.add(new Use("jmp @", 24, (s, m) -> PC.set(s, target)));
    if (!registers.contains("s=")) {
      uses.add(new Use("jsr @", 24, (s, m) -> FlowForms.call(s, target)));
    }
    if (address >= Machine.FLASH) {
      uses.removeIf(use -> !use.text().matches("(ld|lea|jmp) .*"));
    }
    List<Form> forms = new ArrayList<>();
    for (Use use : uses) {
      var memory = new Place.Memory(target, use.bits());
      Form form =
          Form.of(use.text().replace("@", operand), s -> use.effect().accept(s, memory))
              .withWindowAt(window)
              .given(S, window + 40);
      for (String setting : registers.equals("-") ? new String[0] : registers.split(" ")) {
        String[] parts = setting.split("=");
        form = form.given(register(parts[0]), Long.parseLong(parts[1], 16));
      }
      forms.add(indirect ? form.given(new Place.Memory(address, 24), target) : form);
    }
    Form.assertAllHold(machine, forms);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "(+x), x, 1, 1", "(-x), x, -1, -1", "(x+), x, 0, 1", "(x-), x, 0, -1",
    "(+y), y, 1, 1", "(-y), y, -1, -1", "(y+), y, 0, 1", "(y-), y, 0, -1",
    "(-s), s, -1, -1", "(s+), s, 0, 1"
  })
  void autoIndexStepsOnceByTheOperandSize(String operand, String name, int before, int after) {
    Register index = register(name);
    List<Form> forms = new ArrayList<>();
    for (Use use : accesses(index == X ? Y : X)) {
      int bytes = use.bits() / 8;
      Consumer<State> effect =
          s -> {
            use.effect().accept(s, new Place.Memory(MIDDLE + before * bytes, use.bits()));
            index.set(s, MIDDLE + after * bytes);
          };
      forms.add(Form.of(use.text().replace("@", operand), effect).given(index, MIDDLE));
    }
    // 3.11: the loaded address wins over a step of the same register.
    for (Register loaded : Register.POINTERS) {
      Consumer<State> effect =
          s -> {
            long start = index.get(s);
            index.set(s, start + after * 3);
            loaded.set(s, start + before * 3);
          };
      forms.add(Form.of("lea " + loaded.text() + "," + operand, effect).over(index));
    }
    Form.assertAllHold(machine, forms);
  }

  /** The example of 3.8.5. */
  @Test
  void destinationSeesTheStepOfTheSource() {
    Consumer<State> effect =
        s -> {
          s.write(MIDDLE + 2 + 6, 2, s.read(MIDDLE, 2));
          X.set(s, MIDDLE + 2);
        };
    check(Form.of("mov.w (x+),(d2,x)", effect).given(X, MIDDLE).given(D2, 6));
  }

  @Test
  void eachSourceStepsByItsOwnSizeFromLeftToRight() {
    Consumer<State> effect =
        s -> {
          D6.set(s, s.read(MIDDLE, 1) * s.read(MIDDLE + 1, 2));
          s.flags(D6.get(s), 32, false);
          s.flag(Ccw.C, false);
          X.set(s, MIDDLE + 3);
        };
    check(Form.of("mulu.bw d6,(x+),(x+)", effect).given(X, MIDDLE));
  }

  @Test
  void shiftCountInMemoryIsOneByteAfterTheSource() {
    Consumer<State> effect =
        s -> {
          D6.set(s, s.read(MIDDLE, 2) << 4);
          s.flags(D6.get(s), 32, false);
          s.flag(Ccw.C, false);
          X.set(s, MIDDLE + 3);
        };
    check(
        Form.of("lsl.w d6,(x+),(x+)", effect)
            .given(X, MIDDLE)
            .given(new Place.Memory(MIDDLE + 2, 8), 4));
  }

  @Test
  void pcRelativeDestinationCountsFromTheFirstByteOfTheInstruction() {
    Consumer<State> effect = s -> s.write(Machine.CODE + 80, 4, s.read(Machine.CODE + 68, 4));
    check(Form.of("mov.l (68,p),(80,p)", effect).withWindowAt(Machine.CODE + 64));
  }

  @Test
  void shortImmediateIsSignExtendedToEachSize() {
    for (Register register : List.of(D0, D2, X, S, D6)) {
      for (int value = -1; value <= 15; value++) {
        var constant = new Place.Immediate(value, register.bits());
        Consumer<State> effect = s -> s.result(register, constant.value(s, true), false);
        check(Form.of(Form.line("ld", register, constant), effect));
      }
    }
  }

  private void check(Form form) {
    Form.assertAllHold(machine, List.of(form));
  }

  private static Register register(String name) {
    return Register.valueOf(name.toUpperCase(Locale.ROOT));
  }
}
