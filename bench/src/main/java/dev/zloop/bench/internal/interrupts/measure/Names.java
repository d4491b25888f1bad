package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.Places;
import java.util.List;
import java.util.Map;

/** The names of a chip's vectors and places, both ways. */
public final class Names {
  /** What code outside all handlers is called. */
  public static final String MAIN = "main";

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

  /** Such as {@code 0xFF83A2 (save_config+0x1C)}. */
  public String address(int address) {
    return chip.diagnosis().places().address(address);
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
        + address(stack.reachedBy());
  }
}
