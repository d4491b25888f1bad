package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bus.CallFrame;
import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.Places;
import dev.zloop.ecu.internal.stack.SavedStack;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names of a chip's vectors and places, both ways. */
public final class Names {
  /** What code outside all handlers is called. */
  public static final String MAIN = "main";

  private static final int MAX_CALLERS = 6;

  private final transient Chip chip;

  public Names(Chip chip) {
    this.chip = chip;
  }

  public String vector(int number) {
    return chip.diagnosis().places().vector(number);
  }

  /** The number of a vector, from its name in any letter case. */
  public int vector(String name) {
    Map<String, Integer> vectors = chip.part().vectors();
    for (Map.Entry<String, Integer> vector : vectors.entrySet()) {
      if (vector.getKey().equalsIgnoreCase(name.strip()) && vector.getValue() != Vectors.RESET) {
        return vector.getValue();
      }
    }
    List<String> known =
        vectors.keySet().stream().filter(each -> !each.equals(vector(Vectors.RESET))).toList();
    throw new InputException(
        "no interrupt vector \"" + name + "\" on " + chip.part() + Spelling.hint(name, known));
  }

  /** Such as {@code main > tim0ch0 > sci0}. */
  public String chain(List<Integer> vectors) {
    var chain = new StringBuilder(MAIN);
    for (int vector : vectors) {
      chain.append(" > ").append(vector(vector));
    }
    return chain.toString();
  }

  /** Of an instruction, such as {@code 0xFF83A2 (save_config+0x1C) in config.c:42}. */
  public String address(int address) {
    return chip.diagnosis().places().code(address);
  }

  /** The same as data. */
  public CodeLocation locate(int address) {
    return chip.diagnosis().places().locate(address);
  }

  /** The functions that were running at a stack's high-water mark, innermost first. */
  public List<CallFrame> calls(StackUse stack) {
    return stack.calls == null ? List.of() : chip.diagnosis().callStacks().describe(stack.calls);
  }

  /** Such as {@code , called from 0xFF8116 in send at sci.c:85, from ...}, up to a handler. */
  public String callers(@Nullable SavedStack saved) {
    List<CallFrame> frames =
        saved == null ? List.of() : chip.diagnosis().callStacks().describe(saved);
    var text = new StringBuilder();
    for (int i = 1; i < frames.size() && frames.get(i - 1).handler().isEmpty(); i++) {
      if (i > MAX_CALLERS) {
        return text + ", ...";
      }
      text.append(i == 1 ? ", called from " : ", from ").append(frames.get(i));
    }
    return text.toString();
  }

  /** Such as {@code st d2, count at 0xFF83A2 (tick+0x1C)}. */
  public String instruction(int address) {
    Places places = chip.diagnosis().places();
    return places.text(places.instructionAt(address)).replaceAll("\\s+", " ")
        + " at "
        + address(address);
  }

  /** Such as {@code from 0xFF8010 (save) to 0xFF8044 (save+0x34)}. */
  public String stretch(Masking.Stretch stretch) {
    return "from "
        + address(stretch.from())
        + (stretch.to() == Masking.OPEN ? ", never cleared" : " to " + address(stretch.to()));
  }

  /** Such as {@code 87 bytes below 0x001400, in main > tim0ch0, at 0xFF8010 (filter)}. */
  public String stack(StackUse stack) {
    return stack.bytes()
        + " bytes below "
        + Hex.address(stack.top())
        + ", in "
        + chain(stack.chain())
        + ", at "
        + address(stack.reachedBy())
        + callers(stack.calls);
  }
}
