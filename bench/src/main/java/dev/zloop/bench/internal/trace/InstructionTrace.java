package dev.zloop.bench.internal.trace;

import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Printable;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.diagnosis.Places;
import java.util.IdentityHashMap;
import java.util.Map;

/** Writes a line for each executed instruction, and a comment for each reset and handler. */
public final class InstructionTrace implements InstructionTracer, ActiveHandlers.Listener {
  private static final int TIME_COLUMNS = 15;
  private static final int SYMBOL_COLUMNS = 28;
  private static final int SOURCE_COLUMNS = 20;
  private static final int LINES_REMEMBERED = 1 << 15;

  private final Chip chip;
  private final Places places;
  private final OutputFile file;
  private final Map<Instruction, String> lines = new IdentityHashMap<>();
  private boolean finished;

  private InstructionTrace(Chip chip, OutputFile file) {
    this.chip = chip;
    this.places = chip.diagnosis().places();
    this.file = file;
  }

  public static InstructionTrace start(Chip chip, OutputFile file) {
    var trace = new InstructionTrace(chip, file);
    file.write(
        "#       time_ps  address   symbol                        source                instruction\n");
    chip.cpu().addTracer(trace);
    chip.diagnosis().handlers().addListener(trace);
    return trace;
  }

  /** Leaves out whatever happens from now on. */
  public void finish() {
    finished = true;
  }

  @Override
  public void executing(Instruction instruction, long startTime) {
    if (lines.size() == LINES_REMEMBERED) {
      lines.clear();
    }
    String time = Long.toString(startTime);
    file.write(
        padding(time, TIME_COLUMNS) + time + lines.computeIfAbsent(instruction, this::describe));
  }

  private String describe(Instruction instruction) {
    String symbol = places.symbol(instruction.address()).orElse("-");
    String source = places.line(instruction.address()).map(SourceLine::toString).orElse("-");
    String line =
        "  "
            + Hex.address(instruction.address())
            + "  "
            + symbol
            + padding(symbol, SYMBOL_COLUMNS)
            + "  "
            + source
            + padding(source, SOURCE_COLUMNS)
            + "  "
            + places.text(instruction)
            + target(instruction);
    return Printable.of(line).replace('\n', '?') + "\n";
  }

  /**
   * A branch to a place with no name of its own shows only the distance, so this adds the address.
   */
  private String target(Instruction instruction) {
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Target target && places.exactName(target.address()) == null) {
        return " ; " + Hex.address(target.address());
      }
    }
    return "";
  }

  @Override
  public void entered(ActiveHandler handler, ExceptionEntry entry) {
    comment("enter " + places.vector(handler.vector()) + ", IPL " + entry.iplAfter());
  }

  @Override
  public void left(ActiveHandler handler, long time, boolean completed) {
    if (completed) {
      leave(places.vector(handler.vector()));
    }
  }

  @Override
  public void returnedWithoutHandler() {
    leave("no handler");
  }

  private void leave(String vector) {
    comment("leave " + vector + ", IPL " + ((chip.cpu().ccw() & Ccw.IPL) >> Ccw.IPL_SHIFT));
  }

  @Override
  public void reset(int startAddress) {
    comment("reset");
  }

  private void comment(String text) {
    if (finished) {
      return;
    }
    String time = Long.toString(chip.now());
    file.write("#" + padding(time, TIME_COLUMNS - 1) + time + "  " + text + "\n");
  }

  private static String padding(String text, int columns) {
    return " ".repeat(Math.max(0, columns - text.length()));
  }
}
