package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.isa.Disassembler;
import dev.zloop.cpu.internal.isa.Instruction;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.util.Textifier;
import org.objectweb.asm.util.TraceMethodVisitor;

/** The text of a translation: each instruction, and then the bytecode that it became. */
final class Listing {
  private final Textifier text = new Textifier();

  /** Lists what is written to the result, and passes it on. */
  MethodVisitor around(MethodVisitor method) {
    return new TraceMethodVisitor(method, text);
  }

  void comment(Instruction instruction) {
    text.getText()
        .add(
            Hex.address(instruction.address())
                + "  "
                + new Disassembler().text(instruction)
                + "\n");
  }

  String finish(Tier tier, List<Step> steps) {
    var out = new StringWriter();
    out.write(
        "# "
            + tier.name().toLowerCase(Locale.ROOT)
            + " region at "
            + Hex.address(steps.get(0).instruction.address())
            + "\n");
    text.print(new PrintWriter(out));
    return out.toString().replaceAll("dev/zloop/([a-z]+/)+", "") + "\n";
  }
}
